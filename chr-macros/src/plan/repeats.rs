//! Keeps a rule that fires again and again on the same partners in a loop of its own.
//!
//! In `step(n) / count(m) <=> n <= m | count(m - n)` nothing but the active constraint changes.
//! While no earlier rule takes it, the search would find the same partners, so it is skipped.

use super::{Occurrence, Plan};
use crate::ir::{Goal, Guard, Program, Rule};

pub fn run(program: &Program, plan: &mut Plan) {
    let constraint = |occurrence: &Occurrence| {
        program.rules[occurrence.rule].heads[occurrence.active()]
            .pattern
            .constraint
    };
    for at in 0..plan.occurrences.len() {
        let (own, rule) = (
            &plan.occurrences[at],
            &program.rules[plan.occurrences[at].rule],
        );
        let earlier: Vec<_> = (0..at)
            .filter(|other| constraint(&plan.occurrences[*other]) == constraint(own))
            .collect();
        let mut earlier_rules = earlier
            .iter()
            .map(|other| &program.rules[plan.occurrences[*other].rule]);
        let mut parameters = rule
            .heads
            .iter()
            .flat_map(|head| &program.constraints[&head.pattern.constraint].parameters);
        let can_repeat = own.loops
            && matches!(rule.body[..], [Goal::Call(..)])
            && rule.heads.iter().filter(|head| head.is_removed).count() == 1
            && parameters.all(|parameter| !parameter.is_term)
            && only_tests(rule)
            && earlier.len() <= MOST_EARLIER
            && earlier_rules.all(|rule| rule.heads.len() == 1 && only_tests(rule));
        plan.occurrences[at].repeats_unless = can_repeat.then_some(earlier);
    }
}

/// The loop has its own copy of the tests of earlier rules.
const MOST_EARLIER: usize = 4;

/// The type of a `let` may be inferred from the body, which the loop does not have.
fn only_tests(rule: &Rule) -> bool {
    rule.guard
        .iter()
        .all(|guard| matches!(guard, Guard::Test(_)))
}
