//! The active constraint on its way through its occurrences.

use std::mem::needs_drop;

use super::control::Activation;
use super::{Cause, Control, Machine, Program, RuleId, Stop};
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
    pub fn is_alive(&self, table: &Table<A>) -> bool {
        !self.is_stored() || table.rows.contains(self.address)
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
            cause: Cause::untraced(RuleId::WAKING),
        }
    }

    /// Its arguments.
    #[inline]
    pub fn args<'a>(&'a self, table: &'a Table<A>) -> &'a A {
        match &self.args {
            Some(args) => args,
            None => table.at(self.slot()),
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
pub type Occurrence<P, A> = fn(
    &mut Machine<P>,
    &mut Control<P>,
    &mut Active<A>,
    &[Cursor],
    &mut Shared,
) -> Result<Step, Stop>;

/// Tries `occurrences` one after the other, for a program too large to have them inlined.
///
/// # Errors
/// If a body does not run to its end.
#[inline(never)]
pub fn try_in_turn<P: Program, A: Clone + 'static>(
    machine: &mut Machine<P>,
    control: &mut Control<P>,
    active: &mut Active<A>,
    mut from: Resume<'_>,
    occurrences: &[Occurrence<P, A>],
    run: Activation<P, A>,
) -> Result<Step, Stop> {
    let (mut at, mut shared) = (from.occurrence, Shared::NONE);
    while let Some(occurrence) = occurrences.get(at) {
        match occurrence(machine, control, active, from.at(at), &mut shared)? {
            Step::Next => at += 1,
            Step::Again => (at, from, shared) = (0, Resume::START, Shared::NONE),
            Step::Done => return Ok(Step::Done),
            Step::Paused => return control.pause(active.clone(), at, run).map(|()| Step::Done),
        }
    }
    Ok(Step::Next)
}

/// Where an active constraint goes on.
#[derive(Clone, Copy)]
pub struct Resume<'a> {
    /// The position among its occurrences.
    pub occurrence: usize,
    /// One per partner, or none to start afresh.
    pub cursors: &'a [Cursor],
}

impl<'a> Resume<'a> {
    /// At the beginning.
    pub const START: Self = Self {
        occurrence: 0,
        cursors: &[],
    };

    /// The cursors for `occurrence`.
    #[inline]
    #[must_use]
    pub fn at(self, occurrence: usize) -> &'a [Cursor] {
        if self.occurrence == occurrence {
            self.cursors
        } else {
            &[]
        }
    }
}
