//! From the goals that a state told the kernel back to the calls of its user.

use std::collections::BTreeSet;

use chr_runtime::trace::Derivation;

use super::Premise;
use super::formulas::{cases, with_operators};
use super::printed::{constraint, only_member, variables};
use crate::exact::bounds_call;

/// The premises of a refutation, less the supposition, which is the latest.
pub(super) fn premises(refutation: &Derivation) -> Vec<Premise> {
    let mut goals: Vec<_> = refutation.premises().collect();
    let relevant = relevant_variables(goals.iter().map(chr_runtime::trace::Premise::goal));
    goals.pop();

    let mut premises = Vec::new();
    let mut tail_of_view = None;
    for premise in goals {
        let goal = premise.goal();
        let statement = match constraint(goal) {
            // `State::constrain` tells a view, and then the constraint on it.
            Some(("view", args)) => {
                tail_of_view = args.get(1).copied();
                None
            }
            Some((name, args)) => call(name, &args, tail_of_view.take()),
            None => variables(goal)
                .all(|x| relevant.contains(x))
                .then(|| goal.to_owned()),
        };
        premises.extend(statement.map(|statement| Premise {
            statement,
            note: premise.note().map(String::from),
        }));
    }
    premises
}

/// The call on a state that tells this constraint. `None` if it says nothing of the world.
fn call(name: &str, args: &[&str], tail_of_view: Option<&str>) -> Option<String> {
    let is_view = |list: &str| {
        tail_of_view.is_some_and(|tail| list == tail || list.ends_with(&format!("|{tail}]")))
    };
    let (name, args) = match (name, args) {
        ("settle" | "duplicate_free", _) => return None,
        ("flux_between", [least, most, v, _]) => {
            return Some(bounds_call(
                least.parse().ok()?,
                most.parse().ok()?,
                &with_operators(v),
            ));
        }
        ("flux_assert", [p, _]) => return Some(format!("assert({})", with_operators(p))),
        ("flux_apply", [list, _, _]) => {
            return Some(format!("apply({})", cases(list).as_deref().unwrap_or(list)));
        }
        ("flux_update" | "flux_all_holds" | "flux_all_not_holds", [args @ .., _])
        | ("flux_update_if", [args @ .., _, _]) => (name.trim_start_matches("flux_"), args),
        ("flux_each_holds", [args @ .., _, _]) => ("all_holds", args),
        // A question, which only found out what was so already.
        _ if name.starts_with("flux_") => return None,
        ("assert_or", [v, _]) => {
            return Some(
                only_member(v).map_or_else(|| format!("or_holds({v})"), |f| format!("holds({f})")),
            );
        }
        ("assert_not", [args @ .., _]) => ("not_holds", args),
        ("assert_not_all", [args @ .., _]) => ("not_holds_all", args),
        ("assert_only", [args @ .., _]) => ("holds_only", args),
        ("not_holds_all", ["_", _]) => ("close", &[][..]),
        ("cancel_3", [args @ .., _]) => ("cancel", args),
        ("update" | "update_if", [args @ .., _]) => (name, args),
        (_, [args @ .., list]) if is_view(list) => (name, args),
        _ => (name, args),
    };
    Some(format!("{name}({})", args.join(", ")))
}

/// The variables in constraints, and those that formulas connect to them. Any other had its value
/// before a constraint mentioned it, and the constraint shows that value.
fn relevant_variables<'a>(goals: impl Iterator<Item = &'a str>) -> BTreeSet<&'a str> {
    let (mut reached, mut formulas): (Vec<_>, Vec<_>) =
        goals.partition(|goal| constraint(goal).is_some());
    let mut relevant = BTreeSet::new();
    while !reached.is_empty() {
        relevant.extend(reached.into_iter().flat_map(variables));
        let is_connected = |formula: &&str| variables(formula).any(|x| relevant.contains(x));
        (reached, formulas) = formulas.into_iter().partition(is_connected);
    }
    relevant
}
