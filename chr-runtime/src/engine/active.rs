//! The active constraint on its way through its occurrences.

use std::mem::needs_drop;

use super::{AnyMachine, Cause, Control, Flow, Machine, Program, RuleId, Stop};
use crate::ids::{Address, Slot, TableId, Time};
use crate::store::{Arguments, Cursor, Shared, Table};

/// A constraint that is trying its occurrences. It enters its table as late as possible.
#[derive(Clone)]
pub struct Active<A> {
    /// Once it is stored the row has them, and a copy stays here only if it is free.
    args: Option<A>,
    /// Its identity. There is no slot until it is stored.
    pub address: Address,
    pub(super) cause: Cause,
}

impl<A> Active<A> {
    /// A new constraint. Until it is stored it is newer than all others, and needs an identity
    /// only for a trace.
    #[inline]
    pub fn new(table: TableId, cause: Cause, args: A) -> Self {
        Self {
            args: Some(args),
            address: Address {
                table,
                slot: Slot::NONE,
                serial: Time::MAX,
            },
            cause,
        }
    }

    /// The same, copied field by field so that it can stay in registers.
    ///
    /// # Panics
    /// If it lacks arguments, which is never so for those that are free to copy.
    #[inline]
    #[must_use]
    pub fn copied(&self, table: TableId) -> Self
    where
        A: Clone,
    {
        Self {
            args: Some(self.args.clone().expect("a copy that is free is kept")),
            address: Address {
                table,
                ..self.address
            },
            cause: self.cause,
        }
    }

    #[inline]
    pub(super) fn is_stored(&self) -> bool {
        self.address.slot != Slot::NONE
    }

    /// Tells the optimiser what is so for one that is never woken, until a body has kept it.
    #[inline]
    pub fn assume_unstored(&mut self) {
        debug_assert!(!self.is_stored());
        self.address.slot = Slot::NONE;
    }

    /// Its slot, which is no row's while it is not stored.
    #[inline]
    pub fn slot(&self) -> Slot {
        self.address.slot
    }

    /// Whether it is active again, after it had come to rest.
    #[inline]
    pub fn is_woken(&self) -> bool {
        self.cause.rule() == RuleId::WAKING
    }
}

impl<A: Arguments + Clone> Active<A> {
    /// The stored constraint at `address`, to be woken.
    #[inline]
    #[must_use]
    pub fn woken(table: &Table<A>, address: Address) -> Self {
        Self {
            args: (!needs_drop::<A>()).then(|| table.at(address.slot).clone()),
            address,
            cause: Cause::WAKING,
        }
    }

    /// Its arguments.
    #[inline]
    pub fn args<'a>(&'a self, table: &'a Table<A>) -> &'a A {
        match &self.args {
            Some(args) => args,
            None if needs_drop::<A>() => table.at(self.slot()),
            // With one place to look in, they can stay in registers.
            None => unreachable!("a copy that is free is kept"),
        }
    }

    /// For one that is not stored, and is now to be stored or removed.
    #[inline]
    pub(super) fn give_args(&mut self) -> A {
        let args = if needs_drop::<A>() {
            A::take_out(&mut self.args)
        } else {
            self.args.clone()
        };
        args.expect("a constraint has its arguments until it is stored")
    }
}

/// The function that takes an active constraint through its occurrences. A new one has no place
/// to go on from. The caller builds it where the function uses it, which spares a copy.
pub(super) type Activation<P, A> =
    fn(&mut Machine<P>, &mut Control, Active<A>, Option<&Resume<'_>>) -> Flow;

impl<P: Program> Machine<P> {
    /// What is done for each new constraint, before it tries a rule.
    #[inline]
    pub fn enter<A: Arguments>(&mut self, active: &mut Active<A>) {
        if A::may_nest()
            && self.core.has_nested
            && let Some(args) = &mut active.args
        {
            args.resolve_nested(&self.core.logic);
        }
        if active.cause.is_observed()
            && let Some(args) = &active.args
        {
            let (cause, table) = (active.cause, active.address.table);
            active.address.serial = self.observe_added(cause, table, args);
        }
    }

    #[cold]
    #[inline(never)]
    fn observe_added(&mut self, cause: Cause, table: TableId, args: &dyn Arguments) -> Time {
        self.parts().observe_added(cause, table, args)
    }

    /// Whether [`Self::enter`] would do nothing for a constraint with `cause`.
    #[inline]
    #[must_use]
    pub fn can_skip_entering<A: Arguments>(&self, cause: Cause, _: &A) -> bool {
        !(cause.is_observed() || (A::may_nest() && self.core.has_nested))
    }
}

/// How trying one occurrence ended.
#[derive(Clone, Copy)]
pub enum Step {
    /// The constraint is still there, for the next occurrence.
    Next,
    /// The constraint was removed.
    Done,
    /// It was replaced by a new one of its kind, which starts at the first occurrence.
    Again,
    /// A body was suspended. The search goes on later, from the cursors left with `Control`.
    Paused,
}

/// The function for one occurrence.
pub type Occurrence<P, A> =
    fn(&mut Machine<P>, &mut Control, &mut Active<A>, &[Cursor], &mut Shared) -> Result<Step, Stop>;

/// Tries `occurrences` one after the other, for a program too large to have them inlined. `None`
/// if the constraint has come through them all.
#[inline(never)]
pub fn try_in_turn<P: Program, A: Clone + 'static>(
    machine: &mut Machine<P>,
    control: &mut Control,
    active: &mut Active<A>,
    mut from: Resume<'_>,
    occurrences: &[Occurrence<P, A>],
    run: Activation<P, A>,
) -> Option<Flow> {
    let (mut at, mut shared) = (from.occurrence(), Shared::NONE);
    while let Some(occurrence) = occurrences.get(at) {
        match occurrence(machine, control, active, from.at(at), &mut shared) {
            Ok(Step::Next) => at += 1,
            Ok(Step::Again) => (at, from, shared) = (0, from.restarted(), Shared::NONE),
            Ok(Step::Done) => return Some(Ok(())),
            Ok(Step::Paused) => return Some(control.pause(active.clone(), at, run)),
            Err(stop) => return Some(Err(stop)),
        }
    }
    None
}

/// Where an active constraint goes on.
#[derive(Clone, Copy)]
pub struct Resume<'a> {
    /// One more than the position among its occurrences, or zero to start afresh.
    paused_in: usize,
    /// One per partner of that occurrence.
    cursors: &'a [Cursor],
}

impl<'a> Resume<'a> {
    /// At the first occurrence.
    pub const START: Self = Self {
        paused_in: 0,
        cursors: &[],
    };

    #[inline]
    pub(super) fn new(occurrence: usize, cursors: &'a [Cursor]) -> Self {
        Self {
            paused_in: occurrence + 1,
            cursors,
        }
    }

    /// At the beginning. A loop that changes one word is faster than one that changes three.
    #[inline]
    #[must_use]
    pub fn restarted(self) -> Self {
        Self {
            paused_in: 0,
            ..self
        }
    }

    #[inline]
    fn occurrence(self) -> usize {
        self.paused_in.saturating_sub(1)
    }

    /// Whether `occurrence` is still to be tried.
    #[inline]
    #[must_use]
    pub fn reaches(self, occurrence: usize) -> bool {
        self.paused_in <= occurrence + 1
    }

    /// The cursors for `occurrence`.
    #[inline]
    #[must_use]
    pub fn at(self, occurrence: usize) -> &'a [Cursor] {
        if self.paused_in == occurrence + 1 {
            self.cursors
        } else {
            &[]
        }
    }
}
