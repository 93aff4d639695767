//! Keeps a rule that fires again and again on the same partners in a loop of its own.
//!
//! In `step(n) / count(m) <=> n <= m | count(m - n)` nothing but the active constraint changes.
//! While no earlier rule takes it, the search would find the same partners, so it is skipped.

use std::collections::BTreeMap;

use super::Plan;
use crate::interface::ConstraintId;
use crate::ir::{Goal, Guard, Program, Rule};

pub fn run(program: &Program, plan: &mut Plan) {
    // By constraint: its occurrences so far, or `None` once a loop could not test them all.
    let mut so_far: BTreeMap<ConstraintId, Option<Vec<usize>>> = BTreeMap::new();
    for (at, occurrence) in plan.occurrences.iter_mut().enumerate() {
        let rule = &program.rules[occurrence.rule];
        let constraint = rule.heads[occurrence.active()].pattern.constraint;
        let earlier = so_far.entry(constraint).or_insert(Some(Vec::new()));
        if occurrence.loops && only_replaces(program, rule) {
            occurrence.repeats_unless.clone_from(earlier);
        }
        match earlier {
            Some(list)
                if list.len() < MOST_EARLIER && rule.heads.len() == 1 && only_tests(rule) =>
            {
                list.push(at);
            }
            _ => *earlier = None,
        }
    }
}

fn only_replaces(program: &Program, rule: &Rule) -> bool {
    matches!(rule.body[..], [Goal::Call(..)])
        && rule.heads.iter().filter(|head| head.is_removed).count() == 1
        && !program.has_terms(rule)
        && only_tests(rule)
}

/// The loop has its own copy of the tests of earlier rules.
const MOST_EARLIER: usize = 4;

/// The type of a `let` may be inferred from the body, which the loop does not have.
fn only_tests(rule: &Rule) -> bool {
    rule.guard
        .iter()
        .all(|guard| matches!(guard, Guard::Test(_)))
}
