//! What the code of a deriving rule runs on.

use super::super::meter::Meter;
use super::super::program::{Compiled, Hosts};
use super::super::{Cause, Flow, Program, RuleId, Stop};
use crate::error::ErrorKind;
use crate::ids::{Slot, TableId, Time};
use crate::logic::Logic;
use crate::store::Arguments;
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
    pub(super) tuples: &'a mut Vec<Slot>,
    /// What a rule has derived, each with the position of its tuple.
    pub(super) derived: &'a mut Vec<Derived<P>>,
    /// The position of the tuple at hand.
    pub(super) position: usize,
}

pub(super) type Derived<P> = (usize, <P as Compiled>::Call);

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
        let life = self.supports.life(table, slot);
        life.born < self.sight.born_before && life.died > self.sight.alive_after
    }

    /// A `let` whose pattern does not match.
    pub fn fail(&mut self, cause: Cause) -> Stop {
        self.meter.abort(cause.rule, ErrorKind::Failed);
        Stop::Fail
    }
}

impl<P: Program> View<'_, P> {
    /// Notes a tuple that a join of `rule` has found.
    ///
    /// # Errors
    /// At a limit.
    #[inline]
    pub fn found<const N: usize>(&mut self, rule: RuleId, tuple: [Slot; N]) -> Flow {
        if self.tuples.capacity() - self.tuples.len() < N {
            let count = self.tuples.len() / N;
            self.core.meter.check_collected(rule, count, size_of_val(&tuple))?;
            self.tuples.reserve(N);
        }
        self.tuples.extend_from_slice(&tuple);
        Ok(())
    }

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

    /// Derives a constraint. Its look-up begins here, in a short loop whose cache misses overlap.
    #[inline]
    pub fn derive<const C: u64>(&mut self, args: P::Args)
    where
        P: Hosts<C>,
    {
        P::table(self.tables).rows.prefetch(args.key());
        if let Some(call) = P::as_call(args) {
            self.derived.push((self.position, call));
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
                self.derived.len(),
                size_of::<P::Call>(),
            )?;
        }
        Ok(())
    }
}
