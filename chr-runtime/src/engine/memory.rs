//! The limit on memory.
//!
//! Measuring the solver takes a walk over all that it owns. So each step is charged more than it
//! is likely to allocate, and the walk is made only when the charges could have reached the limit.

use super::{Cause, Core, Flow, Parts};
use crate::error::ErrorKind;
use crate::store::{Arguments, TableId};
use crate::term::memory::TermMemory;

/// What a step or a new constraint is charged, beyond the heap behind the arguments.
const CHARGE: usize = 512;
/// About what an event of a trace takes.
const EVENT: usize = 320;

#[derive(Clone, Default)]
pub(super) struct Memory {
    charged: usize,
    /// The charge at which the next walk is due.
    due: usize,
    /// The steps since the last walk, and what that found.
    steps: usize,
    used: usize,
    /// For how many steps new terms go uncounted, since they have proved to be an old one handed on.
    respite: usize,
    /// The heap behind the arguments of the latest constraint.
    pub(super) latest: usize,
    /// What the continuations and choices hold.
    pub(super) pending: usize,
    /// The heap behind the arguments that the trace has copied.
    traced: usize,
    pub(super) is_exceeded: bool,
}

impl Core {
    #[inline]
    pub(super) fn check_memory(&mut self, cause: Cause) -> Flow {
        if self.memory.is_exceeded {
            return Err(self.stop(cause, ErrorKind::MemoryLimit));
        }
        Ok(())
    }
}

impl Parts<'_> {
    /// Charges for a step, or for a new constraint with `args`, if memory is limited.
    pub(super) fn charge(&mut self, args: Option<&dyn Arguments>) {
        let Some(limit) = self.core.meter.memory_limit else {
            return;
        };
        let (is_traced, memory) = (self.core.tracer.is_some(), &mut self.core.memory);
        memory.charged += CHARGE;
        memory.steps += 1;
        if let Some(args) = args {
            let mut new = TermMemory::of_unshared();
            if memory.respite == 0 {
                args.each_term(&mut |term| new.add(term));
            }
            memory.latest = args.heap() + new.bytes;
            memory.charged += memory.latest;
            memory.traced = usize::from(is_traced) * (memory.traced + 3 * memory.latest);
        }
        // Only a new constraint shows the terms that are not in the store, so a step lets it go first.
        let slack = if args.is_some() { 0 } else { 2 * CHARGE };
        let is_respite_over = args.is_some() && (1..=memory.steps).contains(&memory.respite);
        if is_respite_over || memory.charged > memory.due + slack {
            let used = self.measure(args);
            let memory = &mut self.core.memory;
            memory.is_exceeded |= used > limit;
            let growth = used.saturating_sub(memory.used);
            let is_overcharged = memory.charged > 8 * (growth + memory.steps * CHARGE);
            memory.respite = if is_overcharged || is_respite_over {
                // Short enough to notice faster growth, and long enough to pay for the walk.
                (used / 8 / (growth / memory.steps + 1))
                    .min(used / CHARGE)
                    .min(2 * memory.steps)
            } else {
                0
            };
            (memory.steps, memory.used) = (0, used);
            (memory.charged, memory.due) = (0, limit.saturating_sub(used).max(used / 8) / 2);
        }
    }

    fn measure(&self, active: Option<&dyn Arguments>) -> usize {
        let (core, mut terms) = (&self.core, TermMemory::default());
        let tables: usize = (0..self.tables.count())
            .map(|id| self.tables.table(TableId(id)).memory(&mut terms))
            .sum();
        let active = active.map_or(0, |args| args.memory(&mut terms));
        let events = core.tracer.as_ref().map(|one| one.trace.events().len());
        let trace = events.map_or(0, |events| events * EVENT + core.memory.traced);
        let rest = core.logic.memory(&mut terms)
            + core.history.memory()
            + core.log.memory()
            + core.supports.memory();
        tables + active + trace + rest + core.memory.pending + terms.bytes
    }
}
