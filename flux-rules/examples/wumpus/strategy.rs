//! The hunt. It learns of the cave only by asking the state.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, VecDeque};

use flux_rules::{Error, Execute, State};

use crate::domain::{Action, gold, has, is_known_safe, pit, place, visited};
use crate::grid::{Cell, Direction, ENTRANCE, Grid};

/// Explores the cells known to be safe until it has the gold or none is left, and then leaves.
///
/// When only the Wumpus may be in the way, it shoots into that cell. Hit or miss, it is then safe.
pub fn hunt<A: Execute<Action = Action>>(agent: &mut A, grid: Grid) -> Result<(), A::Error> {
    agent.execute(Action::Enter)?;
    loop {
        let plan = next_actions(agent.state(), grid)?;
        if plan.is_empty() {
            return Ok(());
        }
        for action in plan {
            agent.execute(action)?;
        }
    }
}

fn next_actions(state: &State, grid: Grid) -> Result<Vec<Action>, Error> {
    let Some(here) = place(state)? else {
        return Ok(Vec::new());
    };
    if state.knows(gold(here.x, here.y))? {
        return Ok(vec![Action::Grab]);
    }
    if !state.knows(has("gold"))? {
        let is_new = |Cell { x, y }| state.knows_not(visited(x, y));
        let is_worth_a_visit = |cell| Ok(is_new(cell)? && is_known_safe(state, cell)?);
        if let Some(plan) = route(state, grid, here, is_worth_a_visit, Action::Go)? {
            return Ok(plan);
        }
        let is_worth_a_shot = |cell| Ok(is_new(cell)? && state.knows_not(pit(cell.x, cell.y))?);
        if state.knows(has("arrow"))?
            && let Some(plan) = route(state, grid, here, is_worth_a_shot, Action::Shoot)?
        {
            return Ok(plan);
        }
    }
    if here == ENTRANCE {
        return Ok(vec![Action::Leave]);
    }
    let way_out = route(state, grid, here, |cell| Ok(cell == ENTRANCE), Action::Go)?;
    Ok(way_out.unwrap_or_default())
}

/// The shortest way through visited cells to one next to a target, then `last` towards the target.
fn route(
    state: &State,
    grid: Grid,
    start: Cell,
    is_target: impl Fn(Cell) -> Result<bool, Error>,
    last: fn(Direction) -> Action,
) -> Result<Option<Vec<Action>>, Error> {
    let mut reached_by = BTreeMap::from([(start, None)]);
    let mut queue = VecDeque::from([start]);
    while let Some(from) = queue.pop_front() {
        for (direction, cell) in grid.exits(from) {
            let Entry::Vacant(entry) = reached_by.entry(cell) else {
                continue;
            };
            entry.insert(Some((from, direction)));
            if is_target(cell)? {
                let steps = std::iter::successors(reached_by[&from], |(from, _)| reached_by[from]);
                let mut plan: Vec<_> = steps.map(|(_, direction)| Action::Go(direction)).collect();
                plan.reverse();
                plan.push(last(direction));
                return Ok(Some(plan));
            }
            if state.knows(visited(cell.x, cell.y))? {
                queue.push_back(cell);
            }
        }
    }
    Ok(None)
}
