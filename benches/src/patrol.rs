//! An agent that walks along the walls of a fixed floor for ever, sensing light as the cleanbot does.

use std::convert::Infallible;

use anyhow::{Context, Result, ensure};
use flux_rules::{Agent, Any, Domain, Environment, Error, Execute, State, fd, fluents};
use serde::{Deserialize, Serialize};

fluents! {
    at(x, y);
    facing(direction);
    visited(x, y);
    occupied(x, y);
    reading(low, high);
}

const SIDE: i64 = 10;
const OCCUPIED: [[i64; 2]; 5] = [[2, 4], [5, 9], [9, 7], [9, 3], [6, 2]];

/// What a step does beyond moving the agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub enum Variables {
    /// Nothing: every fluent is ground.
    None,
    /// The new place is two new variables that an equation determines, as in the paper's `adjacent`.
    Determined,
    /// A reading of two new, related variables replaces the last one. Their values are never learnt.
    Open,
}

impl Variables {
    /// All kinds, in the order of the table.
    pub const ALL: [Self; 3] = [Self::None, Self::Determined, Self::Open];
}

#[derive(Clone, Copy, Debug)]
enum Action {
    Turn,
    Go,
}

fn ahead([x, y]: [i64; 2], direction: i64) -> [i64; 2] {
    match direction {
        1 => [x, y + 1],
        2 => [x + 1, y],
        3 => [x, y - 1],
        _ => [x - 1, y],
    }
}

fn neighbours(cell: [i64; 2]) -> [[i64; 2]; 4] {
    [1, 2, 3, 4].map(|direction| ahead(cell, direction))
}

fn clockwise(direction: i64) -> i64 {
    direction % 4 + 1
}

fn known_pose(state: &State) -> Result<Option<([i64; 2], i64)>, Error> {
    let direction = state.knows_val(facing)?.map(|[direction]| direction);
    Ok(state.knows_val(at)?.zip(direction))
}

fn way_is_clear(state: &State) -> Result<bool, Error> {
    let Some((cell, direction)) = known_pose(state)? else {
        return Ok(false);
    };
    let [x, y] = ahead(cell, direction);
    Ok((1..=SIDE).contains(&x) && (1..=SIDE).contains(&y) && state.knows_not(occupied(x, y))?)
}

struct Model(Variables);

impl Domain for Model {
    type Action = Action;
    type Percept = Option<bool>;

    fn poss(&self, state: &State, action: &Action) -> Result<bool, Error> {
        match action {
            Action::Turn => Ok(true),
            Action::Go => way_is_clear(state),
        }
    }

    fn state_update(&self, state: &mut State, action: &Action) -> Result<(), Error> {
        let Some(([x, y], direction)) = known_pose(state)? else {
            return Ok(());
        };
        if self.0 == Variables::Open {
            let last = state.find(reading)?.map(|[low, high]| reading(low, high));
            let (low, high) = (state.variable(0..=9)?, state.variable(0..=9)?);
            state.post(fd!(low < high))?;
            state.update([reading(low, high)], last)?;
        }
        let [next_x, next_y] = ahead([x, y], direction);
        let arrival = match action {
            Action::Turn => {
                return state.update([facing(clockwise(direction))], [facing(direction)]);
            }
            Action::Go if self.0 == Variables::Determined => {
                let (u, v) = (state.variable(1..=SIDE)?, state.variable(1..=SIDE)?);
                state.post(fd!(u == next_x && v == next_y))?;
                at(u, v)
            }
            Action::Go => at(next_x, next_y),
        };
        state.update([arrival, visited(next_x, next_y)], [at(x, y)])
    }

    fn sense(&self, state: &mut State, _: &Action, light: &Option<bool>) -> Result<(), Error> {
        let (Some(light), Some(cell)) = (light, state.knows_val(at)?) else {
            return Ok(());
        };
        let around = neighbours(cell).map(|[x, y]| occupied(x, y));
        if *light {
            state.or_holds(around)
        } else {
            around
                .into_iter()
                .try_for_each(|fluent| state.not_holds(fluent))
        }
    }
}

struct World {
    cell: [i64; 2],
    direction: i64,
}

impl Environment for World {
    type Action = Action;
    type Percept = Option<bool>;
    type Error = Infallible;

    fn perform(&mut self, action: &Action) -> Result<Option<bool>, Infallible> {
        Ok(match action {
            Action::Turn => {
                self.direction = clockwise(self.direction);
                None
            }
            Action::Go => {
                self.cell = ahead(self.cell, self.direction);
                Some(
                    neighbours(self.cell)
                        .iter()
                        .any(|cell| OCCUPIED.contains(cell)),
                )
            }
        })
    }
}

/// The patrolling agent.
pub struct Patrol(Agent<Model, World>);

impl Patrol {
    /// An agent in a corner that knows its round to be free. Of the cells beyond the walls it
    /// knows nothing, so each light leaves a disjunction, which it senses again in every round.
    ///
    /// # Errors
    /// If the kernel rejects the initial knowledge.
    pub fn new(variables: Variables) -> Result<Self> {
        let mut state = State::new();
        state.holds_only(at(1, 1), at(Any, Any))?;
        state.holds_only(facing(1), facing(Any))?;
        state.not_holds_all(reading(Any, Any))?;
        for wall in [1, SIDE] {
            state.not_holds_all(occupied(wall, Any))?;
            state.not_holds_all(occupied(Any, wall))?;
        }
        let world = World {
            cell: [1, 1],
            direction: 1,
        };
        Ok(Self(Agent::new(Model(variables), world, state)))
    }

    /// Does so many actions: ahead where that is known to be safe, else a turn.
    ///
    /// # Errors
    /// If an action fails, or the agent ends up wrong about where it is.
    pub fn walk(&mut self, actions: u32) -> Result<()> {
        for _ in 0..actions {
            let clear = way_is_clear(self.0.state())?;
            self.0
                .execute(if clear { Action::Go } else { Action::Turn })?;
        }
        let known = known_pose(self.0.state())?.context("the agent is lost")?;
        let World { cell, direction } = *self.0.environment();
        ensure!(
            known == (cell, direction),
            "the agent takes {:?} for {known:?}",
            (cell, direction)
        );
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use chr_workloads::input::count;

    #[test]
    fn the_agent_goes_round_and_is_left_with_disjunctions() {
        for variables in Variables::ALL {
            let mut patrol = Patrol::new(variables).unwrap();
            patrol.walk(100).unwrap();
            let state = patrol.0.state();
            assert_eq!(
                count(state.instances(visited(Any, Any)).unwrap()),
                4 * (SIDE - 1)
            );
            assert!(state.knows_or([occupied(0, 4), occupied(2, 4)]).unwrap());
            assert!(!state.knows(occupied(2, 4)).unwrap());
            let readings = state.instances(reading(Any, Any)).unwrap();
            assert_eq!(readings.len(), usize::from(variables == Variables::Open));
        }
    }
}
