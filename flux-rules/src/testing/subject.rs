//! Scripts as calls of the public API.

use std::rc::Rc;

use crate::fd::Formula;
use crate::{Effects, Error, Fluent, Rules, State, Term};

use super::Soundness;
use super::script::{Assertion, Change, Condition, Effect, Script};
use super::universe::{Arg, Atom, Universe};

/// Translates between a script and the terms of one state.
pub struct Names {
    pub universe: Rc<Universe>,
    pub variables: Vec<Term>,
}

impl Names {
    pub fn new<R: Rules>(script: &Script, state: &mut State<R>) -> Result<Self, Error> {
        let variables = script.domains.iter().map(|domain| match domain {
            Some(values) => state.variable(values.clone()),
            None => state.variable(..),
        });
        Ok(Self {
            universe: Rc::clone(&script.universe),
            variables: variables.collect::<Result<_, _>>()?,
        })
    }

    fn term(&self, arg: Arg) -> Term {
        arg.term(|number| self.variables[number].clone())
    }

    /// `None` if no world has such a value.
    pub fn arg(&self, term: &Term) -> Option<Arg> {
        let values = self.universe.values.iter().copied().map(Arg::Value);
        values
            .chain((0..self.variables.len()).map(Arg::Variable))
            .find(|arg| self.term(*arg) == *term)
    }

    pub fn fluent(&self, atom: &Atom) -> Fluent {
        self.question(atom, None)
    }

    /// The fluent, with the term in `asked` in place of the argument at that position.
    pub fn question(&self, atom: &Atom, asked: Option<&(usize, Term)>) -> Fluent {
        atom.fluent(|position, arg| match asked {
            Some((at, term)) if *at == position => term.clone(),
            _ => self.term(arg),
        })
    }

    #[must_use]
    pub fn fluents(&self, atoms: &[Atom]) -> Vec<Fluent> {
        atoms.iter().map(|atom| self.fluent(atom)).collect()
    }

    pub fn formula(&self, condition: &Condition) -> Formula {
        match condition {
            Condition::Equal(a, b) => Formula::equal(self.term(*a), self.term(*b)),
            Condition::Less(a, b) => Formula::less(self.term(*a), self.term(*b)),
            Condition::Successor(a, b) => Formula::equal(self.term(*a) + 1, self.term(*b)),
            Condition::Not(inner) => !self.formula(inner),
            Condition::Or(a, b) => self.formula(a) | self.formula(b),
        }
    }

    pub fn assert<R: Rules>(
        &self,
        subject: &Soundness<R>,
        state: &mut State<R>,
        assertion: &Assertion,
    ) -> Result<(), Error> {
        match assertion {
            Assertion::Holds(f) => state.holds(self.fluent(f)),
            Assertion::HoldsOnly(f, pattern) => {
                state.holds_only(self.fluent(f), self.fluent(pattern))
            }
            Assertion::NotHolds(f) => state.not_holds(self.fluent(f)),
            Assertion::NotHoldsAll(pattern) => state.not_holds_all(self.fluent(pattern)),
            Assertion::OrHolds(v) => state.or_holds(self.fluents(v)),
            Assertion::Post(condition) => state.post(self.formula(condition)),
            Assertion::Closed(_) => state.close(),
            Assertion::Added(added, v) => subject.calls[added.position](state, self.fluents(v)),
            _ => (subject.exact)(state)
                .expect("only `Exact` is given these")
                .post(self, assertion),
        }
    }

    pub fn effects(&self, effect: &Effect) -> Effects {
        let positive = self
            .fluents(&effect.positive)
            .into_iter()
            .fold(Effects::new(), Effects::plus);
        self.fluents(&effect.negative)
            .into_iter()
            .fold(positive, Effects::minus)
    }

    pub fn change<R: Rules>(
        &self,
        subject: &Soundness<R>,
        state: &mut State<R>,
        change: &Change,
    ) -> Result<(), Error> {
        match change {
            Change::Update(effect) => state.update(
                self.fluents(&effect.positive),
                self.fluents(&effect.negative),
            ),
            Change::UpdateIf(f, then, otherwise) => {
                state.update_if(self.fluent(f), self.effects(then), self.effects(otherwise))
            }
            Change::Apply(cases) => (subject.exact)(state)
                .expect("only `Exact` is given these")
                .apply(self, cases),
            Change::Added(added, v) => subject.calls[added.position](state, self.fluents(v)),
            Change::Cancel(pattern) => state.cancel(self.fluent(pattern)),
        }
    }
}
