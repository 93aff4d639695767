//! Drops an occurrence that mirrors an earlier one which removes the active constraint.
//!
//! In `leq(x, y), leq(y, x) <=> ..`, the second head finds a partner only if the first did, and
//! then the active constraint is gone.

use super::Plan;
use crate::ir::{ArgPattern, Program, Rule, VarId};

pub fn run(program: &Program, plan: &mut Plan) {
    plan.occurrences.retain(|occurrence| {
        let (rule, active) = (&program.rules[occurrence.rule], occurrence.active());
        let is_tried_earlier = |other: &usize| {
            let head = &rule.heads[*other];
            head.is_removed
                && !head.is_passive
                && (*other < active || !rule.heads[active].is_removed)
        };
        !(rule.guard.is_empty()
            && (0..rule.heads.len())
                .filter(is_tried_earlier)
                .any(|other| are_mirrored(rule, other, active)))
    });
}

fn are_mirrored(rule: &Rule, a: usize, b: usize) -> bool {
    let mut order: Vec<_> = (0..rule.heads.len()).collect();
    let written = shape(rule, &order);
    order.swap(a, b);
    rule.heads[a].pattern.constraint == rule.heads[b].pattern.constraint
        && written.is_some()
        && written == shape(rule, &order)
}

/// For each argument in turn, the first one with the same variable. `None` unless all are plain.
fn shape(rule: &Rule, order: &[usize]) -> Option<Vec<usize>> {
    let args = order
        .iter()
        .flat_map(|head| &rule.heads[*head].pattern.args);
    let names: Vec<Option<VarId>> = args.map(ArgPattern::as_plain).collect::<Option<_>>()?;
    let first = |(at, name): (usize, &Option<VarId>)| {
        names
            .iter()
            .position(|other| name.is_some() && other == name)
            .unwrap_or(at)
    };
    Some(names.iter().enumerate().map(first).collect())
}
