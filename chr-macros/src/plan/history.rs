//! Drops the propagation history where a tuple cannot come up twice.
//!
//! A constraint without terms is never woken, so it meets each occurrence once. If every head is
//! active and the guard depends on the heads alone, the newest constraint of a tuple meets it
//! before any older one does, and those can skip it. A rule that only fails has nothing to remember.

use super::{History, Plan};
use crate::ir::{Goal, Guard, Kind, Node, Program, Rule};

pub fn run(program: &Program, plan: &mut Plan) {
    for occurrence in plan
        .occurrences
        .iter_mut()
        .filter(|occurrence| occurrence.history == History::Recorded)
    {
        let rule = &program.rules[occurrence.rule];
        let is_woken = program.has_terms(rule);
        let active_heads = rule.heads.iter().filter(|head| !head.is_passive).count();
        if matches!(rule.body.first(), Some(Goal::Fail)) || (active_heads == 1 && !is_woken) {
            occurrence.history = History::Needless;
        } else if !is_woken
            && rule.heads.iter().all(|head| !head.is_passive)
            && rule.guard.iter().all(|guard| is_stable(rule, guard))
        {
            occurrence.history = History::NewestFires;
        }
    }
}

/// Whether the goal depends on nothing but the variables that it mentions.
pub fn is_stable(rule: &Rule, guard: &Guard) -> bool {
    matches!(guard, Guard::Test(_) | Guard::Let(_) | Guard::For(_))
        && Node::Guard(guard)
            .own_reads()
            .iter()
            .all(|id| rule.variable(*id).kind != Kind::Context)
}
