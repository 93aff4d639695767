//! The exact set of possible worlds, kept by enumeration.

use std::rc::Rc;

use super::meaning::World;
use super::script::{Assertion, Change, Condition, Effect, Formula, Script};
use super::universe::{Arg, Atom, Fluents, Value};
use crate::Fluent;

/// A world is an assignment to the variables, with a state.
#[derive(Clone)]
pub struct Worlds<'a> {
    fluents: &'a [Atom],
    terms: Rc<[Fluent]>,
    /// Each assignment that is still possible, with all its states.
    groups: Vec<(Vec<Value>, Vec<Fluents>)>,
}

/// The ground fluents, as one assignment reads an atom.
#[derive(Clone, Copy)]
struct Reading<'a> {
    fluents: &'a [Atom],
    terms: &'a Rc<[Fluent]>,
    assignment: &'a [Value],
}

type Test = Box<dyn Fn(Fluents) -> bool>;

fn with<T: 'static>(value: T, test: fn(&T, Fluents) -> bool) -> Test {
    Box::new(move |state| test(&value, state))
}

impl Reading<'_> {
    fn one(self, atom: &Atom) -> Fluents {
        let bits = self.fluents.iter().zip(0..);
        bits.filter(|(fluent, _)| atom.covers(fluent, self.assignment))
            .fold(0, |set, (_, bit)| set | 1 << bit)
    }

    fn all(self, atoms: &[Atom]) -> Fluents {
        atoms.iter().fold(0, |set, atom| set | self.one(atom))
    }

    fn terms(self, atoms: &[Atom]) -> Vec<Fluent> {
        atoms.iter().map(|f| f.under(self.assignment)).collect()
    }

    /// A state as an author's meaning reads it.
    fn world(self) -> impl Fn(Fluents) -> World + use<> {
        let universe = Rc::clone(self.terms);
        move |holding| World {
            universe: Rc::clone(&universe),
            holding,
        }
    }

    fn value(self, arg: Arg) -> Value {
        match arg {
            Arg::Value(value) => value,
            Arg::Variable(number) => self.assignment[number],
            Arg::Any | Arg::Same => unreachable!("conditions have no wildcards"),
        }
    }

    fn is_true(self, condition: &Condition) -> bool {
        let int = |arg: &Arg| match self.value(*arg) {
            Value::Int(number) => number,
            Value::Symbol(_) => unreachable!("symbols are only compared for equality"),
        };
        match condition {
            Condition::Equal(a, b) => self.value(*a) == self.value(*b),
            Condition::Less(a, b) => int(a) < int(b),
            Condition::Successor(a, b) => int(a) + 1 == int(b),
            Condition::Not(inner) => !self.is_true(inner),
            Condition::Or(a, b) => self.is_true(a) || self.is_true(b),
        }
    }

    /// How many of the formulas a state makes true.
    fn score(self, formulas: &[Formula]) -> impl Fn(Fluents) -> usize + use<> {
        let each: Vec<_> = formulas.iter().map(|p| self.meaning(p)).collect();
        move |state| each.iter().filter(|p| p(state)).count()
    }

    fn meaning(self, formula: &Formula) -> Test {
        match formula {
            Formula::Holds(f) => with(self.one(f), |f, state| state & f != 0),
            Formula::Not(p) => with(self.meaning(p), |p, state| !p(state)),
            Formula::All(v) => with((self.score(v), v.len()), |(score, n), state| {
                score(state) == *n
            }),
            Formula::Any(v) => with(self.score(v), |score, state| score(state) > 0),
        }
    }

    /// The meaning of an assertion: which states satisfy it.
    fn test(self, assertion: &Assertion) -> Test {
        match assertion {
            Assertion::Holds(f) => with(self.one(f), |f, state| state & f != 0),
            Assertion::NotHolds(f) | Assertion::NotHoldsAll(f) => {
                with(self.one(f), |f, state| state & f == 0)
            }
            Assertion::HoldsOnly(f, pattern) => {
                with((self.one(f), self.one(pattern)), |(f, all), state| {
                    state & (f | all) == *f
                })
            }
            Assertion::OrHolds(v) => with(self.all(v), |v, state| state & v != 0),
            Assertion::Post(condition) => with(self.is_true(condition), |truth, _| *truth),
            Assertion::Closed(v) => with(self.all(v), |v, state| state & !v == 0),
            Assertion::Added(added, v) => {
                let (meaning, v, world) = (Rc::clone(&added.meaning), self.terms(v), self.world());
                Box::new(move |state| meaning(&world(state), &v))
            }
            Assertion::Formula(p) => self.meaning(p),
            Assertion::Exactly(n, v) => {
                with((self.score(v), *n), |(score, n), state| score(state) == *n)
            }
            Assertion::AtLeast(n, v) => {
                with((self.score(v), *n), |(score, n), state| score(state) >= *n)
            }
            Assertion::AtMost(n, v) => {
                with((self.score(v), *n), |(score, n), state| score(state) <= *n)
            }
        }
    }

    fn effect(self, effect: &Effect) -> impl Fn(Fluents) -> Fluents + use<> {
        let (positive, negative) = (self.all(&effect.positive), self.all(&effect.negative));
        move |state| state & !negative | positive
    }

    /// The meaning of a change: the states that can follow `states`.
    fn successors(self, change: &Change, states: &[Fluents]) -> Vec<Fluents> {
        let (mut is_reached, states) =
            (vec![false; 1 << self.fluents.len()], states.iter().copied());
        let mut reach = |state: Fluents| is_reached[usize::from(state)] = true;
        let mut free = 0;
        match change {
            Change::Update(effect) => states.map(self.effect(effect)).for_each(reach),
            Change::UpdateIf(f, then, otherwise) => {
                let (f, then, otherwise) = (self.one(f), self.effect(then), self.effect(otherwise));
                states.for_each(|state| {
                    reach(if state & f == 0 {
                        otherwise(state)
                    } else {
                        then(state)
                    });
                });
            }
            Change::Apply(cases) => {
                let case = |(p, effect): &(_, Effect)| {
                    (
                        self.meaning(p),
                        self.all(&effect.positive),
                        self.all(&effect.negative),
                    )
                };
                let cases: Vec<_> = cases.iter().map(case).collect();
                states.for_each(|state| {
                    let active = cases.iter().filter(|case| case.0(state));
                    let (positive, negative) =
                        active.fold((0, 0), |all, case| (all.0 | case.1, all.1 | case.2));
                    reach(state & !negative | positive);
                });
            }
            Change::Added(added, v) => {
                let v = self.terms(v);
                for mut world in states.map(self.world()) {
                    (added.meaning)(&mut world, &v);
                    reach(world.holding);
                }
            }
            Change::Cancel(pattern) => {
                free = self.one(pattern);
                states.for_each(|state| reach(state & !free));
            }
        }
        (0..1 << self.fluents.len())
            .filter(|state: &Fluents| is_reached[usize::from(state & !free)])
            .collect()
    }
}

impl<'a> Worlds<'a> {
    /// Every world of the script's universe, whose ground fluents are `fluents`.
    #[must_use]
    pub fn new(script: &Script, fluents: &'a [Atom]) -> Self {
        let mut assignments = script.universe.tuples(script.domains.len());
        assignments.retain(|values| {
            let mut pairs = values.iter().zip(&script.domains);
            pairs.all(|(value, domain)| domain.as_ref().is_none_or(|domain| domain.contains(value)))
        });
        let states: Vec<_> = (0..1 << fluents.len()).collect();
        Self {
            fluents,
            terms: fluents.iter().map(|f| f.under(&[])).collect(),
            groups: assignments
                .into_iter()
                .map(|values| (values, states.clone()))
                .collect(),
        }
    }

    #[must_use]
    pub fn fluents(&self) -> &'a [Atom] {
        self.fluents
    }

    fn readings(&self) -> impl Iterator<Item = (Reading<'_>, &[Fluents])> {
        self.groups.iter().map(|(assignment, states)| {
            (
                Reading {
                    fluents: self.fluents,
                    terms: &self.terms,
                    assignment,
                },
                &states[..],
            )
        })
    }

    /// Whether the assertion is true in some world.
    #[must_use]
    pub fn allow(&self, assertion: &Assertion) -> bool {
        self.readings()
            .any(|(reading, states)| states.iter().copied().any(reading.test(assertion)))
    }

    /// Whether the assertion is true in every world.
    #[must_use]
    pub fn entail(&self, assertion: &Assertion) -> bool {
        self.readings()
            .all(|(reading, states)| states.iter().copied().all(reading.test(assertion)))
    }

    /// Whether the fluent holds, if all worlds agree on that.
    #[must_use]
    pub fn truth(&self, fluent: &Atom) -> Option<bool> {
        let holds = Assertion::Holds(fluent.clone());
        if self.entail(&holds) {
            Some(true)
        } else {
            (!self.allow(&holds)).then_some(false)
        }
    }

    /// Whether `fluent` is an instance of `pattern` in every world.
    #[must_use]
    pub fn always_cover(&self, pattern: &Atom, fluent: &Atom) -> bool {
        self.readings()
            .all(|(reading, _)| reading.one(pattern) & reading.one(fluent) != 0)
    }

    /// Whether the state is that of some world in which the assertion is true.
    #[must_use]
    pub fn have(&self, state: Fluents, assertion: &Assertion) -> bool {
        self.readings()
            .any(|(reading, states)| states.contains(&state) && reading.test(assertion)(state))
    }

    pub fn values(&self, variable: usize) -> impl Iterator<Item = Value> {
        self.groups
            .iter()
            .map(move |(assignment, _)| assignment[variable])
    }

    pub fn assert(&mut self, assertion: &Assertion) {
        self.groups.retain_mut(|(assignment, states)| {
            let test = Reading {
                fluents: self.fluents,
                terms: &self.terms,
                assignment,
            }
            .test(assertion);
            states.retain(|state| test(*state));
            !states.is_empty()
        });
    }

    pub fn change(&mut self, change: &Change) {
        for (assignment, states) in &mut self.groups {
            *states = Reading {
                fluents: self.fluents,
                terms: &self.terms,
                assignment,
            }
            .successors(change, states);
        }
    }
}
