//! Recording a trace or a profile, and asking why.

use std::fmt::Display;

use super::Solver;
use crate::derived::IntoConstraint;
use crate::engine::shuffle::Shuffle;
use crate::engine::{AnyMachine, Parts, Program};
use crate::store::AnyTable;
use crate::trace::{Argument, Derivation, Profile, RuleInfo, Trace, Tracer};

impl<P: Program<Context: Default>> Solver<P> {
    /// A solver with an empty store that records a [`Trace`].
    #[must_use]
    pub fn traced() -> Self {
        let mut solver = Self::new();
        solver.start_trace();
        solver
    }
}

impl<P: Program> Solver<P> {
    /// Begins a new [`Trace`], dropping any earlier one. It grows with every firing.
    pub fn start_trace(&mut self) {
        self.machine.parts().start_trace(P::RULES);
    }

    /// Stops recording, and returns the trace.
    pub fn stop_trace(&mut self) -> Trace {
        self.machine
            .core
            .tracer
            .take()
            .map_or_else(|| self.trace().clone(), |tracer| tracer.trace)
    }

    /// Whether a trace is being recorded.
    #[must_use]
    pub fn is_tracing(&self) -> bool {
        self.machine.core.tracer.is_some()
    }

    /// The trace so far. It is empty if none is being recorded.
    #[must_use]
    pub fn trace(&self) -> &Trace {
        self.machine
            .core
            .tracer
            .as_ref()
            .map_or(const { &Trace::empty(P::RULES) }, |tracer| &tracer.trace)
    }

    /// Begins a new [`Profile`], dropping any earlier one. It takes no memory per firing.
    pub fn start_profile(&mut self) {
        self.machine
            .core
            .meter
            .set_profile(Some(Profile::new(P::RULES)));
    }

    /// Stops counting, and returns the profile.
    pub fn stop_profile(&mut self) -> Profile {
        let profile = self.machine.core.meter.set_profile(None);
        profile.unwrap_or_else(|| self.profile())
    }

    /// The profile so far. Every count is zero if none is being kept.
    #[must_use]
    pub fn profile(&self) -> Profile {
        let profile = self.machine.core.meter.profile.clone();
        profile.unwrap_or_else(|| Profile::new(P::RULES))
    }

    /// Varies the order of partners and wake-ups while a trace is recorded, as the order check
    /// does. It is here so that the variations can be tested against the semantics.
    #[doc(hidden)]
    pub fn vary_order(&mut self, seed: u64) {
        self.machine.core.shuffle = Some(Box::new(Shuffle::new(seed, true, true)));
    }

    /// Adds a note to the trace, which derivations show beside the goals told after it. Without
    /// a trace, `note` is not even formatted.
    pub fn annotate(&mut self, note: impl Display) {
        if let Some(tracer) = &mut self.machine.core.tracer {
            tracer.note(note.to_string());
        }
    }

    /// Why a constraint is in the store, as in `solver.why(Gcd::gcd(6))`. Each later binding of
    /// its variables is a further tree. Rust values are compared as they print. A derived
    /// constraint is explained by what supports it now.
    ///
    /// `None` if it is not there, or no trace is being recorded.
    #[must_use]
    pub fn why(&self, constraint: impl IntoConstraint<P>) -> Option<Derivation> {
        let core = &self.machine.core;
        let tracer = core.tracer.as_ref()?;
        let resolved = |args: Vec<Argument>| {
            args.iter()
                .map(|arg| arg.resolved(&core.logic))
                .collect::<Vec<_>>()
        };
        let (name, wanted) = constraint
            .into_constraint()
            .0
            .describe()
            .map(|(name, args)| (name, resolved(args)))?;
        let row = self
            .machine
            .all_tables()
            .filter(|table| table.name() == name)
            .find_map(|table| {
                let slot = table
                    .rows()
                    .linked()
                    .find(|slot| resolved(table.describe(*slot)) == wanted)?;
                Some(table.rows().address(slot))
            })?;
        // Only a constant condition keeps the code from being compiled for other programs.
        let reasons = if const { P::DERIVATION.is_some() } {
            self.machine.reasons()
        } else {
            Vec::new()
        };
        tracer.why(row.serial, &core.logic, &reasons)
    }
}

impl Parts<'_> {
    fn start_trace(&mut self, rules: &'static [RuleInfo]) {
        let mut tracer = Tracer::new(self.core.logic.trail.tick(), rules);
        for table in self.tables.visible() {
            // A rollback can bring back rows that are not in the store now.
            for row in table.rows().existing() {
                tracer.present(
                    row.serial,
                    table.name(),
                    &table.describe(row.slot),
                    &self.core.logic,
                );
            }
        }
        self.core.tracer = Some(Box::new(tracer));
        self.trace_store();
    }

    pub(super) fn trace_store(&mut self) {
        if let Some(tracer) = &mut self.core.tracer {
            let tables = self.tables.visible().map(AnyTable::rows);
            tracer.store_is(
                tables.flat_map(|rows| rows.linked().map(|slot| rows.address(slot).serial)),
            );
        }
    }
}
