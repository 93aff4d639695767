//! Kinds of history. Each plays a hidden world, so what it observes is possible.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::Formula::{All, Any, Holds};
use crate::{Effect, Formula, Step};

/// What a history is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A guard walks a ring of 16 rooms. A switch toggles its lamp if the room's fuse is whole, and a
    /// draught through an open window slams the next one shut. Others open windows and change fuses.
    Patrol,
    /// A robot at an unknown one of 40 places in a corridor moves, and sometimes sees whether it is at
    /// a door. Now and then it is carried off.
    Corridor,
    /// Random conditional effects on 8 fluents, of which hardly any is observed.
    Circuit,
    /// A field of 100 cells with hidden mines. Sensors count those nearby, and nothing changes.
    Survey,
    /// Every kind of step on 60 fluents, each on a few that are near each other. Some assertions are
    /// false.
    Mixed,
}

impl Kind {
    /// Every kind.
    pub const ALL: [Self; 5] = [
        Self::Patrol,
        Self::Corridor,
        Self::Circuit,
        Self::Survey,
        Self::Mixed,
    ];

    fn fluents(self) -> u32 {
        match self {
            Self::Patrol => 3 * ROOMS,
            Self::Corridor => PLACES,
            Self::Circuit => 8,
            Self::Survey => SIDE * SIDE,
            Self::Mixed => 60,
        }
    }
}

const ROOMS: u32 = 16;
const PLACES: u32 = 40;
const SIDE: u32 = 10;

/// An endless history. Each item is one action, with what is observed and asked after it.
pub struct History {
    kind: Kind,
    rng: ChaCha8Rng,
    world: Vec<bool>,
    actions: u32,
    steps: Vec<Step>,
}

impl Iterator for History {
    type Item = Vec<Step>;

    fn next(&mut self) -> Option<Vec<Step>> {
        match self.kind {
            Kind::Patrol => self.patrol(),
            Kind::Corridor => self.corridor(),
            Kind::Circuit => self.circuit(),
            Kind::Survey => self.survey(),
            Kind::Mixed => self.mixed(),
        }
        self.actions += 1;
        Some(std::mem::take(&mut self.steps))
    }
}

fn effect(condition: Formula, values: &[(u32, bool)]) -> Effect {
    Effect {
        condition,
        values: values.to_vec(),
    }
}

impl History {
    /// The history of that kind and seed.
    #[must_use]
    pub fn new(kind: Kind, seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let odds = if kind == Kind::Survey { 5 } else { 2 };
        let world = (0..kind.fluents())
            .map(|_| rng.next_u32() % odds == 0)
            .collect();
        Self {
            kind,
            rng,
            world,
            actions: 0,
            steps: Vec::new(),
        }
    }

    fn below(&mut self, bound: u32) -> u32 {
        self.rng.next_u32() % bound
    }

    fn one_in(&mut self, times: u32) -> bool {
        self.below(times) == 0
    }

    fn is_true(&self, formula: &Formula) -> bool {
        match formula {
            Holds(f) => self.world[*f as usize],
            Formula::Not(p) => !self.is_true(p),
            All(parts) => parts.iter().all(|p| self.is_true(p)),
            Any(parts) => parts.iter().any(|p| self.is_true(p)),
        }
    }

    fn observe(&mut self, p: Formula) {
        self.steps
            .push(Step::Assert(if self.is_true(&p) { p } else { !p }));
    }

    fn count(&mut self, fluents: Vec<u32>) {
        let n = fluents.iter().filter(|f| self.world[**f as usize]).count();
        self.steps.push(Step::Exactly(n, fluents));
    }

    fn act(&mut self, effects: Vec<Effect>) {
        let active = effects
            .iter()
            .filter(|effect| self.is_true(&effect.condition));
        let mut values: Vec<_> = active.flat_map(|effect| &effect.values).collect();
        values.sort_by_key(|(_, value)| value);
        for (f, value) in values {
            self.world[*f as usize] = *value;
        }
        self.steps.push(Step::Act(effects));
    }

    fn disturb(&mut self, f: u32) {
        self.world[f as usize] = self.one_in(2);
        self.steps.push(Step::Cancel(f));
    }

    fn ask(&mut self, p: Formula) {
        self.steps.push(Step::Ask(p));
    }

    fn patrol(&mut self) {
        let (room, next) = (self.actions % ROOMS, (self.actions + 1) % ROOMS);
        let (lamp, fuse, window) = (room, ROOMS + room / 2, 2 * ROOMS + room);
        self.act(vec![
            effect(All(vec![Holds(fuse), Holds(lamp)]), &[(lamp, false)]),
            effect(All(vec![Holds(fuse), !Holds(lamp)]), &[(lamp, true)]),
            effect(Holds(window), &[(2 * ROOMS + next, false)]),
        ]);
        match self.below(12) {
            0 => self.observe(Holds(lamp)),
            1 => self.observe(Any(vec![Holds(lamp), Holds(next)])),
            2 => self.observe(Holds(window)),
            3 => self.disturb(fuse),
            4 | 5 => self.disturb(window),
            _ => {}
        }
        self.ask(Holds(next));
        self.ask(Holds(fuse));
    }

    fn corridor(&mut self) {
        if self.actions.is_multiple_of(50) {
            (0..PLACES).for_each(|place| self.disturb(place));
            let place = self.below(PLACES);
            self.world = (0..PLACES).map(|other| other == place).collect();
            self.count((0..PLACES).collect());
        }
        let is_forward = self.one_in(2);
        let moves = (1..PLACES).map(|n| if is_forward { (n - 1, n) } else { (n, n - 1) });
        self.act(
            moves
                .map(|(from, to)| effect(Holds(from), &[(from, false), (to, true)]))
                .collect(),
        );
        if self.one_in(4) {
            self.observe(Any((0..PLACES)
                .filter(|n| n * n % 7 < 2)
                .map(Holds)
                .collect()));
        }
        let place = self.below(PLACES);
        self.ask(Holds(place));
        self.ask(Any(vec![Holds(0), Holds(PLACES - 1)]));
    }

    /// A literal on one of the six fluents from `near` on.
    fn literal(&mut self, near: u32) -> Formula {
        let f = Holds(self.nearby(near));
        if self.one_in(2) { f } else { !f }
    }

    fn nearby(&mut self, near: u32) -> u32 {
        (near + self.below(6)) % self.kind.fluents()
    }

    fn literals(&mut self, near: u32, most: u32) -> Vec<Formula> {
        (0..=self.below(most)).map(|_| self.literal(near)).collect()
    }

    fn random_action(&mut self, near: u32) {
        let effects = (0..=self.below(2)).map(|_| {
            let condition = All(self.literals(near, 2));
            effect(condition, &[(self.nearby(near), self.one_in(2))])
        });
        let effects = effects.collect();
        self.act(effects);
    }

    fn circuit(&mut self) {
        let near = self.below(8);
        self.random_action(near);
        match self.below(16) {
            0 => self.observe(Holds(near)),
            1..=4 => self.disturb(near),
            _ => {}
        }
        self.ask(Holds(near));
    }

    fn survey(&mut self) {
        let (x, y) = (self.below(SIDE - 1), self.below(SIDE - 1));
        let square = [0, 1, SIDE, SIDE + 1].map(|offset| y * SIDE + x + offset);
        self.count(square.to_vec());
        for cell in square {
            self.ask(Holds(cell));
        }
    }

    fn mixed(&mut self) {
        let near = self.below(self.kind.fluents());
        self.random_action(near);
        let formula = Any(vec![
            All(self.literals(near, 2)),
            self.literal(near),
            self.literal(near),
        ]);
        match self.below(10) {
            0 | 1 => self.observe(formula),
            2 => {
                let fluents = (0..4).map(|_| self.nearby(near)).collect();
                self.count(fluents);
            }
            // If it is possible, the hidden world is left behind, and more assertions are refused.
            3 if self.one_in(4) => self.steps.push(Step::Assert(!formula)),
            4 | 5 => self.disturb(near),
            _ => self.ask(formula),
        }
        let literal = self.literal(near);
        self.ask(literal);
    }
}
