//! The robot's model of the world: fluents, initial knowledge, preconditions and effects.

use flux_rules::{Any, Domain, Error, Rules, State, fluents};

use crate::{Action, Cell, Direction, Percept, Pose, Size, Status};

fluents! {
    /// The robot is in this cell.
    at(x, y);
    /// The robot looks this way, from 1 for north to 4 for west.
    pub facing(direction);
    /// This cell's waste bin has been emptied.
    pub cleaned(x, y);
    /// Somebody is in this office.
    pub occupied(x, y);
}

/// The axioms for a floor, of which they know only the size.
#[derive(Clone, Copy, Debug)]
pub struct Cleaning {
    pub size: Size,
}

impl Cleaning {
    /// Tells `state` what the robot knows before its first action.
    pub fn init(
        self,
        state: &mut State<impl Rules>,
        hallways: impl IntoIterator<Item = Cell>,
    ) -> Result<(), Error> {
        let home = Pose::START.at;
        state.annotate("initial knowledge: home");
        state.holds_only(at(home.x, home.y), at(Any, Any))?;
        state.holds_only(facing(Pose::START.facing.number()), facing(Any))?;
        state.not_holds(occupied(home.x, home.y))?;

        state.annotate("initial knowledge: outside the walls");
        state.not_holds_all(occupied(Any, 0))?;
        state.not_holds_all(occupied(Any, self.size.height() + 1))?;
        state.not_holds_all(occupied(0, Any))?;
        state.not_holds_all(occupied(self.size.width() + 1, Any))?;

        state.annotate("initial knowledge: hallway");
        let mut hallways = hallways.into_iter().filter(|&cell| cell != home);
        hallways.try_for_each(|Cell { x, y }| state.not_holds(occupied(x, y)))
    }

    /// The robot's cell and the one that it faces, if both are known and on the floor.
    fn way_ahead(self, state: &State<impl Rules>) -> Result<Option<(Cell, Cell)>, Error> {
        let (Some(here), Some(direction)) = (position(state)?, heading(state)?) else {
            return Ok(None);
        };
        Ok(self.size.adjacent(here, direction).map(|next| (here, next)))
    }
}

impl<R: Rules> Domain<R> for Cleaning {
    type Action = Action;
    type Percept = Percept;

    fn poss(&self, state: &State<R>, action: &Action) -> Result<bool, Error> {
        match action {
            Action::Clean | Action::Turn => Ok(true),
            Action::Go => Ok(self.way_ahead(state)?.is_some()),
        }
    }

    /// The robot always knows its pose. If it did not, it would give up what an action may change.
    fn state_update(&self, state: &mut State<R>, action: &Action) -> Result<(), Error> {
        match action {
            Action::Clean => match position(state)? {
                Some(Cell { x, y }) => state.update([cleaned(x, y)], []),
                None => state.cancel(cleaned(Any, Any)),
            },
            Action::Turn => match heading(state)? {
                Some(old) => {
                    let new = old.clockwise();
                    state.update([facing(new.number())], [facing(old.number())])
                }
                None => state.cancel(facing(Any)),
            },
            Action::Go => match self.way_ahead(state)? {
                Some((old, new)) => state.update([at(new.x, new.y)], [at(old.x, old.y)]),
                None => state.cancel(at(Any, Any)),
            },
        }
    }

    fn sense(&self, state: &mut State<R>, _: &Action, percept: &Percept) -> Result<(), Error> {
        let lit = match percept {
            Percept::Nothing => return Ok(()),
            Percept::Dark => false,
            Percept::Light => true,
        };
        position(state)?.map_or(Ok(()), |here| light(state, here, lit))
    }
}

/// There is light in a cell just when an office next to it is occupied.
pub fn light(state: &mut State<impl Rules>, cell: Cell, lit: bool) -> Result<(), Error> {
    let around = Direction::ALL.map(|side| cell.towards(side));
    let mut offices = around.into_iter().map(|Cell { x, y }| occupied(x, y));
    if lit {
        state.or_holds(offices)
    } else {
        offices.try_for_each(|office| state.not_holds(office))
    }
}

/// The robot's cell, if it is known.
pub fn position(state: &State<impl Rules>) -> Result<Option<Cell>, Error> {
    Ok(state.knows_val(at)?.map(|[x, y]| Cell { x, y }))
}

fn heading(state: &State<impl Rules>) -> Result<Option<Direction>, Error> {
    let number = state.knows_val(facing)?;
    Ok(number.and_then(|[number]| Direction::from_number(number)))
}

/// What is known of a cell.
pub fn status(state: &State<impl Rules>, Cell { x, y }: Cell) -> Result<Status, Error> {
    Ok(if state.knows(cleaned(x, y))? {
        Status::Cleaned
    } else if state.knows(occupied(x, y))? {
        Status::Occupied
    } else if state.knows_not(occupied(x, y))? {
        Status::Free
    } else {
        Status::Unknown
    })
}
