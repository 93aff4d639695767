//! Finds a partner that the body replaces at once, as in `cell(a, x) .. <=> cell(a, x + 1), ..`.
//!
//! If the whole program never activates that constraint, the row is overwritten, and only the
//! indexes whose keys change are touched.

use super::Plan;
use crate::ir::{Goal, Program};

pub fn run(program: &Program, plan: &mut Plan) {
    for occurrence in &mut plan.occurrences {
        let rule = &program.rules[occurrence.rule];
        let Some(Goal::Call(added, _)) = rule.body.first() else {
            continue;
        };
        let has_terms = program.constraints[added]
            .parameters
            .iter()
            .any(|parameter| parameter.is_term);
        let is_activated = program
            .rules
            .iter()
            .flat_map(|rule| &rule.heads)
            .any(|head| head.pattern.constraint == *added && !head.is_passive);
        let is_replaced = |head: &usize| {
            rule.heads[*head].is_removed && rule.heads[*head].pattern.constraint == *added
        };
        occurrence.replaced = (0..rule.heads.len())
            .find(is_replaced)
            .filter(|_| !has_terms && !is_activated);
    }
}
