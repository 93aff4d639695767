//! Turns scans into look-ups. An index only narrows the candidates: each is still tested.

use super::keys::{self, Join};
use super::{Lookup, Plan};
use crate::ir::{Code, Program, VarSet};

/// Uses the variables and constants that a head shares with what is known.
pub fn from_heads(program: &Program, plan: &mut Plan) {
    each_join(program, plan, |join, lookup| {
        lookup.equal = keys::from_pattern(program, join.pattern, join.known);
    });
}

/// Uses guard goals such as `m == n + 1`, `unifiable(f, g)`, and such tests on a list's members.
pub fn from_guards(program: &Program, plan: &mut Plan) {
    each_join(program, plan, |join, lookup| {
        join.add_equations(lookup);
    });
}

/// Visits the search for each partner, and that of each `absent` and aggregate.
pub fn each_join(program: &Program, plan: &mut Plan, update: impl Fn(&Join, &mut Lookup)) {
    for occurrence in &mut plan.occurrences {
        let rule = &program.rules[occurrence.rule];
        for way in occurrence.ways_mut() {
            let mut known = VarSet::new();
            for (depth, level) in way.iter_mut().enumerate() {
                if depth > 0 {
                    update(
                        &Join::of_partner(program, rule, level.head, &known),
                        &mut level.lookup,
                    );
                }
                known.extend(rule.heads[level.head].pattern.variables());
            }
        }
    }
    for rule in &program.rules {
        for query in rule.queries() {
            let (pattern, own) = (&query.pattern, query.pattern.variables());
            let outer = query
                .filter
                .iter()
                .flat_map(Code::variables)
                .filter(|id| !own.contains(id));
            let (known, tests) = (
                &outer.chain(query.known.iter().copied()).collect(),
                query.filter.iter().collect(),
            );
            let lookup = plan.queries.entry(query.number).or_default();
            update(
                &Join {
                    program,
                    rule,
                    pattern,
                    known,
                    tests,
                },
                lookup,
            );
        }
    }
}
