//! Small random problems, and their meaning on explicit sets of worlds.

use std::collections::{BTreeMap, BTreeSet};

use crate::each;
use crate::random::Random;

const ATOMS: usize = 6;

/// A bit for each atom.
pub type World = u8;
pub type Worlds = BTreeSet<World>;

pub enum Formula {
    Is(usize, bool),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

pub struct Action {
    pub precondition: Formula,
    effects: Vec<(Formula, usize, bool)>,
    observed: Vec<usize>,
}

pub struct Model {
    pub actions: Vec<Action>,
    pub goal: Formula,
    pub worlds: Worlds,
    init: String,
}

fn bit(world: World, atom: usize) -> bool {
    world >> atom & 1 == 1
}

impl Formula {
    fn literal(random: &mut Random) -> Self {
        Self::Is(random.below(ATOMS), random.one_in(2))
    }

    fn random(random: &mut Random, conjuncts: usize) -> Self {
        let conjunct = |_| match random.below(5) {
            0 => Self::Any(vec![Self::literal(random), Self::literal(random)]),
            _ => Self::literal(random),
        };
        Self::All((0..conjuncts).map(conjunct).collect())
    }

    pub fn holds(&self, world: World) -> bool {
        match self {
            Self::Is(atom, value) => bit(world, *atom) == *value,
            Self::All(parts) => parts.iter().all(|part| part.holds(world)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(world)),
        }
    }

    pub fn is_known(&self, worlds: &Worlds) -> bool {
        worlds.iter().all(|&world| self.holds(world))
    }

    fn text(&self) -> String {
        match self {
            Self::Is(atom, true) => format!("(p{atom})"),
            Self::Is(atom, false) => format!("(not (p{atom}))"),
            Self::All(parts) => format!("(and {})", each(parts.len(), |n| parts[n].text())),
            Self::Any(parts) => format!("(or {})", each(parts.len(), |n| parts[n].text())),
        }
    }
}

impl Action {
    fn random(random: &mut Random) -> Self {
        let (conjuncts, effects) = (random.below(3), random.below(4));
        let observed = if effects == 0 || random.one_in(4) {
            1 + random.below(4) / 3
        } else {
            0
        };
        let effect = |_| {
            let conjuncts = random.below(4).saturating_sub(1);
            (
                Formula::random(random, conjuncts),
                random.below(ATOMS),
                random.one_in(2),
            )
        };
        Self {
            effects: (0..effects).map(effect).collect(),
            precondition: Formula::random(random, conjuncts),
            observed: (0..observed).map(|_| random.below(ATOMS)).collect(),
        }
    }

    pub fn perform(&self, world: World) -> (World, Vec<bool>) {
        let set = |value| {
            let fired = self
                .effects
                .iter()
                .filter(|effect| effect.2 == value && effect.0.holds(world));
            fired.fold(0, |atoms, effect| atoms | 1 << effect.1)
        };
        let after = world & !set(false) | set(true);
        (
            after,
            self.observed.iter().map(|&atom| bit(after, atom)).collect(),
        )
    }

    pub fn outcomes(&self, worlds: &Worlds) -> BTreeMap<Vec<bool>, Worlds> {
        let mut outcomes = BTreeMap::<_, Worlds>::new();
        for (after, percept) in worlds.iter().map(|&world| self.perform(world)) {
            outcomes.entry(percept).or_default().insert(after);
        }
        outcomes
    }

    fn text(&self, number: usize) -> String {
        let effects = each(self.effects.len(), |n| {
            let (condition, atom, value) = &self.effects[n];
            format!(
                "(when {} {})",
                condition.text(),
                Formula::Is(*atom, *value).text()
            )
        });
        let observed = each(self.observed.len(), |n| format!("(p{})", self.observed[n]));
        let precondition = self.precondition.text();
        format!(
            "(:action a{number} :precondition {precondition} :effect (and {effects}) :observe (and {observed}))\n"
        )
    }
}

impl Model {
    pub fn random(random: &mut Random) -> Self {
        let mut worlds: Worlds = (0..1 << ATOMS).collect();
        let (mut init, open) = (String::new(), 1 + random.below(ATOMS - 1));
        for atom in open..ATOMS {
            let literal = Formula::Is(atom, random.one_in(2));
            worlds.retain(|&world| literal.holds(world));
            init += &literal.text();
        }
        init += &each(open, |atom| format!("(unknown (p{atom}))"));
        for _ in 0..random.below(3) {
            let parts = (0..open).filter_map(|atom| {
                let literal = Formula::Is(atom, !random.one_in(4));
                random.one_in(2).then_some(literal)
            });
            let parts: Vec<_> = parts.collect();
            let (word, most) = if random.one_in(2) {
                ("oneof", 1)
            } else {
                ("or", ATOMS)
            };
            if parts.len() > 1 {
                worlds.retain(|&world| {
                    (1..=most).contains(&parts.iter().filter(|part| part.holds(world)).count())
                });
                init += &["(", word, " ", &each(parts.len(), |n| parts[n].text()), ")"].concat();
            }
        }
        let conjuncts = 1 + random.below(3);
        Self {
            goal: Formula::random(random, conjuncts),
            actions: (0..5 + random.below(6))
                .map(|_| Action::random(random))
                .collect(),
            worlds,
            init,
        }
    }

    pub fn sections(&self) -> [String; 2] {
        let predicates = each(ATOMS, |atom| format!("(p{atom})"));
        let actions = each(self.actions.len(), |n| self.actions[n].text(n));
        [
            format!("(:predicates {predicates})\n{actions}"),
            format!("(:init {}) (:goal {})", self.init, self.goal.text()),
        ]
    }

    pub fn action(&self, action: &flux_plan::Action) -> &Action {
        &self.actions[action.name()[1..].parse::<usize>().unwrap()]
    }

    /// Whether the goal can come to be known: whatever is observed if `surely`, else with luck.
    pub fn can_win(&self, start: &Worlds, surely: bool) -> bool {
        let mut choices = BTreeMap::new();
        let mut pending = vec![start.clone()];
        while let Some(worlds) = pending.pop() {
            choices.entry(worlds).or_insert_with_key(|worlds| {
                let possible = self
                    .actions
                    .iter()
                    .filter(|action| action.precondition.is_known(worlds));
                let outcomes: Vec<_> = possible.map(|action| action.outcomes(worlds)).collect();
                pending.extend(outcomes.iter().flat_map(BTreeMap::values).cloned());
                outcomes
            });
        }
        let mut won: BTreeSet<_> = choices
            .keys()
            .filter(|worlds| self.goal.is_known(worlds))
            .collect();
        loop {
            let wins = |outcomes: &BTreeMap<_, Worlds>| {
                let good = outcomes
                    .values()
                    .filter(|worlds| won.contains(worlds))
                    .count();
                good >= if surely { outcomes.len() } else { 1 }
            };
            let more = choices
                .iter()
                .filter(|(worlds, choices)| !won.contains(worlds) && choices.iter().any(wins));
            let more: Vec<_> = more.map(|(worlds, _)| worlds).collect();
            if more.is_empty() {
                return won.contains(start);
            }
            won.extend(more);
        }
    }
}

/// The world with the listed atoms among those that are open, if they are `(p0) (p1) ..`.
pub fn listed<'a>(atoms: impl Iterator<Item = &'a str>, worlds: &Worlds) -> World {
    let always = worlds.iter().fold(World::MAX, |all, world| all & world);
    atoms.fold(always, |world, atom| {
        world | 1 << atom[2..3].parse::<u8>().unwrap()
    })
}
