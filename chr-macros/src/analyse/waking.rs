//! Finds the constraints that a binding need not wake.
//!
//! If no rule looks at a constraint's terms, waking it finds only tuples that an unfinished
//! activation has yet to reach. Where there can be none of those either, it finds nothing.

use super::{Item, Whole};
use crate::interface::ConstraintId;

pub fn run(whole: &mut Whole) {
    for at in 0..whole.tables.len() {
        let own = whole.constraint(&whole.tables[at]).id;
        let has_terms = |id: &ConstraintId| {
            whole
                .constraint(whole.table(*id))
                .parameters
                .iter()
                .any(|parameter| parameter.is_term)
        };
        let mut rules = whole.rules.iter().map(|item| whole.rule(*item));
        let is_unseen = has_terms(&own)
            && rules.all(|rule| {
                let is_blind = || {
                    rule.ignores_bindings
                        && rule
                            .heads
                            .iter()
                            .all(|head| *head == own || !has_terms(head))
                };
                !rule.looks_for.contains(&own) && (!rule.heads.contains(&own) || is_blind())
            });
        whole.tables[at].is_woken = !(is_unseen
            && whole
                .tables
                .iter()
                .all(|table| !can_be_overtaken(whole, &table.occurrences, own)));
    }
}

/// Whether a constraint with these occurrences can be waiting for a body, with a rule on `woken`
/// still ahead of it.
fn can_be_overtaken(whole: &Whole, occurrences: &[Item], woken: ConstraintId) -> bool {
    let involves = |item: Item| whole.rule_of(item).heads.contains(&woken);
    let mut waiting = occurrences
        .iter()
        .enumerate()
        .filter(|(_, item)| !whole.occurrence(**item).is_removed);
    waiting.any(|(at, &item)| {
        let is_excluded = |later: Item| {
            later.part == item.part && whole.occurrence(item).excludes.contains(&later.position)
        };
        (involves(item) && whole.partners(item).next().is_some())
            || occurrences[at + 1..]
                .iter()
                .any(|&later| involves(later) && !is_excluded(later))
    })
}
