//! Finds the constraints that a binding need not wake.
//!
//! If no rule looks at a constraint's terms, waking it finds only tuples that an unfinished
//! activation has yet to reach. Where there can be none of those either, it finds nothing.

use std::collections::BTreeSet;

use super::{Item, Table, Whole};
use crate::interface::ConstraintId;

pub fn run(whole: &mut Whole) {
    let has_terms = |id: &ConstraintId| whole.constraint_of(*id).has_terms();
    let mut seen: BTreeSet<ConstraintId> = BTreeSet::new();
    for rule in whole.all_rules() {
        let with_terms: BTreeSet<_> = rule.heads.iter().copied().filter(has_terms).collect();
        seen.extend(&rule.looks_for);
        if !rule.ignores_bindings || with_terms.len() > 1 {
            seen.extend(with_terms);
        }
    }
    seen.extend(
        whole
            .tables
            .iter()
            .filter_map(|table| whole.constraint(table).mirror_of),
    );
    for at in 0..whole.tables.len() {
        let own = whole.constraint(&whole.tables[at]);
        let is_overtaken = |table: &Table| can_be_overtaken(whole, &table.occurrences, own.id);
        whole.tables[at].is_woken = !own.has_terms()
            || own.may_nest()
            || seen.contains(&own.id)
            || whole.tables.iter().any(is_overtaken);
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
