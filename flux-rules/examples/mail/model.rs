//! What the robot's actions do, how they can fail, and what they cost.

use std::fmt;

use flux_rules::accident::Accidents;
use flux_rules::plan::Planning;
use flux_rules::{Any, Domain, Error, Fluent, Rules, State, fluents};

/// The rooms lie along a corridor.
pub const ROOMS: u8 = 6;
/// Each has room for one parcel.
pub const BAGS: [Bag; 3] = [1, 2, 3];

pub type Room = u8;
pub type Bag = u8;

fluents! {
    pub at(room);
    pub waiting(parcel, from, to);
    pub in_bag(parcel, from, to, bag);
    /// The latest action came to nothing, and the person in the room said so.
    refused();
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Parcel {
    pub number: u8,
    pub from: Room,
    pub to: Room,
}

impl Parcel {
    fn waiting(self) -> Fluent {
        waiting(self.number, self.from, self.to)
    }

    fn in_bag(self, bag: Bag) -> Fluent {
        in_bag(self.number, self.from, self.to, bag)
    }
}

impl fmt::Display for Parcel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "parcel {}", self.number)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Go(Room, Room),
    Collect(Parcel, Bag),
    HandOver(Parcel, Bag),
    CheckBags,
    Wait,
    /// Exogenous: someone has a parcel to send.
    Request(Parcel),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Percept {
    Done,
    /// The bag has no room, or does not have that parcel.
    Refused,
    Bags([Option<Parcel>; BAGS.len()]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accident {
    /// The sender put the parcel in this bag instead.
    WrongBag(Bag),
    /// The parcel stayed in its bag.
    NotHandedOver,
}

/// In room 1 with empty bags, and nothing to do.
pub fn morning<R: Rules<Context: Default>>() -> Result<State<R>, Error> {
    let mut state = State::default();
    state.holds_only(at(1), at(Any))?;
    state.not_holds_all(waiting(Any, Any, Any))?;
    state.not_holds_all(in_bag(Any, Any, Any, Any))?;
    state.not_holds(refused())?;
    Ok(state)
}

pub fn is_empty<R: Rules>(state: &State<R>, bag: Bag) -> Result<bool, Error> {
    Ok(state.instances(in_bag(Any, Any, Any, bag))?.is_empty())
}

pub struct Mail;

impl<R: Rules> Domain<R> for Mail {
    type Action = Action;
    type Percept = Percept;

    fn poss(&self, state: &State<R>, action: &Action) -> Result<bool, Error> {
        Ok(match *action {
            Action::Go(from, to) => state.knows(at(from))? && (1..=ROOMS).contains(&to),
            Action::Collect(parcel, bag) => {
                state.knows(at(parcel.from))?
                    && state.knows(parcel.waiting())?
                    && is_empty(state, bag)?
            }
            Action::HandOver(parcel, bag) => {
                state.knows(at(parcel.to))? && state.knows(parcel.in_bag(bag))?
            }
            Action::CheckBags | Action::Wait => true,
            Action::Request(_) => false,
        })
    }

    fn state_update(&self, state: &mut State<R>, action: &Action) -> Result<(), Error> {
        match *action {
            Action::Go(from, to) => state.update([at(to)], [at(from)]),
            Action::Collect(parcel, bag) => {
                state.update([parcel.in_bag(bag)], [parcel.waiting(), refused()])
            }
            Action::HandOver(parcel, bag) => state.update([], [parcel.in_bag(bag), refused()]),
            Action::CheckBags | Action::Wait => Ok(()),
            Action::Request(parcel) => state.update([parcel.waiting()], []),
        }
    }

    fn sense(&self, state: &mut State<R>, action: &Action, percept: &Percept) -> Result<(), Error> {
        match (action, percept) {
            (Action::Collect(..) | Action::HandOver(..), _) => {
                state.observe([refused()], *percept == Percept::Refused)
            }
            (_, Percept::Bags(contents)) => {
                BAGS.iter().zip(contents).try_for_each(|(&bag, seen)| {
                    let anything = in_bag(Any, Any, Any, bag);
                    match seen {
                        Some(parcel) => state.holds_only(parcel.in_bag(bag), anything),
                        None => state.not_holds_all(anything),
                    }
                })
            }
            _ => Ok(()),
        }
    }
}

impl<R: Rules> Accidents<R> for Mail {
    type Accident = Accident;

    fn accidents(&self, state: &State<R>, action: &Action) -> Result<Vec<Accident>, Error> {
        let mut accidents = Vec::new();
        match *action {
            Action::Collect(_, meant) => {
                for bag in BAGS {
                    if bag != meant && is_empty(state, bag)? {
                        accidents.push(Accident::WrongBag(bag));
                    }
                }
            }
            Action::HandOver(..) => accidents.push(Accident::NotHandedOver),
            _ => {}
        }
        Ok(accidents)
    }

    fn accident_update(
        &self,
        state: &mut State<R>,
        action: &Action,
        accident: &Accident,
    ) -> Result<(), Error> {
        match (*action, *accident) {
            (Action::Collect(parcel, _), Accident::WrongBag(bag)) => {
                self.state_update(state, &Action::Collect(parcel, bag))
            }
            _ => state.update([], [refused()]),
        }
    }

    fn impossible_update(&self, state: &mut State<R>, _: &Action) -> Result<(), Error> {
        state.update([refused()], [])
    }
}

impl<R: Rules> Planning<R> for Mail {
    /// A round is planned as if nothing goes wrong, and checks no bags.
    fn percepts(&self, _: &Action) -> Vec<Percept> {
        vec![Percept::Done]
    }

    fn cost(&self, action: &Action) -> u32 {
        match *action {
            Action::Go(from, to) => from.abs_diff(to).into(),
            _ => 1,
        }
    }
}
