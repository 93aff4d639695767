//! Drops occurrences that can never fire.

use super::{Death, Whole, storage};

/// Those after one that removes every constraint.
pub fn drop_unreached(whole: &mut Whole) {
    for at in 0..whole.tables.len() {
        let removes_all = |item: &_| whole.occurrence(*item).removes_all();
        if let Some(last) = whole.tables[at].occurrences.iter().position(removes_all) {
            let table = &mut whole.tables[at];
            let death = Death::After(table.occurrences[last]);
            table.dead.extend(
                table
                    .occurrences
                    .split_off(last + 1)
                    .into_iter()
                    .map(|item| (item, death)),
            );
        }
    }
}

/// Those with a partner that is never stored. Fewer occurrences observe less, so it repeats.
pub fn drop_partnerless(whole: &mut Whole) {
    loop {
        let mut has_changed = false;
        for at in 0..whole.tables.len() {
            for item in std::mem::take(&mut whole.tables[at].occurrences) {
                let missing = whole
                    .partners(item)
                    .find(|partner| !whole.table(*partner).is_stored);
                has_changed |= missing.is_some();
                match missing {
                    Some(partner) => whole.tables[at]
                        .dead
                        .push((item, Death::Partnerless(partner))),
                    None => whole.tables[at].occurrences.push(item),
                }
            }
        }
        if !has_changed {
            return;
        }
        storage::run(whole);
    }
}
