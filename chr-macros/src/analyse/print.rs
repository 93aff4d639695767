//! The plan of the whole program as text, for `Solver::plan`.

use std::fmt::Write;

use super::{Layout, Whole};

pub fn whole(whole: &Whole) -> String {
    let layout = Layout::new(whole);
    let mut text = String::new();
    for (table, indexes) in whole.tables.iter().zip(&layout.tables) {
        let constraint = whole.constraint(table);
        let parameters: Vec<_> = constraint
            .parameters
            .iter()
            .map(|parameter| parameter.name.as_str())
            .collect();
        let mut storage = String::from(if table.is_stored {
            "stored"
        } else {
            "never stored"
        });
        if table.is_stored && !table.is_woken {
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
            parameters.join(", ")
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
    text
}
