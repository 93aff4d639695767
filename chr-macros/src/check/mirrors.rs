//! Mirrors: the hidden copies of ordinary constraints, which deriving rules read in their place.

use std::collections::BTreeMap;

use crate::interface::{Constraint, ConstraintId};
use crate::ir::{Goal, Guard, Head, Pattern, Query, Rule};

type All = BTreeMap<ConstraintId, Constraint>;

/// Makes a deriving rule read mirrors, and gives it a head for each `absent` and aggregate.
pub fn read_mirrors(rule: &mut Rule, constraints: &mut All) {
    for head in &mut rule.heads {
        mirror(&mut head.pattern, constraints);
        head.order = None;
    }
    in_guards(&mut rule.guard, constraints);
    in_goals(&mut rule.body, constraints);
    let head = |query: &Query| Head {
        pattern: query.pattern.clone(),
        is_removed: false,
        is_passive: false,
        order: None,
        is_query: true,
    };
    let heads: Vec<_> = rule.queries().map(head).collect();
    rule.heads.extend(heads);
}

fn mirror(pattern: &mut Pattern, constraints: &mut All) {
    let source = constraints[&pattern.constraint].clone();
    if !source.is_derived {
        pattern.constraint = source.id.mirror();
        let mirror = Constraint {
            id: pattern.constraint,
            mirror_of: Some(source.id),
            is_private: true,
            obligation: None,
            ..source
        };
        constraints.insert(mirror.id, mirror);
    }
}

fn in_guards(guards: &mut [Guard], constraints: &mut All) {
    for guard in guards {
        match guard {
            Guard::Absent(query) => mirror(&mut query.pattern, constraints),
            Guard::Aggregate(it) => mirror(&mut it.query.pattern, constraints),
            _ => {}
        }
    }
}

fn in_goals(goals: &mut [Goal], constraints: &mut All) {
    for goal in goals {
        match goal {
            Goal::If(guard, then, otherwise) => {
                in_guards(guard, constraints);
                in_goals(then, constraints);
                in_goals(otherwise, constraints);
            }
            Goal::For(_, body) => in_goals(body, constraints),
            _ => {}
        }
    }
}
