//! The active constraint on its way through its occurrences.

use std::mem::needs_drop;

use super::{Cause, Control, Flow, Machine, Program, RuleId, Stop};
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
    #[inline]
    pub(super) fn new(args: A, cause: Cause, table: TableId, serial: Time) -> Self {
        let slot = Slot::NONE;
        Self {
            args: Some(args),
            address: Address {
                table,
                slot,
                serial,
            },
            cause,
        }
    }

    #[inline]
    pub(super) fn is_stored(&self) -> bool {
        self.address.slot != Slot::NONE
    }

    /// Goes on with the activation `run`.
    #[inline]
    pub(super) fn resume<P: Program>(
        self,
        machine: &mut Machine<P>,
        control: &mut Control,
        from: Resume<'_>,
        run: Activation<P, A>,
    ) -> Flow {
        run(
            machine,
            control,
            self.cause,
            Entry::Again(self.args, self.address, from),
        )
    }

    /// Its slot, which is no row's while it is not stored.
    #[inline]
    pub fn slot(&self) -> Slot {
        self.address.slot
    }

    /// Whether it is active again, after it had come to rest.
    #[inline]
    pub fn is_woken(&self) -> bool {
        self.cause.rule == RuleId::WAKING
    }

    /// Whether it has outlived the body of a rule that kept it.
    #[inline]
    pub fn is_alive(&self, table: &Table<A>) -> bool
    where
        A: Arguments,
    {
        !self.is_stored() || table.rows.contains(self.address)
    }
}

impl<A: Arguments + Clone> Active<A> {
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
            self.args.take()
        } else {
            self.args.clone()
        };
        args.expect("a constraint has its arguments until it is stored")
    }
}

/// How a constraint comes to be active.
pub enum Entry<'a, A> {
    /// It is added.
    New(A),
    /// It was paused, or is woken.
    Again(Option<A>, Address, Resume<'a>),
}

impl<A: Arguments + Clone> Entry<'_, A> {
    /// The stored constraint at `address`, to be woken.
    #[inline]
    #[must_use]
    pub fn woken(table: &Table<A>, address: Address) -> Self {
        let args = (!needs_drop::<A>()).then(|| table.at(address.slot).clone());
        Self::Again(args, address, Resume::START)
    }
}

/// The function that takes an active constraint through its occurrences.
pub(super) type Activation<P, A> = fn(&mut Machine<P>, &mut Control, Cause, Entry<'_, A>) -> Flow;

impl<P: Program> Machine<P> {
    /// The start of the activation `run`. `None` if the machine stack must unwind first.
    ///
    /// # Panics
    /// If `entry` lacks arguments that are free to copy.
    #[inline(always)]
    #[expect(
        clippy::inline_always,
        reason = "the arguments can then stay in registers"
    )]
    pub fn enter<'a, A: Arguments + Clone>(
        &mut self,
        control: &mut Control,
        (table, run): (TableId, Activation<P, A>),
        cause: Cause,
        entry: Entry<'a, A>,
    ) -> Option<(Active<A>, Resume<'a>)> {
        match entry {
            Entry::New(args) => {
                let active = self.add(table, cause, args);
                if control.is_deep() {
                    let _ = control.pause(active, 0, run);
                    return None;
                }
                Some((active, Resume::START))
            }
            Entry::Again(args, address, from) => {
                let address = Address { table, ..address };
                assert!(
                    needs_drop::<A>() || args.is_some(),
                    "a copy that is free is kept"
                );
                Some((
                    Active {
                        args,
                        address,
                        cause,
                    },
                    from,
                ))
            }
        }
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

/// Tries `occurrences` one after the other, for a program too large to have them inlined.
///
/// # Errors
/// If a body does not run to its end.
#[inline(never)]
pub fn try_in_turn<P: Program, A: Clone + 'static>(
    machine: &mut Machine<P>,
    control: &mut Control,
    active: &mut Active<A>,
    mut from: Resume<'_>,
    occurrences: &[Occurrence<P, A>],
    run: Activation<P, A>,
) -> Result<Step, Stop> {
    let (mut at, mut shared) = (from.occurrence(), Shared::NONE);
    while let Some(occurrence) = occurrences.get(at) {
        match occurrence(machine, control, active, from.at(at), &mut shared)? {
            Step::Next => at += 1,
            Step::Again => (at, from, shared) = (0, from.restarted(), Shared::NONE),
            Step::Done => return Ok(Step::Done),
            Step::Paused => return control.pause(active.clone(), at, run).map(|()| Step::Done),
        }
    }
    Ok(Step::Next)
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
    const START: Self = Self {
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
