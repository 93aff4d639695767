//! The robot's body on the real floor. The agent sees only what its sensor returns.

use crate::{Action, Cell, Direction, Floor, Pose, Room};

/// The robot went into a wall or an occupied office, which a sound agent never does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the robot went to {0}, which is occupied or outside the floor")]
pub struct Collision(Cell);

/// Carries out actions on a floor, and records them.
#[derive(Clone, Debug)]
pub struct Simulator<'a> {
    floor: &'a Floor,
    pose: Pose,
    actions: Vec<Action>,
}

impl<'a> Simulator<'a> {
    /// The robot at home, facing north.
    #[must_use]
    pub fn new(floor: &'a Floor) -> Self {
        Self {
            floor,
            pose: Pose::START,
            actions: Vec::new(),
        }
    }

    /// Carries out an action. After a `Go`, returns whether an adjacent office has its light on.
    pub fn act(&mut self, action: Action) -> Result<Option<bool>, Collision> {
        let next = self.pose.after(action);
        if let None | Some(Room::Occupied) = self.floor.room(next.at) {
            return Err(Collision(next.at));
        }
        self.pose = next;
        self.actions.push(action);
        Ok((action == Action::Go).then(|| self.senses_light()))
    }

    /// Where the robot really is.
    #[must_use]
    pub fn pose(&self) -> Pose {
        self.pose
    }

    /// Every action so far.
    #[must_use]
    pub fn actions(&self) -> &[Action] {
        &self.actions
    }

    fn senses_light(&self) -> bool {
        let occupied = |side| self.floor.room(self.pose.at.towards(side)) == Some(Room::Occupied);
        Direction::ALL.into_iter().any(occupied)
    }
}
