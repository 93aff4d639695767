//! Tests a guard goal as soon as its variables are known, if it cannot panic.
//!
//! Any other goal may rely on the heads and on the goals before it, as in `n != 0, m % n == 0`, so
//! it waits for them. If it then fails, the search goes straight back to the last head that it
//! reads; see [`depends_on`].

use super::keys::is_computable;
use super::{Level, Plan};
use crate::ir::{Guard, Node, Program, Rule, VarId};
use crate::rust::{Arithmetic, Form};

/// Whether the goal changes the solver while it runs.
pub fn needs_machine(guard: &Guard) -> bool {
    matches!(guard, Guard::Not(..) | Guard::Ask(..))
}

pub fn run(program: &Program, plan: &mut Plan) {
    for occurrence in &mut plan.occurrences {
        let (rule, first_late) = (&program.rules[occurrence.rule], occurrence.first_late_guard);
        for way in occurrence.ways_mut() {
            schedule(rule, way, first_late);
        }
    }
}

fn schedule(rule: &Rule, levels: &mut [Level], first_late: usize) {
    let last = levels.len() - 1;
    levels[last].guards.clear();
    let mut waiting = Vec::new();
    for (position, guard) in rule.guard.iter().enumerate().take(first_late) {
        let is_of_heads = Node::Guard(guard)
            .own_reads()
            .iter()
            .all(|id| level_of(rule, levels, *id).is_some());
        let depth = depends_on(rule, levels, position).min(last);
        let is_total = match guard {
            Guard::Test(code) => code.is_total,
            Guard::Absent(query) => query.filter.iter().all(|code| code.is_total),
            _ => false,
        };
        // An `absent` costs a search, so it does not go ahead of a test that could spare it.
        if is_total && is_of_heads && (depth < last || matches!(guard, Guard::Test(_))) {
            levels[depth].guards.push(position);
        } else {
            waiting.push(position);
            levels[depth].estimates.extend(
                (depth < last && is_of_heads && can_estimate(rule, guard)).then_some(position),
            );
        }
    }
    levels[last].guards.extend(waiting);
    // These are tested again in their turn, which costs little beside the goals before them.
    for (position, guard) in rule.guard.iter().enumerate().skip(first_late) {
        if let Guard::Test(code) = guard
            && code.is_total
            && code
                .variables()
                .all(|id| level_of(rule, levels, id).is_some())
        {
            levels[depends_on(rule, levels, position)]
                .guards
                .push(position);
        }
    }
}

fn level_of(rule: &Rule, levels: &[Level], id: VarId) -> Option<usize> {
    levels
        .iter()
        .position(|level| rule.heads[level.head].pattern.variables().contains(&id))
}

/// The deepest level whose head a guard goal depends on, also through the goals before it. It is
/// past the last one if the goal reads an item of a `for`.
pub fn depends_on(rule: &Rule, levels: &[Level], position: usize) -> usize {
    let guard = &rule.guard[position];
    let of_variable = |id: VarId| {
        let binds = |earlier: &Guard| Node::Guard(earlier).own_bindings().contains(&id);
        level_of(rule, levels, id).unwrap_or_else(|| match rule.guard.iter().position(binds) {
            Some(at) if rule.guard[at].is_search() => levels.len(),
            Some(at) => depends_on(rule, levels, at),
            None => 0,
        })
    };
    // It sets the matched heads aside, so they must have been found.
    let alike = levels.iter().rposition(|level| {
        matches!(guard, Guard::Absent(query) if rule.heads[level.head].pattern.constraint == query.pattern.constraint)
    });
    let mut reads = Node::Guard(guard).own_reads();
    reads.sort_unstable();
    reads.dedup();
    reads
        .into_iter()
        .map(of_variable)
        .chain(alike)
        .max()
        .unwrap_or(0)
}

/// Whether it compares sums and products of integers of one type.
fn can_estimate(rule: &Rule, guard: &Guard) -> bool {
    fn divides(value: &Arithmetic) -> bool {
        matches!(value, Arithmetic::Operation(a, operator, b) if "/%".contains(*operator) || divides(a) || divides(b))
    }
    let Guard::Test(code) = guard else {
        return false;
    };
    let (Form::Comparison(test), Some(first)) = (&code.form, code.variables().next()) else {
        return false;
    };
    rule.variable(first).primitive.as_deref().is_some_and(|ty| {
        let is_alike = |id| rule.variable(id).primitive.as_deref() == Some(ty);
        [&test.left, &test.right]
            .iter()
            .all(|side| is_computable(side, ty, &is_alike) && !divides(side))
    })
}
