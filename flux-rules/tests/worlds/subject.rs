//! Scripts as calls of the public API.

use flux_rules::exclusive::{Exclusive, ExclusiveState};
use flux_rules::fd::Formula;
use flux_rules::implication::{Implication, ImplicationState};
use flux_rules::{Effects, Error, Fluent, Kernel, Rules, State, Term, chr, fluents};

use crate::exact::ExactSubject;
use crate::script::{Assertion, Change, Condition, Effect, Script};
use crate::universe::{Arg, Atom, Universe};

chr! {
    /// A diamond: each of the two includes the kernel.
    pub program Both;

    include Exclusive;
    include Implication;
}

mod nullary {
    flux_rules::fluents! { pub f(); pub g(); }
}

mod unary {
    flux_rules::fluents! { pub f(x); pub g(x); }
}

fluents! { f(x, y); eq(x, y); }

/// Rules under test, with the way to post what they add to the kernel.
pub trait RuleSet: Rules<Context = ()> {
    fn post(state: &mut State<Self>, names: &Names, assertion: &Assertion) -> Result<(), Error>;

    /// The state, if its rules include `Exact`.
    fn exact(_: &mut State<Self>) -> Option<&mut dyn ExactSubject> {
        None
    }
}

impl RuleSet for Kernel {
    fn post(_: &mut State, _: &Names, assertion: &Assertion) -> Result<(), Error> {
        unreachable!("the kernel has no {assertion:?}")
    }
}

impl RuleSet for Exclusive {
    fn post(state: &mut State<Self>, names: &Names, assertion: &Assertion) -> Result<(), Error> {
        names.exclude(state, assertion)
    }
}

impl RuleSet for Implication {
    fn post(state: &mut State<Self>, names: &Names, assertion: &Assertion) -> Result<(), Error> {
        names.imply(state, assertion)
    }
}

impl RuleSet for Both {
    fn post(state: &mut State<Self>, names: &Names, assertion: &Assertion) -> Result<(), Error> {
        match assertion {
            Assertion::Implies(..) => names.imply(state, assertion),
            _ => names.exclude(state, assertion),
        }
    }
}

/// Translates between a script and the terms of one state.
pub struct Names {
    pub universe: &'static Universe,
    pub variables: Vec<Term>,
}

impl Names {
    pub fn new<R: Rules>(script: &Script, state: &mut State<R>) -> Result<Self, Error> {
        let variables = script.domains.iter().map(|domain| match domain {
            Some(values) => state.variable(values.clone()),
            None => state.variable(..),
        });
        Ok(Self {
            universe: script.universe,
            variables: variables.collect::<Result<_, _>>()?,
        })
    }

    fn term(&self, arg: Arg) -> Term {
        match arg {
            Arg::Value(value) => value.into(),
            Arg::Variable(number) => self.variables[number].clone(),
            Arg::Any => Term::wildcard(),
            Arg::Same => Term::numbered_wildcard(0),
        }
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
        let arg = |position: usize| match asked {
            Some((at, term)) if *at == position => term.clone(),
            _ => self.term(atom.args[position]),
        };
        match (atom.name, atom.args.len()) {
            ("f", 0) => nullary::f(),
            ("g", 0) => nullary::g(),
            ("f", 1) => unary::f(arg(0)),
            ("g", 1) => unary::g(arg(0)),
            ("f", 2) => f(arg(0), arg(1)),
            ("eq", 2) => eq(arg(0), arg(1)),
            _ => unreachable!("no universe has {atom:?}"),
        }
    }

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

    pub fn assert<R: RuleSet>(
        &self,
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
            _ => R::post(state, self, assertion),
        }
    }

    pub fn exclude(
        &self,
        state: &mut impl ExclusiveState,
        assertion: &Assertion,
    ) -> Result<(), Error> {
        match assertion {
            Assertion::ExactlyOne(v) => state.exactly_one(self.fluents(v)),
            Assertion::AtMostOne(v) => state.at_most_one(self.fluents(v)),
            _ => unreachable!("{assertion:?} is no exclusion"),
        }
    }

    pub fn imply(
        &self,
        state: &mut impl ImplicationState,
        assertion: &Assertion,
    ) -> Result<(), Error> {
        match assertion {
            Assertion::Implies(f, v) if v.len() == 1 => {
                state.implies(self.fluent(f), self.fluent(&v[0]))
            }
            Assertion::Implies(f, v) => state.implies_or(self.fluent(f), self.fluents(v)),
            _ => unreachable!("{assertion:?} is no implication"),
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

    pub fn change<R: RuleSet>(&self, state: &mut State<R>, change: &Change) -> Result<(), Error> {
        match change {
            Change::Update(effect) => state.update(
                self.fluents(&effect.positive),
                self.fluents(&effect.negative),
            ),
            Change::UpdateIf(f, then, otherwise) => {
                state.update_if(self.fluent(f), self.effects(then), self.effects(otherwise))
            }
            Change::Apply(cases) => R::exact(state)
                .expect("only `Exact` is given these")
                .apply(self, cases),
            Change::Cancel(pattern) => state.cancel(self.fluent(pattern)),
        }
    }
}
