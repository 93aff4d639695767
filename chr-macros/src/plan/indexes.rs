//! Turns scans into look-ups. An index only narrows the candidates: each is still tested.

use super::{Level, Plan, keys};
use crate::ir::{Pattern, Program, Rule, VarSet};

/// Uses the variables and constants that a head shares with what is known.
pub fn from_heads(program: &Program, plan: &mut Plan) {
    each_partner(program, plan, |_, pattern, known, level| {
        level.lookup = keys::from_pattern(program, pattern, known);
    });
    for absent in program.rules.iter().flat_map(Rule::absents) {
        plan.absents.insert(
            absent.number,
            keys::from_pattern(program, &absent.pattern, &absent.known),
        );
    }
}

/// Uses guard goals such as `m == n + 1`, `unifiable(f, g)`, and such tests on a list's members.
pub fn from_guards(program: &Program, plan: &mut Plan) {
    each_partner(program, plan, |rule, pattern, known, level| {
        keys::add_from_guard(program, rule, pattern, known, &mut level.lookup);
    });
}

fn each_partner(
    program: &Program,
    plan: &mut Plan,
    update: impl Fn(&Rule, &Pattern, &VarSet, &mut Level),
) {
    for occurrence in &mut plan.occurrences {
        let rule = &program.rules[occurrence.rule];
        let mut known: VarSet = rule.heads[occurrence.active()]
            .pattern
            .variables()
            .into_iter()
            .collect();
        for level in &mut occurrence.levels[1..] {
            let pattern = &rule.heads[level.head].pattern;
            update(rule, pattern, &known, level);
            known.extend(pattern.variables());
        }
    }
}
