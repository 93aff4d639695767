//! Hashes once for occurrences that begin with the same look-up, as the rules of an interpreter do.

use super::{Inside, Known, Occurrence, Plan, print};
use crate::interface::ConstraintId;
use crate::ir::Program;

/// The active constraint, the partner, its index, and the active argument for each part of the key.
type Beginning = (ConstraintId, ConstraintId, String, Vec<usize>);

pub fn run(program: &Program, plan: &mut Plan) {
    let beginnings: Vec<_> = plan
        .occurrences
        .iter()
        .map(|occurrence| beginning(program, occurrence))
        .collect();
    for (occurrence, own) in plan.occurrences.iter_mut().zip(&beginnings) {
        let mut alike =
            (0..beginnings.len()).filter(|other| own.is_some() && beginnings[*other] == *own);
        occurrence.shared_lookup = alike.next().filter(|_| alike.next().is_some());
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
