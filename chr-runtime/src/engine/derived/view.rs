//! What the code of a deriving rule runs on.

use super::super::meter::Meter;
use super::super::program::{Compiled, Hosts};
use super::super::{Cause, Flow, Program, RuleId, Stop};
use super::Changes;
use super::lives::Sight;
use crate::error::ErrorKind;
use crate::ids::{Slot, TableId};
use crate::logic::Logic;
use crate::store::Rows;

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
    pub(super) derived: &'a mut Vec<Conclusion<P>>,
    /// The position of the tuple at hand.
    pub(super) position: usize,
}

pub(super) type Conclusion<P> = (usize, <P as Compiled>::Call);

/// See [`View`].
pub struct ViewCore<'a> {
    /// It has no bindings. A mirror has its terms resolved, and must read later as it does now.
    pub logic: &'a Logic,
    /// The limits.
    pub meter: &'a mut Meter,
    pub(super) changes: &'a [Changes],
    pub(super) sight: Sight,
}

impl ViewCore<'_> {
    /// Whether the search sees the row in `slot` of `rows`, which are those of `table`.
    #[inline]
    #[must_use]
    pub fn sees(&self, table: TableId, rows: &Rows, slot: Slot) -> bool {
        self.sight
            .sees(self.changes[table.index()].lives.of(rows, slot))
    }

    /// A `let` whose pattern does not match.
    pub fn fail(&mut self, cause: Cause) -> Stop {
        self.meter.abort(cause.rule(), ErrorKind::Failed);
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
            self.core
                .meter
                .check_collected(rule, count, size_of_val(&tuple))?;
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

    /// Derives a constraint.
    #[inline]
    pub fn derive<const C: u64>(&mut self, args: P::Args)
    where
        P: Hosts<C>,
    {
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
            meter.refill(cause.rule(), meter.memory_limit.is_some())?;
            meter.check_collected(cause.rule(), self.derived.len(), size_of::<P::Call>())?;
        }
        Ok(())
    }
}
