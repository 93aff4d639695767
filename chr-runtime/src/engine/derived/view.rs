//! What the code of a deriving rule runs on.

use super::super::meter::Meter;
use super::super::program::Hosts;
use super::super::{Cause, Flow, Program, RuleId, Stop};
use super::RowId;
use super::counting::find;
use crate::error::ErrorKind;
use crate::ids::{Slot, TableId, Time};
use crate::logic::Logic;
use crate::store::supports::{ALIVE, Supports};

/// Which rows a search sees: those born before one time, that did not die by another.
#[derive(Clone, Copy)]
pub(super) struct Sight {
    pub(super) born_before: Time,
    pub(super) alive_after: Time,
}

impl Sight {
    /// All that live.
    pub(super) const PRESENT: Self = Self {
        born_before: Time::MAX,
        alive_after: ALIVE - 1,
    };

    /// All that lived when the update began at `epoch`.
    pub(super) fn past(epoch: Time) -> Self {
        Self {
            born_before: epoch,
            alive_after: 0,
        }
    }
}

/// The tables, read only. Its fields are named as those of a `Machine` are, so that one piece of
/// generated code fits both.
pub struct View<'a, P: Program> {
    /// The stored constraints.
    pub tables: &'a P::Tables,
    /// The user's value for rules to read.
    pub context: &'a P::Context,
    /// All that does not depend on the program.
    pub core: ViewCore<'a>,
    /// The slots of the tuples that a join has found, one tuple after the other.
    pub tuples: &'a mut Vec<Slot>,
    pub(super) derived: &'a mut Results<P>,
    /// The position of the tuple at hand.
    pub(super) position: usize,
}

/// What a rule has derived, each with the position of its tuple.
pub(super) struct Results<P: Program> {
    /// Those that have a row, dead or alive.
    pub(super) found: Vec<(usize, RowId)>,
    pub(super) missing: Vec<(usize, P::Call)>,
}

impl<P: Program> Default for Results<P> {
    fn default() -> Self {
        Self {
            found: Vec::new(),
            missing: Vec::new(),
        }
    }
}

/// See [`View`].
pub struct ViewCore<'a> {
    /// It has no bindings. A mirror has its terms resolved, and must read later as it does now.
    pub logic: &'a Logic,
    /// The limits.
    pub meter: &'a mut Meter,
    pub(super) supports: &'a Supports,
    pub(super) sight: Sight,
}

impl ViewCore<'_> {
    /// Whether the search sees the row.
    #[inline]
    #[must_use]
    pub fn sees(&self, table: TableId, slot: Slot) -> bool {
        let support = self.supports.get(table, slot);
        support.born < self.sight.born_before && support.died > self.sight.alive_after
    }

    /// A `let` whose pattern does not match.
    pub fn fail(&mut self, cause: Cause) -> Stop {
        self.meter.abort(cause.rule, ErrorKind::Failed);
        Stop::Fail
    }
}

impl<P: Program> View<'_, P> {
    /// Runs `evaluate` on each `N` of `slots`.
    ///
    /// # Errors
    /// As it does, or at a limit.
    #[inline]
    pub fn each_tuple<const N: usize>(
        &mut self,
        rule: RuleId,
        slots: &[Slot],
        evaluate: impl Fn(&mut Self, &[Slot; N]) -> Flow,
    ) -> Flow {
        for (position, tuple) in slots.as_chunks().0.iter().enumerate() {
            self.position = position;
            self.core.meter.poll(rule)?;
            evaluate(self, tuple)?;
        }
        Ok(())
    }

    /// Derives a constraint. It is looked up here, in a short loop whose cache misses can overlap.
    #[inline]
    pub fn derive<const C: u64>(&mut self, args: P::Args)
    where
        P: Hosts<C>,
    {
        if let Some(slot) = find(P::table(self.tables), &args, self.core.logic) {
            self.derived.found.push((self.position, (P::TABLE, slot)));
        } else if let Some(call) = P::as_call(args) {
            self.derived.missing.push((self.position, call));
        }
    }

    /// Counts an item of a `for`.
    ///
    /// # Errors
    /// At a limit.
    #[inline]
    pub fn step(&mut self, cause: Cause) -> Flow {
        let meter = &mut *self.core.meter;
        if meter.step() {
            meter.refill(cause.rule, meter.memory_limit.is_some())?;
            meter.check_collected(
                cause.rule,
                self.derived.found.len() + self.derived.missing.len(),
                size_of::<P::Call>(),
            )?;
        }
        Ok(())
    }
}
