//! Looking on while the robot works.

use std::io;

use crate::{Action, Cell, Direction, Pose, Status};

/// The directions still to be tried from a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choices {
    tried: u8,
}

impl Choices {
    /// All four directions.
    pub const ALL: Self = Self { tried: 0 };

    /// Clockwise.
    #[must_use]
    pub fn directions(self) -> &'static [Direction] {
        &Direction::ALL[usize::from(self.tried)..]
    }

    /// Removes the first direction.
    pub fn take_first(&mut self) -> Option<Direction> {
        let first = *self.directions().first()?;
        self.tried += 1;
        Some(first)
    }
}

/// The arguments of one call of the paper's main loop. Both stacks have their top last.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    /// The robot's cell.
    pub at: Cell,
    /// What is left to try from each cell on the way from home.
    pub choicepoints: &'a [Choices],
    /// The moves on the way from home.
    pub backtrack: &'a [Direction],
}

/// Answers from the robot's current knowledge.
pub trait Knowledge {
    /// What is known of a cell of the floor.
    fn status(&mut self, cell: Cell) -> Status;
}

/// Is told of a run as it happens. An error ends the run.
pub trait Observer {
    /// The main loop begins a step.
    fn step(&mut self, _step: Step<'_>) -> io::Result<()> {
        Ok(())
    }

    /// The robot has done an action and updated its knowledge.
    fn acted(&mut self, _action: Action, _pose: Pose, _: &mut dyn Knowledge) -> io::Result<()> {
        Ok(())
    }

    /// The run is over.
    fn finished(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Nobody looks on.
impl Observer for () {}
