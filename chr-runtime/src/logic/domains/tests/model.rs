//! Random formulas, with a plain evaluator to hold the solver against.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::fd::{Expr, Formula};
use crate::term::Term;

pub(super) const VARIABLES: usize = 4;

#[derive(Clone, Debug)]
pub(super) enum Value {
    Variable(usize),
    Constant(Term),
    Pair(Box<Value>, Box<Value>),
}

#[derive(Clone, Debug)]
pub(super) enum Number {
    Value(Value),
    Operation(char, Box<Number>, Box<Number>),
}

#[derive(Clone, Debug)]
pub(super) enum Model {
    Compare(&'static str, Number, Number),
    Within(Value, Vec<Term>),
    Different(Vec<Value>),
    Not(Box<Model>),
    All(Vec<Model>),
    Any(Vec<Model>),
}

impl Value {
    pub(super) fn term(&self, variables: &[Term]) -> Term {
        match self {
            Self::Variable(at) => variables[*at].clone(),
            Self::Constant(term) => term.clone(),
            Self::Pair(a, b) => Term::compound("p", [a.term(variables), b.term(variables)]),
        }
    }
}

impl Number {
    fn expr(&self, variables: &[Term]) -> Expr {
        match self {
            Self::Value(value) => value.term(variables).into(),
            Self::Operation('+', a, b) => a.expr(variables) + b.expr(variables),
            Self::Operation('-', a, b) => a.expr(variables) - b.expr(variables),
            Self::Operation(_, a, b) => a.expr(variables) * b.expr(variables),
        }
    }

    fn integer(&self, values: &[Term]) -> Option<i64> {
        match self {
            Self::Value(value) => value.term(values).as_int(),
            Self::Operation('+', a, b) => Some(a.integer(values)? + b.integer(values)?),
            Self::Operation('-', a, b) => Some(a.integer(values)? - b.integer(values)?),
            Self::Operation(_, a, b) => Some(a.integer(values)? * b.integer(values)?),
        }
    }
}

impl Model {
    pub(super) fn formula(&self, variables: &[Term]) -> Formula {
        match self {
            Self::Compare(relation, a, b) => {
                let build: fn(Expr, Expr) -> Formula = match *relation {
                    "==" => Formula::equal,
                    "!=" => Formula::not_equal,
                    "<" => Formula::less,
                    "<=" => Formula::at_most,
                    ">" => Formula::greater,
                    _ => Formula::at_least,
                };
                build(a.expr(variables), b.expr(variables))
            }
            Self::Within(value, members) => Formula::within(value.term(variables), members.clone()),
            Self::Different(members) => {
                Formula::all_different(members.iter().map(|member| member.term(variables)))
            }
            Self::Not(inner) => !inner.formula(variables),
            Self::All(parts) => Formula::all(parts.iter().map(|part| part.formula(variables))),
            Self::Any(parts) => Formula::any(parts.iter().map(|part| part.formula(variables))),
        }
    }

    pub(super) fn holds(&self, values: &[Term]) -> bool {
        match self {
            Self::Compare(relation @ ("==" | "!="), Number::Value(a), Number::Value(b)) => {
                (a.term(values) == b.term(values)) == (*relation == "==")
            }
            Self::Compare(relation, a, b) => {
                a.integer(values)
                    .zip(b.integer(values))
                    .is_some_and(|(a, b)| match *relation {
                        "==" => a == b,
                        "!=" => a != b,
                        "<" => a < b,
                        "<=" => a <= b,
                        ">" => a > b,
                        _ => a >= b,
                    })
            }
            Self::Within(value, members) => members.contains(&value.term(values)),
            Self::Different(members) => {
                let terms: Vec<_> = members.iter().map(|member| member.term(values)).collect();
                (0..terms.len()).all(|at| !terms[..at].contains(&terms[at]))
            }
            Self::Not(inner) => !inner.holds(values),
            Self::All(parts) => parts.iter().all(|part| part.holds(values)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(values)),
        }
    }
}

fn constant() -> impl Strategy<Value = Term> + Clone {
    prop_oneof![
        14 => (-2..=3).prop_map(Term::from),
        1 => prop_oneof![Just("a"), Just("b")].prop_map(Term::from),
        1 => (0..=1).prop_map(|first| Term::compound("p", [first, 1])),
    ]
}

fn atomic() -> impl Strategy<Value = Value> + Clone {
    prop_oneof![3 => (0..VARIABLES).prop_map(Value::Variable), 1 => constant().prop_map(Value::Constant)]
}

pub(super) fn value() -> impl Strategy<Value = Value> + Clone {
    prop_oneof![
        5 => atomic(),
        1 => (atomic(), atomic()).prop_map(|(a, b)| Value::Pair(a.into(), b.into())),
    ]
}

pub(super) fn model() -> impl Strategy<Value = Model> {
    let number = atomic()
        .prop_map(Number::Value)
        .prop_recursive(2, 5, 2, |inner| {
            (
                prop::sample::select(&['+', '-', '*'][..]),
                inner.clone(),
                inner,
            )
                .prop_map(|(operator, a, b)| Number::Operation(operator, a.into(), b.into()))
        });
    let relations = &["==", "!=", "<", "<=", ">", ">="];
    let plain = value().prop_map(Number::Value);
    let compare = |(relation, a, b)| Model::Compare(relation, a, b);
    let offset = (0..VARIABLES, -2..=2_i64).prop_map(|(at, offset)| {
        let [a, b] = [Value::Variable(at), Value::Constant(offset.into())].map(Number::Value);
        Number::Operation('+', a.into(), b.into())
    });
    let atom = prop_oneof![
        4 => (prop::sample::select(&relations[..]), number.clone(), number).prop_map(compare),
        3 => (prop::sample::select(&relations[..]), atomic().prop_map(Number::Value), offset).prop_map(compare),
        3 => (prop::sample::select(&relations[..2]), plain.clone(), plain).prop_map(compare),
        1 => (value(), vec(constant(), 1..6)).prop_map(|(value, members)| Model::Within(value, members)),
        1 => vec(value(), 2..5).prop_map(Model::Different),
    ];
    let nested = atom.clone().prop_recursive(3, 8, 3, |inner| {
        prop_oneof![
            1 => inner.clone().prop_map(|inner| Model::Not(inner.into())),
            1 => vec(inner.clone(), 2..3).prop_map(Model::All),
            2 => vec(inner, 2..4).prop_map(Model::Any),
        ]
    });
    prop_oneof![atom, nested]
}

/// A domain for each variable, and constraints on them.
#[derive(Clone, Debug)]
pub(super) struct Problem {
    domains: Vec<Vec<Term>>,
    constraints: Vec<Model>,
    /// How many constraints are posted while the variables have no domains yet.
    early: usize,
}

impl Problem {
    pub(super) fn any() -> impl Strategy<Value = Self> {
        (
            vec(vec(constant(), 3..8), VARIABLES),
            vec(model(), 1..5),
            0..3_usize,
        )
            .prop_map(|(domains, constraints, early)| Self {
                domains,
                early: early.min(constraints.len()),
                constraints,
            })
    }

    pub(super) fn formulas(&self, variables: &[Term]) -> Vec<Formula> {
        let mut formulas: Vec<_> = self
            .constraints
            .iter()
            .map(|model| model.formula(variables))
            .collect();
        let domains = variables.iter().zip(&self.domains);
        formulas.splice(
            self.early..self.early,
            domains.map(|(variable, domain)| Formula::within(variable, domain.clone())),
        );
        formulas
    }

    /// Every solution, sorted.
    pub(super) fn solutions(&self) -> Vec<Vec<Term>> {
        let mut rows = vec![Vec::new()];
        for domain in &self.domains {
            let values: std::collections::BTreeSet<_> = domain.iter().collect();
            rows = rows
                .iter()
                .flat_map(|row| {
                    values
                        .iter()
                        .map(|value| [row, std::slice::from_ref(*value)].concat())
                })
                .collect();
        }
        rows.retain(|row| self.constraints.iter().all(|model| model.holds(row)));
        rows
    }
}
