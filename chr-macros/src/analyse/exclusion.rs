//! Finds the occurrences that cannot both fire for one constraint, as the cases of a function
//! cannot: `f(0, r)`, `f(1, r)` and `f(n, r) ==> n > 1 | ..`.

use syn::{Lit, Pat};

use crate::ir::{ArgPattern, Guard, Program};
use crate::plan::{Occurrence, Plan};
use crate::rust::{Arithmetic, Form, Outcomes};

/// How an argument of the active constraint must compare with another, or with a number.
struct Condition {
    arg: usize,
    outcomes: Outcomes,
    other: Other,
}

#[derive(Clone, Copy, PartialEq)]
enum Other {
    Arg(usize),
    Number(i128),
}

fn number(literal: &Lit) -> Option<Other> {
    match literal {
        Lit::Int(it) => it.base10_parse().ok().map(Other::Number),
        _ => None,
    }
}

fn conditions(program: &Program, occurrence: &Occurrence) -> Vec<Condition> {
    let rule = &program.rules[occurrence.rule];
    let pattern = &rule.heads[occurrence.active()].pattern;
    let is_primitive = |at: &usize| {
        program.constraints[&pattern.constraint].parameters[*at]
            .primitive
            .is_some()
    };
    let side = |side: &Arithmetic| match side {
        Arithmetic::Var(id) => pattern
            .position_of(*id)
            .filter(is_primitive)
            .map(Other::Arg),
        Arithmetic::Literal(literal) => number(literal),
        Arithmetic::Operation(..) => None,
    };
    let mut all = Vec::new();
    for (arg, pattern) in pattern
        .args
        .iter()
        .enumerate()
        .filter(|(at, _)| is_primitive(at))
    {
        if let ArgPattern::Rust(rust) = pattern
            && let Pat::Lit(it) = &rust.pat
        {
            all.extend(number(&it.lit).map(|other| Condition {
                arg,
                outcomes: Outcomes::EQUAL,
                other,
            }));
        }
    }
    for guard in &rule.guard {
        if let Guard::Test(code) = guard
            && let Form::Comparison(test) = &code.form
        {
            for (own, outcomes, other) in test.both_ways() {
                if let (Some(Other::Arg(arg)), Some(other)) = (side(own), side(other)) {
                    all.push(Condition {
                        arg,
                        outcomes,
                        other,
                    });
                }
            }
        }
    }
    all
}

impl Condition {
    fn contradicts(&self, other: &Self) -> bool {
        let accepts = |outcomes: Outcomes, value: i128, bound: i128| {
            outcomes.0[usize::from(value >= bound) + usize::from(value > bound)]
        };
        self.arg == other.arg
            && match (self.other, other.other) {
                // If any number passes both, one of these does. Doubling leaves room for fractions.
                (Other::Number(a), Other::Number(b)) => {
                    let [a, b] = [a, b].map(|bound| bound.saturating_mul(2));
                    let mut near = [a, b]
                        .into_iter()
                        .flat_map(|bound| [-1, 0, 1].map(|step| bound.saturating_add(step)));
                    !near.any(|value| {
                        accepts(self.outcomes, value, a) && accepts(other.outcomes, value, b)
                    })
                }
                (a, b) => {
                    a == b
                        && self
                            .outcomes
                            .0
                            .iter()
                            .zip(other.outcomes.0)
                            .all(|(a, b)| !(*a && b))
                }
            }
    }
}

/// The positions of those that cannot fire for a constraint for which `occurrence` does.
pub fn excluded(program: &Program, plan: &Plan, occurrence: &Occurrence) -> Vec<usize> {
    let active = |one: &Occurrence| {
        program.rules[one.rule].heads[one.active()]
            .pattern
            .constraint
    };
    let own = conditions(program, occurrence);
    let is_excluded = |other: &Occurrence| {
        conditions(program, other)
            .iter()
            .any(|theirs| own.iter().any(|ours| ours.contradicts(theirs)))
    };
    let matters = !own.is_empty() && program.constraints[&active(occurrence)].has_terms();
    let others = plan
        .occurrences
        .iter()
        .enumerate()
        .filter(|(_, other)| matters && active(other) == active(occurrence));
    others
        .filter(|(_, other)| is_excluded(other))
        .map(|(at, _)| at)
        .collect()
}
