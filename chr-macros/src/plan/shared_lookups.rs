//! Hashes once for occurrences that begin with the same look-up, as the rules of an interpreter do.

use std::collections::BTreeMap;

use super::{Inside, Known, Occurrence, Plan, print};
use crate::interface::ConstraintId;
use crate::ir::Program;

/// The active constraint, the partner, its index, and the active argument for each part of the key.
type Beginning = (ConstraintId, ConstraintId, String, Vec<usize>);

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
    let arg = |(place, known): &(super::Place, Known)| match (known, &place.inside) {
        (Known::Var(id), Inside::Value | Inside::Term(_)) => active
            .pattern
            .args
            .iter()
            .position(|arg| arg.as_plain() == Some(Some(*id))),
        _ => None,
    };
    let args: Vec<_> = first.lookup.equal.iter().map(arg).collect::<Option<_>>()?;
    let is_shareable = active.is_removed
        && occurrence.late_guards.is_empty()
        && first.lookup.near.is_none()
        && !args.is_empty();
    is_shareable.then(|| {
        (
            active.pattern.constraint,
            rule.heads[first.head].pattern.constraint,
            print::signature(&first.lookup),
            args,
        )
    })
}
