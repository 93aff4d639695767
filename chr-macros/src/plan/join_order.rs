//! Finds first the partner of which most is known.

use std::cmp::Reverse;

use super::{Known, Plan, keys};
use crate::ir::{Pattern, Program, Rule, VarSet};

pub fn run(program: &Program, plan: &mut Plan) {
    for occurrence in &mut plan.occurrences {
        let rule = &program.rules[occurrence.rule];
        let mut waiting: Vec<_> = occurrence.levels[1..]
            .iter()
            .map(|level| level.head)
            .collect();
        let mut known = VarSet::new();
        for at in 1..occurrence.levels.len() {
            known.extend(
                rule.heads[occurrence.levels[at - 1].head]
                    .pattern
                    .variables(),
            );
            let best = (0..waiting.len())
                .min_by_key(|at| cost(program, rule, &rule.heads[waiting[*at]].pattern, &known));
            occurrence.levels[at].head = waiting.remove(best.unwrap_or_default());
        }
    }
}

/// Lower is better: a test that binds nothing, a look-up by a variable, one by a constant, a scan.
fn cost(program: &Program, rule: &Rule, pattern: &Pattern, known: &VarSet) -> impl Ord + use<> {
    let mut lookup = keys::from_pattern(program, pattern, known);
    keys::add_from_guard(program, rule, pattern, known, &mut lookup);
    let joins = lookup
        .equal
        .iter()
        .filter(|(_, value)| matches!(value, Known::Var(_) | Known::Operation(..)))
        .count();
    let is_test = pattern.args.iter().all(|arg| arg.as_plain() != Some(None))
        && pattern.variables().iter().all(|id| known.contains(id));
    Reverse((
        is_test,
        joins + usize::from(lookup.near.is_some()),
        lookup.equal.len(),
    ))
}
