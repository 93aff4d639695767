//! The plan of the whole program as text, for `Solver::plan`.

use std::fmt::Write;

use super::{Layout, Whole};

pub fn whole(whole: &Whole) -> String {
    let layout = Layout::new(whole);
    let mut text = String::new();
    for (table, indexes) in whole.tables.iter().zip(&layout.tables) {
        let constraint = whole.constraint(table);
        let mut storage = String::from(if constraint.is_derived {
            "derived"
        } else if constraint.mirror_of.is_some() {
            "as deriving rules read it"
        } else if table.is_stored {
            "stored"
        } else {
            "never stored"
        });
        if table.is_stored && !table.is_woken && constraint.mirror_of.is_none() {
            storage.push_str(", not woken");
        }
        storage.extend(
            indexes
                .all()
                .map(|item| format!(", index {}", whole.index(item).text)),
        );
        let _ = writeln!(
            text,
            "{}({}): {storage}",
            constraint.name,
            constraint.parameter_names()
        );
        for item in &table.occurrences {
            let occurrence = whole.occurrence(*item);
            let stores = occurrence.always_stores
                || (!occurrence.is_removed && whole.parts[item.part].observed[item.position]);
            let _ = write!(
                text,
                "  {}{}",
                occurrence.text,
                if stores { "    store first\n" } else { "" }
            );
        }
        for (item, _) in &table.dead {
            let _ = writeln!(
                text,
                "  {}: never fires",
                whole
                    .occurrence(*item)
                    .text
                    .lines()
                    .next()
                    .unwrap_or_default()
            );
        }
    }
    for (number, stratum) in (1..).zip(&whole.strata) {
        let names: Vec<_> = stratum
            .tables
            .iter()
            .map(|at| &*whole.constraint(&whole.tables[*at]).name)
            .collect();
        let _ = writeln!(text, "stratum {number}: {}", names.join(", "));
        text.extend(
            stratum
                .rules
                .iter()
                .map(|item| &*whole.deriver(*item).0.text),
        );
    }
    text
}
