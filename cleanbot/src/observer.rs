//! Looking on while the robot works.

use flux_rules::State;
use flux_rules::chr_runtime::trace::Trace;

use crate::{Action, Cell, Pose, RunError, Status, Step, domain};

/// The robot's current knowledge.
#[derive(Clone, Copy, Debug)]
pub struct Knowledge<'a>(pub(crate) &'a State);

impl Knowledge<'_> {
    /// What is known of a cell.
    pub fn status(self, cell: Cell) -> Result<Status, RunError> {
        Ok(domain::status(self.0, cell)?)
    }
}

/// Is told of a run as it happens. An error ends the run.
pub trait Observer {
    /// The main loop begins a step in this cell.
    fn step(&mut self, _: Cell, _: Step<'_>) -> Result<(), RunError> {
        Ok(())
    }

    /// The robot has done an action and updated its knowledge.
    fn acted(&mut self, _: Action, _: Pose, _: Knowledge<'_>) -> Result<(), RunError> {
        Ok(())
    }

    /// Whether the kernel should record its rule firings for [`Observer::traced`].
    fn wants_trace(&self) -> bool {
        false
    }

    /// The next part of the trace.
    fn traced(&mut self, _: &Trace) -> Result<(), RunError> {
        Ok(())
    }

    /// The robot is home for good.
    fn finished(&mut self) -> Result<(), RunError> {
        Ok(())
    }
}
