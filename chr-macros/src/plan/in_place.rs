//! Finds a partner that the body replaces at once, as in `cell(a, x) .. <=> cell(a, x + 1), ..`.
//!
//! If the whole program never activates that constraint, the row is overwritten, and only the
//! indexes whose keys change are touched.

use std::collections::BTreeSet;

use super::Plan;
use crate::interface::Parameter;
use crate::ir::{Goal, Program};

pub fn run(program: &Program, plan: &mut Plan) {
    let heads = program.rules.iter().flat_map(|rule| &rule.heads);
    let activated: BTreeSet<_> = heads
        .filter(|head| !head.is_passive)
        .map(|head| head.pattern.constraint)
        .collect();
    for occurrence in &mut plan.occurrences {
        let rule = &program.rules[occurrence.rule];
        let Some(Goal::Call(added, _)) = rule.body.first() else {
            continue;
        };
        let is_replaced = |head: &usize| {
            rule.heads[*head].is_removed && rule.heads[*head].pattern.constraint == *added
        };
        // Any other value is better moved out of the row.
        let is_plain = program.constraints[added]
            .parameters
            .iter()
            .all(Parameter::is_scalar);
        occurrence.replaced = (0..rule.heads.len())
            .find(is_replaced)
            .filter(|_| is_plain && !activated.contains(added));
    }
}
