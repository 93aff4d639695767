mod building;
mod memory;
mod model;
mod properties;
mod solving;

use super::constraint::Constraint;
use crate::fd::{Domain, Formula};
use crate::logic::trail::Mark;
use crate::logic::{Fault, Logic};
use crate::term::Term;
use crate::term::print::Numbering;

fn with_variables<const N: usize>() -> (Logic, [Term; N]) {
    let mut logic = Logic::default();
    let variables = std::array::from_fn(|_| logic.fresh());
    (logic, variables)
}

fn all_within(variables: &[Term], domain: impl Into<Domain>) -> Formula {
    let domain = domain.into();
    Formula::all(
        variables
            .iter()
            .map(|variable| Formula::within(variable, &domain)),
    )
}

/// The residual lines, with the variables numbered as they are given.
fn shown(logic: &Logic, variables: &[Term]) -> Vec<String> {
    let mut numbering = Numbering::default();
    for variable in variables {
        numbering.number(variable);
    }
    logic.residual(variables, &mut numbering)
}

fn live(logic: &Logic) -> Vec<&Constraint> {
    let entries = logic.domains.entries.iter().filter(|entry| entry.is_live);
    entries.map(|entry| &entry.propagator.constraint).collect()
}

fn commit(logic: &mut Logic, mark: Mark) {
    logic.commit(&mark);
}

fn roll_back(logic: &mut Logic, mark: Mark) {
    logic.undo(mark);
    logic.trail.leave(mark);
    logic.vars.bound.clear();
}

/// Every assignment that labelling reaches.
fn labellings(logic: &mut Logic, variables: &[Term]) -> Vec<Vec<Term>> {
    let values: Vec<Term> = variables
        .iter()
        .map(|term| logic.resolve(term).into_owned())
        .collect();
    let Some(open) = values.iter().find(|value| value.is_var()) else {
        return vec![values];
    };
    let choices = logic.domain_of(open).unwrap().values().unwrap();
    choices
        .flat_map(|value| {
            logic.hypothetically(|logic| match logic.unify(open, &value) {
                Ok(()) => labellings(logic, variables),
                Err(fault) => {
                    assert_eq!(fault, Fault::Fail);
                    Vec::new()
                }
            })
        })
        .collect()
}
