//! What a run did and what the robot knows after it.

use std::time::Duration;

use crate::{Action, Cell, Pose, Size};

/// What the robot knows of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// Known to be cleaned.
    Cleaned,
    /// Known to be occupied.
    Occupied,
    /// Known not to be occupied, but not cleaned.
    Free,
    /// Known neither to be occupied nor to be free.
    Unknown,
}

impl Status {
    /// In the order of the legend.
    pub const ALL: [Self; 4] = [Self::Cleaned, Self::Occupied, Self::Free, Self::Unknown];
}

/// The result of a run.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(crate) size: Size,
    /// In the order of [`Size::cells`].
    pub(crate) statuses: Vec<Status>,
    /// Every action, in order.
    pub actions: Vec<Action>,
    /// Where the robot ended.
    pub pose: Pose,
    /// From the initial knowledge to the last action.
    pub elapsed: Duration,
}

impl Outcome {
    /// The floor's extent.
    #[must_use]
    pub fn size(&self) -> Size {
        self.size
    }

    /// What is known of a cell of the floor.
    #[must_use]
    pub fn status(&self, cell: Cell) -> Status {
        self.statuses[self.size.index(cell)]
    }

    /// The cells with a status, by `x` and then by `y`.
    pub fn cells(&self, status: Status) -> impl Iterator<Item = Cell> {
        let statuses = self.size.cells().zip(&self.statuses);
        statuses.filter_map(move |(cell, &known)| (known == status).then_some(cell))
    }

    /// How often the robot did an action.
    #[must_use]
    pub fn count(&self, action: Action) -> usize {
        self.actions.iter().filter(|&&done| done == action).count()
    }
}
