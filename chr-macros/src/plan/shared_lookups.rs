//! Hashes once for occurrences that begin with the same look-up, as the rules of an interpreter do.

use std::collections::BTreeMap;

use super::{IndexKey, Known, Method, Occurrence, Plan};
use crate::interface::ConstraintId;
use crate::ir::{Guard, Program};

/// The active constraint, the partner's index, and the active argument for each part of the key.
type Beginning = (ConstraintId, IndexKey, Vec<usize>);

pub fn run(program: &Program, plan: &mut Plan) {
    let mut groups: BTreeMap<Beginning, Vec<usize>> = BTreeMap::new();
    for (at, occurrence) in plan.occurrences.iter().enumerate() {
        if let Some(beginning) = beginning(program, occurrence) {
            groups.entry(beginning).or_default().push(at);
        }
    }
    for group in groups.values().filter(|group| group.len() > 1) {
        for at in group {
            plan.occurrences[*at].shared_lookup = Some(group[0]);
        }
    }
}

/// `None` for an occurrence that can change the store and then go on to the next.
fn beginning(program: &Program, occurrence: &Occurrence) -> Option<Beginning> {
    let rule = &program.rules[occurrence.rule];
    let (active, first) = (&rule.heads[occurrence.active()], occurrence.levels.get(1)?);
    let arg = |(_, known): &(_, Known)| active.pattern.position_of(known.variable()?);
    let args: Vec<_> = first.lookup.equal.iter().map(arg).collect::<Option<_>>()?;
    let is_shareable = active.is_removed
        && occurrence.first_late_guard == rule.guard.len()
        && occurrence.alternative.is_none()
        && !rule
            .guard
            .iter()
            .any(|guard| matches!(guard, Guard::Aggregate(_)))
        && matches!(first.lookup.method, Method::List);
    let index = first
        .lookup
        .hash_index(rule.heads[first.head].pattern.constraint)?;
    is_shareable.then_some((active.pattern.constraint, index, args))
}
