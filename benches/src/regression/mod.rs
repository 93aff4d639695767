//! The cleanbot on a reasoner that regresses: the baseline of the paper's comparison with GOLOG.
//!
//! Knowledge is the prime implicates of the initial situation. A question, or what the sensor
//! reads, is regressed through all actions so far, and then tested against those or added to them.

mod formula;
mod situation;

use cleanbot::{Action, Cell, Direction, Floor, Pose, Room};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use formula::{Fluent, Formula, Implicates};
use situation::Regression;

/// A square floor on which only home and its two neighbours are known to be free. One in twenty
/// of the other cells is occupied.
///
/// # Errors
/// If no floor has that side.
pub fn floor(side: u16, seed: u64) -> anyhow::Result<Floor> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut text = String::new();
    for y in (1..=side).rev() {
        text.extend((1..=side).map(|x| match x + y {
            ..=3 => '+',
            _ if random.next_u32() % 20 == 0 => 'X',
            _ => '.',
        }));
        text.push('\n');
    }
    Ok(text.parse()?)
}

/// Runs the cleanbot's strategy and returns its actions. `acted` is called after each.
pub fn run(floor: &Floor, acted: &mut dyn FnMut()) -> Vec<Action> {
    let mut initially = Implicates::default();
    let mut know = |fluent, truth| initially.add(&Formula::Atom(fluent), truth);
    for cell in floor.size().cells() {
        know(Fluent::At(cell), cell == Pose::START.at);
    }
    for direction in Direction::ALL {
        know(Fluent::facing(direction), direction == Pose::START.facing);
    }
    for cell in floor.cells(Room::Hallway).chain([Cell::HOME]) {
        know(Fluent::Occupied(cell), false);
    }
    let mut robot = Robot {
        floor,
        body: Pose::START,
        history: Vec::new(),
        initially,
        acted,
    };
    robot.explore();
    robot.history
}

struct Robot<'a> {
    /// The floor and the body are the world, which only [`Self::execute`] sees.
    floor: &'a Floor,
    body: Pose,
    history: Vec<Action>,
    initially: Implicates,
    acted: &'a mut dyn FnMut(),
}

impl Robot<'_> {
    fn explore(&mut self) {
        self.execute(Action::Clean);
        for direction in Direction::ALL {
            if self.is_worth_going(direction) {
                self.turn_to_go(direction);
                self.explore();
                self.turn_to_go(direction.reverse());
            }
        }
    }

    fn is_worth_going(&self, direction: Direction) -> bool {
        let (size, mut question) = (self.floor.size(), self.question());
        let here = size
            .cells()
            .find(|&cell| question.knows(Fluent::At(cell), true));
        here.and_then(|here| size.adjacent(here, direction))
            .is_some_and(|next| {
                !question.knows(Fluent::Cleaned(next), true)
                    && question.knows(Fluent::Occupied(next), false)
            })
    }

    fn turn_to_go(&mut self, direction: Direction) {
        while !self.question().knows(Fluent::facing(direction), true) {
            self.execute(Action::Turn);
        }
        self.execute(Action::Go);
    }

    fn question(&self) -> Regression<'_> {
        Regression::new(self.floor.size(), &self.history, &self.initially)
    }

    fn execute(&mut self, action: Action) {
        self.history.push(action);
        self.body = self.body.after(action);
        if action == Action::Go {
            let around = Direction::ALL.map(|side| self.floor.room(self.body.at.towards(side)));
            let light = self.question().light();
            self.initially
                .add(&light, around.contains(&Some(Room::Occupied)));
        }
        (self.acted)();
    }
}

#[test]
fn regression_and_flux_take_the_same_actions() {
    let random = (0..20).map(|seed| floor(5, seed).unwrap());
    for floor in random.chain([Floor::paper()]) {
        let expected = cleanbot::run(&floor).unwrap().actions;
        assert_eq!(run(&floor, &mut || ()), expected, "{floor}");
    }
}
