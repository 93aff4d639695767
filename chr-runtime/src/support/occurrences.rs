//! The steps that every occurrence is made of.
//!
//! Each exists twice. A small program takes those of [`inlined`]. A large one takes those of
//! [`apart`], or most of its build time would go into optimising the same steps again and again.

use crate::engine::{Flow, Step, Stop};

/// How an occurrence ends whose rule removed the active constraint.
///
/// # Errors
/// As the body did.
#[inline]
pub fn done(body: Flow) -> Result<Step, Stop> {
    match body {
        Ok(()) => Ok(Step::Done),
        Err(stop) => Err(stop),
    }
}

macro_rules! steps {
    ($inline:meta) => {
        use crate::engine::{Active, Control, Flow, Machine, Program, Step, Stop, TableOf};
        use crate::logic::Logic;
        use crate::store::{Address, Arguments, Cursor, Key, List, Rows, Slot};
        use crate::term::Term;
        use crate::term::name::Name;

        /// The cursors to resume from, or fresh ones.
        #[$inline]
        #[must_use]
        pub fn cursors<const N: usize>(from: &[Cursor]) -> [Cursor; N] {
            from.try_into().unwrap_or([Cursor::START; N])
        }

        /// `key` with a term added, as that is bound now.
        #[$inline]
        #[must_use]
        pub fn with_term(key: Key, term: &Term, logic: &Logic) -> Key {
            key.term(term, logic)
        }

        /// The row after `slot` in `list`.
        #[$inline]
        #[must_use]
        pub fn next(rows: &Rows, list: List, slot: Slot) -> Slot {
            rows.next_in(list, slot)
        }

        /// A cursor at `slot` in `list`.
        #[$inline]
        #[must_use]
        pub fn cursor(rows: &Rows, list: List, slot: Slot) -> Cursor {
            rows.cursor(list, slot)
        }

        /// Whether the row in `slot` was stored before `other`.
        #[$inline]
        #[must_use]
        pub fn is_older(rows: &Rows, slot: Slot, other: &Address) -> bool {
            rows.address(slot).serial < other.serial
        }

        /// Whether a term is bound to the symbol `name`.
        #[$inline]
        #[must_use]
        pub fn is_symbol(term: &Term, name: &Name, logic: &Logic) -> bool {
            logic.walk(term).is_named(name)
        }

        /// The arguments of what a term is bound to, if that has this name and arity.
        #[$inline]
        #[must_use]
        pub fn arguments<'a, const N: usize>(
            term: &'a Term,
            name: &Name,
            logic: &'a Logic,
        ) -> Option<&'a [Term; N]> {
            let node = logic.walk(term).node()?;
            let args = node.args[..].try_into().ok();
            args.filter(|_| node.functor.is_named(name))
        }

        /// Stores an active constraint, unless it is stored.
        ///
        /// # Errors
        /// At the limit on the size of the store, or on a foreign variable.
        #[$inline]
        pub fn store<P: Program, A: Arguments + Clone>(
            machine: &mut Machine<P>,
            table: TableOf<P, A>,
            active: &mut Active<A>,
        ) -> Flow {
            machine.store(table, active)
        }

        /// Stores an active constraint that has tried every occurrence.
        ///
        /// # Errors
        /// As for [`store`].
        #[$inline]
        pub fn rest<P: Program, A: Arguments + Clone>(
            machine: &mut Machine<P>,
            table: TableOf<P, A>,
            active: &mut Active<A>,
        ) -> Flow {
            machine.rest(table, active)
        }

        /// How an occurrence ends after the `body` of a rule that keeps the active constraint, which
        /// is at `address` in `rows`. `None` if its search goes on.
        #[$inline]
        #[must_use]
        pub fn after<const N: usize>(
            body: Flow,
            control: &mut Control,
            (rows, address): (&Rows, &Address),
            cursors: [Cursor; N],
        ) -> Option<Result<Step, Stop>> {
            let is_gone = address.slot != Slot::NONE && !rows.contains(*address);
            match body {
                Ok(()) => is_gone.then_some(Ok(Step::Done)),
                // Inside a `not`, a constraint that is gone will be back.
                Err(stop) if is_gone && !control.is_supposing() => Some(Err(stop)),
                Err(stop) => Some(control.interrupt(stop, cursors)),
            }
        }
    };
}

/// The steps, for the optimiser to fit to each use.
pub mod inlined {
    steps!(inline);
}

/// The steps, compiled once.
pub mod apart {
    steps!(inline(never));
}
