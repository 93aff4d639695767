//! Turns a rule that replaces the active constraint with one of its kind into a loop.

use super::Plan;
use crate::interface::ConstraintId;
use crate::ir::{Goal, Program};

pub fn run(program: &Program, plan: &mut Plan) {
    for occurrence in &mut plan.occurrences {
        let rule = &program.rules[occurrence.rule];
        let active = &rule.heads[occurrence.active()];
        occurrence.loops =
            active.is_removed && ends_with_call(&rule.body, active.pattern.constraint);
    }
}

/// Whether some way through `goals` ends with a call to `constraint`.
pub fn ends_with_call(goals: &[Goal], constraint: ConstraintId) -> bool {
    match goals.last() {
        Some(Goal::Call(called, _)) => *called == constraint,
        Some(Goal::If(_, then, otherwise)) => {
            ends_with_call(then, constraint) || ends_with_call(otherwise, constraint)
        }
        _ => false,
    }
}
