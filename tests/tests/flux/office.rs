//! The paper's cleaning robot, with finite-domain arguments wherever the paper has them.

use flux_rules::fd::Formula;
use flux_rules::{Any, Domain, Error, State, Term, fd, fluents};

fluents! {
    pub at(x, y);
    pub facing(direction);
    pub cleaned(x, y);
    pub occupied(x, y);
}

/// Home, and the hallway.
const FREE: [(i64, i64); 12] = [
    (1, 1),
    (2, 1),
    (1, 2),
    (2, 2),
    (3, 2),
    (4, 2),
    (4, 3),
    (4, 4),
    (1, 5),
    (2, 5),
    (3, 5),
    (4, 5),
];

#[derive(Clone, Copy, Debug)]
pub enum Action {
    Clean,
    Turn,
    Go,
    SenseLoc,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Percept {
    Nothing,
    Light(bool),
    Location(i64, i64),
}

#[derive(Clone, Debug)]
pub struct Office;

impl Domain for Office {
    type Action = Action;
    type Percept = Percept;

    fn poss(&self, state: &State, action: &Action) -> Result<bool, Error> {
        let Action::Go = action else {
            return Ok(true);
        };
        let ([x, y], d) = (place(state)?, direction(state)?);
        state.knows_that(fd!(d == 1 && y < 5
            || d == 2 && x < 5
            || d == 3 && y > 1
            || d == 4 && x > 1))
    }

    fn state_update(&self, state: &mut State, action: &Action) -> Result<(), Error> {
        let ([x, y], d) = (place(state)?, direction(state)?);
        match action {
            Action::Clean => state.update([cleaned(x, y)], []),
            Action::Turn => {
                let d1 = state.variable(1..=4)?;
                state.post(fd!(d < 4 && d1 == d + 1 || d == 4 && d1 == 1))?;
                state.update([facing(d1)], [facing(d)])
            }
            Action::Go => {
                let (x1, y1) = (state.variable(..)?, state.variable(..)?);
                state.post(adjacent([&x, &y], &d, [&x1, &y1]))?;
                state.update([at(x1, y1)], [at(x, y)])
            }
            Action::SenseLoc => Ok(()),
        }
    }

    fn sense(&self, state: &mut State, _: &Action, percept: &Percept) -> Result<(), Error> {
        match *percept {
            Percept::Nothing => Ok(()),
            Percept::Light(seen) => {
                let [x, y] = place(state)?;
                light(state, x, y, seen)
            }
            Percept::Location(x, y) => state.holds(at(x, y)),
        }
    }
}

fn place(state: &State) -> Result<[Term; 2], Error> {
    Ok(state.find(at)?.expect("the robot is somewhere"))
}

fn direction(state: &State) -> Result<Term, Error> {
    let [d] = state.find(facing)?.expect("the robot faces some way");
    Ok(d)
}

pub fn adjacent([x, y]: [&Term; 2], d: &Term, [x1, y1]: [&Term; 2]) -> Formula {
    fd!(x in 1..=5, y in 1..=5, x1 in 1..=5, y1 in 1..=5, d in 1..=4,
        d == 1 && x1 == x && y1 == y + 1
            || d == 2 && x1 == x + 1 && y1 == y
            || d == 3 && x1 == x && y1 == y - 1
            || d == 4 && x1 == x - 1 && y1 == y)
}

/// There is light at `(x, y)` just if a cell next to it is occupied.
pub fn light(
    state: &mut State,
    x: impl Into<Term>,
    y: impl Into<Term>,
    seen: bool,
) -> Result<(), Error> {
    let (x, y) = (x.into(), y.into());
    let mut shifted = |from: &Term, by: i64| {
        let to = state.variable(..)?;
        state.post(fd!(to == from + by)).map(|()| to)
    };
    let around = [
        occupied(shifted(&x, 1)?, &y),
        occupied(&x, shifted(&y, 1)?),
        occupied(shifted(&x, -1)?, &y),
        occupied(&x, shifted(&y, -1)?),
    ];
    state.observe(around, seen)
}

/// The robot is in one place and faces one way, and nobody is outside the walls.
pub fn consistent(state: &mut State, (x, y): (i64, i64), d: impl Into<Term>) -> Result<(), Error> {
    state.holds_only(at(x, y), at(Any, Any))?;
    state.holds_only(facing(d), facing(Any))?;
    for wall in [0, 6] {
        state.not_holds_all(occupied(Any, wall))?;
        state.not_holds_all(occupied(wall, Any))?;
    }
    Ok(())
}

fn on_the_floor(cell: (i64, i64)) -> Result<State, Error> {
    let mut state = State::new();
    consistent(&mut state, cell, 1)?;
    for (x, y) in FREE {
        state.not_holds(occupied(x, y))?;
    }
    Ok(state)
}

/// The robot is at home and faces north.
pub fn init() -> Result<State, Error> {
    on_the_floor((1, 1))
}

/// The robot has cleaned its way north to `(1, 3)`, and has seen light only there.
pub fn zeta() -> Result<State, Error> {
    let mut state = on_the_floor((1, 3))?;
    for y in 1..=3 {
        state.holds(cleaned(1, y))?;
    }
    light(&mut state, 1, 2, false)?;
    light(&mut state, 1, 3, true)?;
    Ok(state)
}
