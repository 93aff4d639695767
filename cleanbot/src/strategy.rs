//! The paper's control program: a depth-first search of the cells that are known to be free.
//!
//! It sees the robot only as [`Execute`], so it can ask what is known and act, and nothing else.

use flux_rules::{Error, Execute, Rules, State};

use crate::domain::{cleaned, facing, occupied, position};
use crate::{Action, Cell, Direction, Size};

/// The directions still to be tried from a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choices {
    tried: u8,
}

impl Choices {
    const ALL: Self = Self { tried: 0 };

    /// Clockwise.
    #[must_use]
    pub fn directions(self) -> &'static [Direction] {
        &Direction::ALL[usize::from(self.tried)..]
    }

    fn take_first(&mut self) -> Option<Direction> {
        let first = *self.directions().first()?;
        self.tried += 1;
        Some(first)
    }
}

/// The arguments of one call of the paper's main loop. Both stacks have their top last.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    /// What is left to try from each cell on the way from home.
    pub choicepoints: &'a [Choices],
    /// The moves on the way from home.
    pub backtrack: &'a [Direction],
}

/// Cleans all that the robot can safely reach, and brings it home. `report` sees each step begin.
pub fn clean_floor<P: Rules, R: Execute<P, Action = Action>>(
    robot: &mut R,
    size: Size,
    mut report: impl FnMut(&mut R, Step<'_>) -> Result<(), R::Error>,
) -> Result<(), R::Error> {
    robot.execute(Action::Clean)?;
    let mut choicepoints = vec![Choices::ALL];
    let mut backtrack = Vec::new();
    loop {
        let step = Step {
            choicepoints: &choicepoints,
            backtrack: &backtrack,
        };
        report(robot, step)?;
        if let Some(direction) = choicepoints.last_mut().and_then(Choices::take_first) {
            if is_worth_going(robot.state(), size, direction)? {
                turn_to_go(robot, direction)?;
                robot.execute(Action::Clean)?;
                choicepoints.push(Choices::ALL);
                backtrack.push(direction);
            }
        } else if let Some(direction) = backtrack.pop() {
            choicepoints.pop();
            turn_to_go(robot, direction.reverse())?;
        } else {
            return Ok(());
        }
    }
}

/// Whether the next cell is on the floor, not known to be cleaned, and known to be free.
fn is_worth_going(
    state: &State<impl Rules>,
    size: Size,
    direction: Direction,
) -> Result<bool, Error> {
    let next = position(state)?.and_then(|here| size.adjacent(here, direction));
    let Some(Cell { x, y }) = next else {
        return Ok(false);
    };
    Ok(!state.knows(cleaned(x, y))? && state.knows_not(occupied(x, y))?)
}

fn turn_to_go<P: Rules, R: Execute<P, Action = Action>>(
    robot: &mut R,
    direction: Direction,
) -> Result<(), R::Error> {
    while !robot.state().knows(facing(direction.number()))? {
        robot.execute(Action::Turn)?;
    }
    robot.execute(Action::Go).map(drop)
}
