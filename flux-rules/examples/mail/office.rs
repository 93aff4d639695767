//! The office as it really is: one seeded day of requests and slips.

use std::convert::Infallible;

use flux_rules::Environment;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::model::{Accident, Action, BAGS, Bag, Parcel, Percept, ROOMS, Room};

pub const PARCELS: u8 = 6;
/// One in so many collections and hand-overs goes wrong.
const SLIP: u8 = 6;

/// One action, with what the robot cannot see of it.
pub struct Record {
    pub minute: u32,
    pub action: Action,
    pub percept: Percept,
    pub accident: Option<Accident>,
}

pub struct Office {
    random: ChaCha8Rng,
    minute: u32,
    robot: Room,
    /// The requests still to come and their minutes, the next one last.
    coming: Vec<(u32, Parcel)>,
    waiting: Vec<Parcel>,
    bags: [Option<Parcel>; BAGS.len()],
    pub delivered: Vec<Parcel>,
    pub log: Vec<Record>,
}

impl Office {
    pub fn new(seed: u64) -> Self {
        let mut office = Self {
            random: ChaCha8Rng::seed_from_u64(seed),
            minute: 0,
            robot: 1,
            coming: Vec::new(),
            waiting: Vec::new(),
            bags: Default::default(),
            delivered: Vec::new(),
            log: Vec::new(),
        };
        let mut minute = 0;
        for number in 1..=PARCELS {
            let from = 1 + office.below(ROOMS);
            let to = 1 + (from + office.below(ROOMS - 1)) % ROOMS;
            office.coming.push((minute, Parcel { number, from, to }));
            minute += u32::from(office.below(12));
        }
        office.coming.reverse();
        office
    }

    /// Whether it still takes requests.
    pub fn is_open(&self) -> bool {
        !self.coming.is_empty()
    }

    fn below(&mut self, n: u8) -> u8 {
        self.random.next_u32().to_le_bytes()[0] % n
    }

    fn bag(&mut self, bag: Bag) -> &mut Option<Parcel> {
        &mut self.bags[usize::from(bag - 1)]
    }

    fn collect(&mut self, parcel: Parcel, meant: Bag) -> (Percept, Option<Accident>) {
        if self.robot != parcel.from || !self.waiting.contains(&parcel) || self.bag(meant).is_some()
        {
            return (Percept::Refused, None);
        }
        let other = BAGS[usize::from(meant + self.below(2)) % BAGS.len()];
        let is_wrong = self.below(SLIP) == 0 && self.bag(other).is_none();
        *self.bag(if is_wrong { other } else { meant }) = Some(parcel);
        self.waiting.retain(|other| *other != parcel);
        (Percept::Done, is_wrong.then_some(Accident::WrongBag(other)))
    }

    fn hand_over(&mut self, parcel: Parcel, bag: Bag) -> (Percept, Option<Accident>) {
        if self.robot != parcel.to || *self.bag(bag) != Some(parcel) {
            return (Percept::Refused, None);
        }
        if self.below(SLIP) == 0 {
            return (Percept::Done, Some(Accident::NotHandedOver));
        }
        *self.bag(bag) = None;
        self.delivered.push(parcel);
        (Percept::Done, None)
    }
}

impl Environment for Office {
    type Action = Action;
    type Percept = Percept;
    type Error = Infallible;

    fn perform(&mut self, &action: &Action) -> Result<Percept, Infallible> {
        let (minute, before) = (self.minute, self.robot);
        let (percept, accident) = match action {
            Action::Go(_, to) => {
                self.robot = to;
                (Percept::Done, None)
            }
            Action::Collect(parcel, bag) => self.collect(parcel, bag),
            Action::HandOver(parcel, bag) => self.hand_over(parcel, bag),
            Action::CheckBags => (Percept::Bags(self.bags), None),
            Action::Wait | Action::Request(_) => (Percept::Done, None),
        };
        self.minute += u32::from(before.abs_diff(self.robot).max(1));
        self.log.push(Record {
            minute,
            action,
            percept,
            accident,
        });
        Ok(percept)
    }

    fn exogenous_actions(&mut self) -> Vec<Action> {
        let mut requests = Vec::new();
        while let Some((_, parcel)) = self.coming.pop_if(|(minute, _)| *minute <= self.minute) {
            self.waiting.push(parcel);
            requests.push(Action::Request(parcel));
            self.log.push(Record {
                minute: self.minute,
                action: Action::Request(parcel),
                percept: Percept::Done,
                accident: None,
            });
        }
        requests
    }
}
