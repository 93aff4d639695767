//! What adding and firing do beyond the usual: limits, traces, watching and retracting.

use super::{Cause, Flow, Parts, RuleId, Stop};
use crate::ids::{Address, TableId, Time};
use crate::store::{Arguments, Role};

impl Parts<'_> {
    #[cold]
    #[inline(never)]
    pub(super) fn observe_added(
        &mut self,
        cause: Cause,
        table: TableId,
        args: &dyn Arguments,
    ) -> Time {
        self.charge(Some(args));
        self.shuffle_partners(cause.rule() == RuleId::NONE);
        let name = self.tables.table(table).name();
        self.core.trace_added(cause, name, args)
    }

    pub(super) fn watch_new(&mut self, cause: Cause, row: Address) -> Flow {
        self.watch(row)
            .map_err(|fault| self.core.fault(cause, fault))
    }

    /// Removes a constraint that no rule has matched.
    pub(crate) fn retract(&mut self, row: Address) {
        let (table, core) = (self.tables.table_mut(row.table), &mut *self.core);
        if table.role() == Role::Source {
            core.supports.note(row, &mut core.log);
        }
        if let Some(tracer) = &mut core.tracer {
            tracer.removed(row.serial, &core.logic);
        }
        core.size -= 1;
        table.remove_row(row, &core.logic.trail, &mut core.log);
    }

    /// See [`Machine::fire_slowly`](super::Machine::fire_slowly).
    pub(super) fn fire(
        &mut self,
        rule: RuleId,
        heads: &[Time],
        kept: usize,
    ) -> Result<Cause, Stop> {
        self.check_limits(Cause::untraced(rule))?;
        let (kept, removed) = heads.split_at(kept);
        Ok(self.core.trace_firing(rule, kept, removed))
    }

    /// Counts a step that is not a firing.
    #[inline]
    pub(super) fn step(&mut self, cause: Cause) -> Flow {
        if self.core.meter.step() {
            self.check_limits(cause)
        } else {
            Ok(())
        }
    }

    /// Counts so many of those.
    #[inline]
    pub(super) fn steps(&mut self, cause: Cause, count: usize) -> Flow {
        if self.core.meter.take_prepaid(count as u64) {
            return Ok(());
        }
        (0..count).try_for_each(|_| self.step(cause))
    }

    #[cold]
    #[inline(never)]
    pub(super) fn check_limits(&mut self, cause: Cause) -> Flow {
        let one_by_one = self.core.is_observed();
        let flow = self.core.meter.refill(cause.rule(), one_by_one);
        flow.map_err(|_| self.core.report_abort(cause))?;
        self.charge(None);
        self.core.check_memory(cause)
    }
}
