//! The robot's body on the real floor. The agent sees only what its sensor returns.

use flux_rules::Environment;

use crate::{Action, Cell, Floor, Percept, Pose, Room};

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

    pub(crate) fn into_actions(self) -> Vec<Action> {
        self.actions
    }
}

impl Environment for Simulator<'_> {
    type Action = Action;
    type Percept = Percept;
    type Error = Collision;

    fn perform(&mut self, &action: &Action) -> Result<Percept, Collision> {
        let next = self.pose.after(action);
        if let None | Some(Room::Occupied) = self.floor.room(next.at) {
            return Err(Collision(next.at));
        }
        self.pose = next;
        self.actions.push(action);
        Ok(match action {
            Action::Clean | Action::Turn => Percept::Nothing,
            Action::Go if self.floor.has_light(next.at) => Percept::Light,
            Action::Go => Percept::Dark,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{Action, Cell, Environment, Floor, Percept, Simulator};

    #[test]
    fn only_a_move_senses_light() {
        let floor = Floor::paper();
        let mut robot = Simulator::new(&floor);
        assert_eq!(robot.perform(&Action::Go), Ok(Percept::Dark));
        assert_eq!(robot.perform(&Action::Go), Ok(Percept::Light));
        assert_eq!(robot.perform(&Action::Clean), Ok(Percept::Nothing));
        assert_eq!(robot.perform(&Action::Turn), Ok(Percept::Nothing));
    }

    #[test]
    fn walls_and_occupied_offices_stop_the_robot() {
        for text in ["++", "X\n+"] {
            let floor = text.parse().unwrap();
            let mut robot = Simulator::new(&floor);
            assert!(robot.perform(&Action::Go).is_err());
            assert_eq!(robot.pose().at, Cell::HOME);
        }
    }
}
