//! Uses `<`, `<=`, `>` and `>=` to narrow a search, through an index on intervals.
//!
//! The runtime builds that index only if a list is long and most of it does not match.

use super::indexes::each_join;
use super::keys::Join;
use super::{Method, Plan, Range};
use crate::ir::{Head, Program};
use crate::rust::{Arithmetic, Form};

pub fn run(program: &Program, plan: &mut Plan) {
    each_join(program, plan, |join, lookup| {
        // A rule that removes something mostly finds it at once in the short chain of a key.
        if matches!(lookup.method, Method::List)
            && (lookup.equal.is_empty() || join.rule.is_propagation())
            && !is_contest(join)
            && let Some(range) = range(join)
        {
            lookup.method = Method::Within(Box::new(range));
        }
    });
}

/// In `best(a) / best(b) <=> a <= b | ..` one of any two goes, so the list never grows long.
fn is_contest(join: &Join) -> bool {
    let is_alike = |head: &&Head| head.pattern.constraint == join.pattern.constraint;
    let mut ordered = join
        .tests
        .iter()
        .filter(|code| matches!(&code.form, Form::Comparison(test) if test.outcomes.is_order()));
    !join.rule.is_propagation()
        && join.rule.heads.iter().filter(is_alike).count() > 1
        && ordered.nth(1).is_none()
}

fn range(join: &Join) -> Option<Range> {
    let parameters = &join.program.constraints[&join.pattern.constraint].parameters;
    let (mut upper, mut lower) = (Vec::new(), Vec::new());
    for code in &join.tests {
        let Form::Comparison(test) = &code.form else {
            continue;
        };
        for (own, outcomes, other) in test.both_ways() {
            let arg = match own {
                Arithmetic::Var(id) if !join.known.contains(id) => join.pattern.position_of(*id),
                _ => None,
            };
            let Some(arg) = arg else { continue };
            let fits = |ty: &str| {
                parameters[arg].is_scalar() && !ty.ends_with("128") && join.is_known(other, ty)
            };
            if outcomes.is_order() && parameters[arg].primitive.as_deref().is_some_and(fits) {
                if outcomes.0[0] {
                    &mut upper
                } else {
                    &mut lower
                }
                .push((arg, other));
            }
        }
    }
    let pairs = upper
        .iter()
        .flat_map(|most| lower.iter().map(move |least| (most, least)));
    let both = pairs
        .filter(|(most, least)| parameters[most.0].primitive == parameters[least.0].primitive)
        // Both ends of one argument, or else two that stand together, as a start and an end do.
        .min_by_key(|(most, least)| (most.0.abs_diff(least.0), std::cmp::Reverse(least.0)));
    let (most, least) = match both {
        Some((most, least)) => (Some(most), Some(least)),
        None => (upper.last(), lower.last().filter(|_| upper.is_empty())),
    };
    Some(Range {
        low: most.or(least)?.0,
        high: least.or(most)?.0,
        least: least.map(|(_, bound)| (*bound).clone()),
        most: most.map(|(_, bound)| (*bound).clone()),
    })
}
