//! Drops the propagation history where a tuple cannot come up twice.
//!
//! A constraint without terms meets each occurrence once, unless a term turns up inside a Rust
//! value, for which [`super::steps`] provides. If every head is active and the guard depends on
//! the heads alone, the newest constraint of a tuple meets it before any older one does, and those
//! can skip it. A rule that only fails has nothing to remember.

use super::{History, Method, Plan, Sorting};
use crate::ir::{Goal, Guard, Head, Kind, Node, Order, Program, Rule};

pub fn run(program: &Program, plan: &mut Plan) {
    for occurrence in plan
        .occurrences
        .iter_mut()
        .filter(|occurrence| occurrence.history == History::Recorded)
    {
        let rule = &program.rules[occurrence.rule];
        let active_heads = rule.heads.iter().filter(|head| !head.is_passive).count();
        // If its latest partner is gone, a search by value starts again.
        let starts_again = occurrence.levels.iter().any(|level| {
            matches!(&level.lookup.method, Method::Sorted(sorting) if *sorting != Sorting::Newest)
        });
        // A derived constraint is in the store before it is active.
        let has_derived = rule
            .heads
            .iter()
            .any(|head| program.constraints[&head.pattern.constraint].is_derived);
        let is_ordered = |head: &Head| !matches!(head.order, None | Some(Order::Newest));
        if matches!(rule.body.first(), Some(Goal::Fail)) {
            occurrence.history = History::Needless;
        } else if program.has_terms(rule) || starts_again || (has_derived && active_heads > 1) {
            occurrence.history = History::Recorded;
        } else if active_heads == 1 {
            occurrence.history = History::Once;
        } else if rule
            .heads
            .iter()
            .all(|head| !head.is_passive && !is_ordered(head))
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
