//! Recording a trace, and asking why.

use std::fmt::Display;

use super::Solver;
use crate::trace::{Argument, Derivation, Trace, Tracer};
use crate::{Goal, Program};

static NO_TRACE: Trace = Trace::empty();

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
        let mut tracer = Tracer::new(self.machine.core.logic.trail.tick());
        for table in self.machine.all_tables() {
            // A rollback can bring back rows that are not in the store now.
            for row in table.rows().existing() {
                tracer.present(
                    row.serial,
                    table.name(),
                    &table.describe(row.slot),
                    &self.machine.core.logic,
                );
            }
        }
        self.machine.core.tracer = Some(Box::new(tracer));
    }

    /// Stops recording, and returns the trace.
    pub fn stop_trace(&mut self) -> Trace {
        self.machine
            .core
            .tracer
            .take()
            .map(|tracer| tracer.trace)
            .unwrap_or_default()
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
            .map_or(&NO_TRACE, |tracer| &tracer.trace)
    }

    /// Adds a note to the trace, which derivations show beside the goals told after it. Without
    /// a trace, `note` is not even formatted.
    pub fn annotate(&mut self, note: impl Display) {
        if let Some(tracer) = &mut self.machine.core.tracer {
            tracer.note(note.to_string());
        }
    }

    /// Why a constraint is in the store, as in `solver.why(Gcd::gcd(6))`. Each later binding of
    /// its variables is a further tree. Rust values are compared as they print.
    ///
    /// `None` if it is not there, or no trace is being recorded.
    #[must_use]
    pub fn why(&self, constraint: impl Into<Goal<P>>) -> Option<Derivation> {
        let core = &self.machine.core;
        let tracer = core.tracer.as_ref()?;
        let resolved = |args: Vec<Argument>| {
            args.iter()
                .map(|arg| arg.resolved(&core.logic))
                .collect::<Vec<_>>()
        };
        let (name, wanted) = constraint
            .into()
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
        tracer.why(row.serial, &core.logic)
    }
}
