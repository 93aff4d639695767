//! Finds first the partner of which most is known, or else the one with fewer candidates.

use std::cmp::Reverse;

use super::keys::{self, Join};
use super::{Known, Level, Lookup, Method, Plan};
use crate::ir::{Program, Rule, VarSet};
use crate::rust::Arithmetic;

pub fn run(program: &Program, plan: &mut Plan) {
    for occurrence in &mut plan.occurrences {
        let (rule, levels) = (&program.rules[occurrence.rule], &mut occurrence.levels);
        let guards = levels
            .last_mut()
            .map(|last| std::mem::take(&mut last.guards));
        let mut known = VarSet::new();
        for at in 1..levels.len() {
            known.extend(rule.heads[levels[at - 1].head].pattern.variables());
            if rule.heads[levels[at].head].order.is_none() {
                let best = (at..levels.len())
                    .min_by_key(|other| cost(program, rule, levels[*other].head, &known));
                levels[at..=best.unwrap_or(at)].rotate_right(1);
            }
        }
        if let (Some(last), Some(guards)) = (levels.last_mut(), guards) {
            last.guards = guards;
        }
    }
}

fn lookup(program: &Program, rule: &Rule, head: usize, known: &VarSet) -> Lookup {
    let equal = keys::from_pattern(program, &rule.heads[head].pattern, known);
    let mut lookup = Lookup {
        equal,
        method: Method::List,
    };
    Join::of_partner(program, rule, head, known).add_equations(&mut lookup);
    lookup
}

fn joins(lookup: &Lookup) -> usize {
    let is_join = |known: &Known| matches!(known, Known::Value(value) if !matches!(value, Arithmetic::Literal(_)));
    lookup
        .equal
        .iter()
        .filter(|(_, known)| is_join(known))
        .count()
}

/// Lower is better: a test that binds nothing, a look-up by a variable, one by a constant, a scan.
fn cost(program: &Program, rule: &Rule, head: usize, known: &VarSet) -> impl Ord + use<> {
    let (lookup, pattern) = (
        lookup(program, rule, head, known),
        &rule.heads[head].pattern,
    );
    let is_test = pattern.args.iter().all(|arg| arg.as_plain() != Some(None))
        && pattern.variables().iter().all(|id| known.contains(id));
    Reverse((
        is_test,
        joins(&lookup) + usize::from(!lookup.follows_list()),
        lookup.equal.len(),
    ))
}

/// In a cycle such as `edge(a, b), edge(b, c), edge(c, a)`, either partner can be found first and
/// then leaves little choice for the other. Which list is shorter is seen only at run time.
pub fn add_alternatives(program: &Program, plan: &mut Plan) {
    for occurrence in &mut plan.occurrences {
        let rule = &program.rules[occurrence.rule];
        let [active, first, second, ..] = &occurrence.levels[..] else {
            continue;
        };
        let variables = |level: &Level| rule.heads[level.head].pattern.variables();
        let known: VarSet = variables(active).into_iter().collect();
        let is_free = |level: &Level| {
            let lookup = lookup(program, rule, level.head, &known);
            rule.heads[level.head].order.is_none() && lookup.follows_list() && joins(&lookup) > 0
        };
        let is_cycle = variables(first)
            .iter()
            .any(|id| !known.contains(id) && variables(second).contains(id));
        if is_cycle && is_free(first) && is_free(second) {
            let mut swapped = occurrence.levels.clone();
            (swapped[1].head, swapped[2].head) = (second.head, first.head);
            occurrence.alternative = Some(swapped);
        }
    }
}
