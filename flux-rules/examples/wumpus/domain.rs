//! The agent's model: what it knows at first, what its actions do, and what its percepts mean.

use flux_rules::{Any, Domain, Error, State, fluents};

use crate::grid::{Cell, Direction, ENTRANCE, Grid};

fluents! {
    /// The agent is in this cell. Outside the cave no instance holds.
    at(x, y);
    /// The agent has been in this cell, and has taken in its percept.
    pub visited(x, y);
    pub pit(x, y);
    pub gold(x, y);
    /// There is one instance, whose coordinates start as variables.
    pub wumpus(x, y);
    pub dead();
    /// The agent carries the `"arrow"` or the `"gold"`.
    pub has(item);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Enter,
    Go(Direction),
    Shoot(Direction),
    Grab,
    Leave,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Percept {
    /// On coming into a cell.
    Cell {
        /// A pit is next to it.
        breeze: bool,
        /// The Wumpus, dead or alive, is in it or next to it.
        stench: bool,
        /// The gold is in it.
        glitter: bool,
    },
    /// On shooting.
    Shot {
        scream: bool,
    },
    Nothing,
}

pub struct Cave(pub Grid);

impl Cave {
    pub fn initial_state(&self) -> Result<State, Error> {
        let mut state = State::new();
        let x = state.variable(1..=self.0.width)?;
        let y = state.variable(1..=self.0.height)?;
        state.holds_only(wumpus(x, y), wumpus(Any, Any))?;
        state.not_holds(wumpus(ENTRANCE.x, ENTRANCE.y))?;
        state.not_holds(pit(ENTRANCE.x, ENTRANCE.y))?;
        state.not_holds(dead())?;
        state.holds_only(has("arrow"), has(Any))?;
        state.not_holds_all(at(Any, Any))?;
        state.not_holds_all(visited(Any, Any))?;
        Ok(state)
    }

    /// Where `action` takes the agent, if it is a move and no wall is in the way.
    fn destination(&self, from: Option<Cell>, action: Action) -> Option<Cell> {
        match (from, action) {
            (None, Action::Enter) => Some(ENTRANCE),
            (Some(from), Action::Go(direction)) => self.0.step(from, direction),
            _ => None,
        }
    }
}

/// The agent's cell, or `None` outside the cave.
pub fn place(state: &State) -> Result<Option<Cell>, Error> {
    Ok(state.knows_val(at)?.map(|[x, y]| Cell { x, y }))
}

pub fn is_known_safe(state: &State, Cell { x, y }: Cell) -> Result<bool, Error> {
    Ok(state.knows_not(pit(x, y))? && (state.knows(dead())? || state.knows_not(wumpus(x, y))?))
}

impl Domain for Cave {
    type Action = Action;
    type Percept = Percept;

    fn poss(&self, state: &State, action: &Action) -> Result<bool, Error> {
        let here = place(state)?;
        match (action, here) {
            // Safety is a precondition, so no strategy can walk the agent to its death.
            (Action::Enter | Action::Go(_), _) => self
                .destination(here, *action)
                .map_or(Ok(false), |cell| is_known_safe(state, cell)),
            (Action::Shoot(_), Some(_)) => state.knows(has("arrow")),
            (Action::Grab, Some(Cell { x, y })) => state.knows(gold(x, y)),
            (Action::Leave, Some(ENTRANCE)) => Ok(true),
            _ => Ok(false),
        }
    }

    fn state_update(&self, state: &mut State, action: &Action) -> Result<(), Error> {
        let here = place(state)?;
        let left = here.map(|Cell { x, y }| at(x, y));
        if let Some(Cell { x, y }) = self.destination(here, *action) {
            return state.update([at(x, y)], left);
        }
        match action {
            Action::Shoot(_) => {
                state.update([], [has("arrow")])?;
                // Only the scream will tell.
                state.cancel(dead())
            }
            Action::Grab => state.update([has("gold")], here.map(|Cell { x, y }| gold(x, y))),
            Action::Leave => state.update([], left),
            Action::Enter | Action::Go(_) => Ok(()),
        }
    }

    fn sense(&self, state: &mut State, action: &Action, percept: &Percept) -> Result<(), Error> {
        let Some(here) = place(state)? else {
            return Ok(());
        };
        let wumpus_in = |Cell { x, y }| wumpus(x, y);
        match (*action, *percept) {
            (
                _,
                Percept::Cell {
                    breeze,
                    stench,
                    glitter,
                },
            ) => {
                // Nothing in the cave moves, so a second visit tells nothing new.
                if state.knows(visited(here.x, here.y))? {
                    return Ok(());
                }
                state.update([visited(here.x, here.y)], [])?;
                let around = || self.0.neighbours(here);
                state.observe(around().map(|Cell { x, y }| pit(x, y)), breeze)?;
                state.observe(around().chain([here]).map(wumpus_in), stench)?;
                state.observe([gold(here.x, here.y)], glitter)
            }
            (Action::Shoot(direction), Percept::Shot { scream }) => {
                state.observe(self.0.line(here, direction).map(wumpus_in), scream)?;
                state.observe([dead()], scream)
            }
            _ => Ok(()),
        }
    }
}
