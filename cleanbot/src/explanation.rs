//! Why the robot knows what it does of a cell.
//!
//! A trace of a whole run is far larger than its store. So the percepts near the cell are told
//! again to a new state that records a trace, and the kernel derives the answer there.

use flux_rules::{Error, State};

use crate::domain::{self, Cleaning, occupied};
use crate::{Action, Cell, Direction, Floor, Outcome, Pose, Room};

/// How far off a percept can matter: light next to the cell, another candidate for that light,
/// and darkness next to the candidate.
const REACH: u16 = 3;

/// What lies behind the status of a cell.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// The number of the action that cleaned it, from 1.
    pub cleaned_by: Option<usize>,
    /// The kernel's account of its being occupied, or not being so. `None` if neither is known.
    pub occupancy: Option<flux_rules::Explanation>,
    /// The light sensed next to it.
    pub lights: Vec<Light>,
}

/// Light that the robot sensed.
#[derive(Clone, Debug)]
pub struct Light {
    /// Where it was sensed.
    pub at: Cell,
    /// The offices that it may come from, for all the robot knows in the end.
    pub sources: Vec<Cell>,
}

/// Explains a cell of `floor` after the run that had this outcome.
pub fn explain(floor: &Floor, outcome: &Outcome, cell: Cell) -> Result<Explanation, Error> {
    let is_near = |other: &Cell| cell.distance(*other) <= REACH;
    let mut state = State::new();
    state.start_trace();
    let size = floor.size();
    Cleaning { size }.init(&mut state, floor.cells(Room::Hallway).filter(is_near))?;

    let (mut cleaned_by, mut sensed, mut lit_neighbours) = (None, Vec::new(), Vec::new());
    let mut pose = Pose::START;
    for (number, &action) in (1..).zip(&outcome.actions) {
        pose = pose.after(action);
        let here = pose.at;
        if action == Action::Clean && here == cell {
            cleaned_by = Some(number);
        } else if action == Action::Go && is_near(&here) && !sensed.contains(&here) {
            let lit = floor.has_light(here);
            let percept = if lit { "light" } else { "no light" };
            state.annotate(format_args!("action {number}: {percept} at {here}"));
            domain::light(&mut state, here, lit)?;
            sensed.push(here);
            if lit && cell.distance(here) == 1 {
                lit_neighbours.push(here);
            }
        }
    }
    let lights = lit_neighbours.into_iter().map(|at| light(&state, at));
    Ok(Explanation {
        cleaned_by,
        occupancy: state.why(occupied(cell.x, cell.y))?,
        lights: lights.collect::<Result<_, _>>()?,
    })
}

fn light(state: &State, at: Cell) -> Result<Light, Error> {
    let mut sources = Vec::new();
    for office in Direction::ALL.map(|side| at.towards(side)) {
        if !state.knows_not(occupied(office.x, office.y))? {
            sources.push(office);
        }
    }
    Ok(Light { at, sources })
}
