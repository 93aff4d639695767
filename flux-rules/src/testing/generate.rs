//! Seeded random scripts.

use std::rc::Rc;

use super::meaning::{Additions, Arguments};
use super::script::{Assertion, Change, Condition, Effect, Formula, Query, Script, Step};
use super::universe::{Arg, Atom, Universe, Value};
use crate::exact::world::scrambled;

/// Which scripts to make.
#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
pub struct Profile {
    pub has_variables: bool,
    /// The constraints that the rules add to the kernel.
    pub has_added: bool,
    /// Longer scripts with more conditional effects.
    pub is_long: bool,
    /// What only `Exact` can do.
    pub has_formulas: bool,
    /// It ends by telling whole worlds, which a constraint that has outlived its truth may refuse.
    pub has_walks: bool,
}

impl Profile {
    pub const GROUND: Self = Self {
        has_variables: false,
        has_added: false,
        is_long: false,
        has_formulas: false,
        has_walks: false,
    };
}

pub fn script(
    seed: u64,
    profile: Profile,
    universes: &[Rc<Universe>],
    added: &Additions,
) -> Script {
    let mut random = Generator {
        state: seed,
        profile,
        added,
        universe: &universes[0],
        variables: 0,
    };
    let universe = random.pick(universes);
    random.universe = universe;
    if profile.has_variables {
        random.variables = 1 + random.below(3);
    }
    let mut script = Script {
        universe: Rc::clone(universe),
        domains: (0..random.variables).map(|_| random.domain()).collect(),
        is_lossless: !profile.has_variables && !profile.is_long && random.below(3) > 0,
        is_traced: random.below(50) == 0,
        steps: random.several(3, if profile.is_long { 40 } else { 12 }, Generator::step),
    };
    if profile.has_walks {
        script.steps.extend([random.walk(), random.walk()]);
    }
    script
}

struct Generator<'a> {
    state: u64,
    profile: Profile,
    added: &'a Additions,
    universe: &'a Universe,
    variables: usize,
}

impl Generator<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.state = scrambled(self.state);
        (self.state >> 32) as usize % bound
    }

    fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    fn several<T>(&mut self, least: usize, most: usize, item: fn(&mut Self) -> T) -> Vec<T> {
        (0..least + self.below(most - least + 1))
            .map(|_| item(self))
            .collect()
    }

    fn domain(&mut self) -> Option<Vec<Value>> {
        let mut values = self.universe.values.clone();
        match self.below(8) {
            0 if !self.universe.has_symbols() => return None,
            1 | 2 if values.len() > 1 => drop(values.remove(self.below(values.len()))),
            _ => {}
        }
        Some(values)
    }

    fn arg(&mut self) -> Arg {
        if self.variables > 0 && self.below(5) < 2 {
            Arg::Variable(self.below(self.variables))
        } else {
            Arg::Value(*self.pick(&self.universe.values))
        }
    }

    fn fluent(&mut self) -> Atom {
        // The first signature has the most fluents, so it is taken more often.
        let (name, arity) = match self.below(3) {
            0 => self.universe.signatures[0],
            _ => *self.pick(&self.universe.signatures),
        };
        Atom {
            name,
            args: (0..arity).map(|_| self.arg()).collect(),
        }
    }

    /// A pattern that `fluent` is often an instance of.
    fn widen(&mut self, mut fluent: Atom) -> Atom {
        let is_diagonal = self.below(5) == 0;
        for arg in &mut fluent.args {
            if is_diagonal {
                *arg = Arg::Same;
            } else if self.below(5) < 3 {
                *arg = Arg::Any;
            }
        }
        fluent
    }

    fn pattern(&mut self) -> Atom {
        let fluent = self.fluent();
        self.widen(fluent)
    }

    fn arguments(&mut self, wanted: Arguments) -> Vec<Atom> {
        let mut drawn: Vec<_> = (0..wanted.patterns).map(|_| self.pattern()).collect();
        drawn.extend(self.several(wanted.fewest, wanted.most, Self::fluent));
        drawn
    }

    fn condition(&mut self) -> Condition {
        let variable = Arg::Variable(self.below(self.variables));
        match self.below(8) {
            0 if !self.universe.has_symbols() => Condition::Less(variable, self.arg()),
            1 if !self.universe.has_symbols() => Condition::Successor(variable, self.arg()),
            2 | 3 => Condition::Not(self.condition().into()),
            4 => Condition::Or(self.condition().into(), self.condition().into()),
            _ => Condition::Equal(variable, self.arg()),
        }
    }

    fn formula(&mut self) -> Formula {
        match self.below(12) {
            0 | 1 => Formula::All(self.several(0, 3, Self::formula)),
            2 | 3 => Formula::Any(self.several(0, 3, Self::formula)),
            4..=6 => Formula::Not(self.formula().into()),
            _ => Formula::Holds(self.fluent()),
        }
    }

    fn formula_assertion(&mut self) -> Assertion {
        let items = self.several(0, 6, Self::formula);
        let n = self.below(items.len() + 2) * 2 / 3;
        match self.below(6) {
            0 => Assertion::Exactly(n, items),
            1 => Assertion::AtLeast(n, items),
            2 => Assertion::AtMost(n, items),
            3 => Assertion::Formula(self.formula()),
            _ => Assertion::Formula(Formula::Any(self.several(2, 3, Self::formula))),
        }
    }

    fn assertion(&mut self) -> Assertion {
        if self.profile.has_formulas && self.below(2) == 0 {
            return self.formula_assertion();
        }
        let added = &self.added.constraints;
        if self.profile.has_added && !added.is_empty() && self.below(20) < 7 {
            let added = self.pick(added);
            return Assertion::Added(added.clone(), self.arguments(added.arguments));
        }
        self.kernel_assertion()
    }

    fn kernel_assertion(&mut self) -> Assertion {
        match self.below(20) {
            0..=3 => Assertion::Holds(self.fluent()),
            4..=7 => Assertion::NotHolds(self.fluent()),
            8 | 9 => Assertion::NotHoldsAll(self.pattern()),
            10 => Assertion::HoldsOnly(self.fluent(), self.pattern()),
            11 => {
                let fluent = self.fluent();
                Assertion::HoldsOnly(fluent.clone(), self.widen(fluent))
            }
            12 | 13 if self.variables > 0 => Assertion::Post(self.condition()),
            14 => Assertion::OrHolds(self.several(0, 4, Self::fluent)),
            _ => Assertion::OrHolds(self.several(2, 3, Self::fluent)),
        }
    }

    fn effect(&mut self) -> Effect {
        Effect {
            positive: self.several(0, 2, Self::fluent),
            negative: self.several(0, 2, Self::fluent),
        }
    }

    fn change(&mut self) -> Change {
        let added = &self.added.actions;
        if self.profile.has_added && !added.is_empty() && self.below(2) == 0 {
            let added = self.pick(added);
            return Change::Added(added.clone(), self.arguments(added.arguments));
        }
        if self.profile.has_formulas && self.below(3) == 0 {
            return Change::Apply(self.several(0, 4, |random| (random.formula(), random.effect())));
        }
        if self.profile.is_long && self.below(3) == 0 {
            return Change::UpdateIf(self.fluent(), self.effect(), self.effect());
        }
        match self.below(8) {
            0 => Change::Cancel(self.fluent()),
            1 => Change::Cancel(self.pattern()),
            2 => Change::UpdateIf(self.fluent(), self.effect(), self.effect()),
            3 => Change::Update(self.effect()),
            4 | 5 => Change::Update(Effect {
                positive: vec![self.fluent()],
                negative: Vec::new(),
            }),
            _ => Change::Update(Effect {
                positive: Vec::new(),
                negative: vec![self.fluent()],
            }),
        }
    }

    fn query(&mut self) -> Query {
        let pattern = self.pattern();
        let arity = pattern.args.len();
        if self.profile.has_formulas && self.below(2) == 0 {
            return match self.below(4) {
                0 => Query::World(self.state, self.formula()),
                1 => Query::Unknown(pattern),
                _ => Query::Entails(self.formula()),
            };
        }
        match self.below(12) {
            0 | 1 => Query::Knows(self.fluent()),
            2 | 3 => Query::KnowsNot(self.fluent()),
            4 if self.variables > 0 => Query::KnowsThat(self.condition()),
            5 if self.variables > 0 => Query::Domain(self.below(self.variables)),
            6 if arity > 0 => Query::KnowsVal(pattern, self.below(arity)),
            7 if arity > 0 => Query::Find(pattern, self.below(arity)),
            8 => Query::Instances(pattern),
            9 => Query::KnowsSome(pattern),
            _ => Query::KnowsOr(self.several(0, 3, Self::fluent)),
        }
    }

    /// Tries a random truth value for each fluent, in a random order.
    fn walk(&mut self) -> Step {
        let (mut fluents, mut steps) = (self.universe.fluents(), Vec::new());
        while !fluents.is_empty() {
            let f = fluents.swap_remove(self.below(fluents.len()));
            steps.push(Step::Assert(match self.below(2) {
                0 => Assertion::Holds(f),
                _ => Assertion::NotHolds(f),
            }));
        }
        Step::Hypothetically(steps)
    }

    fn step(&mut self) -> Step {
        // Or a long script would soon leave just one world.
        if self.profile.is_long && self.below(4) == 0 {
            return Step::Change(if self.below(2) == 0 {
                Change::Cancel(self.fluent())
            } else {
                self.change()
            });
        }
        match self.below(50) {
            0 => Step::Close,
            1 => Step::Hypothetically(self.several(1, 4, Self::step)),
            2 => Step::Repeat(self.assertion()),
            3..=5 => Step::Sense(self.fluent()),
            6..=15 => Step::Change(self.change()),
            16..=27 => Step::Ask(self.query()),
            _ => Step::Assert(self.assertion()),
        }
    }
}
