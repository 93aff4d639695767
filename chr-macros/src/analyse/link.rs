//! Puts the parts together. Each stands where it is first included.

use std::collections::BTreeMap;

use super::{Item, Linked, Table, Whole};
use crate::interface::Part;
use crate::ir::Program;

pub fn link(own: Part, program: &Program) -> Whole {
    let linked = |part: Part, via| Linked {
        via,
        rule_ids: vec![0; part.rules.len()],
        observed: vec![true; part.occurrences.len()],
        part,
    };
    let mut parts = vec![linked(own, None)];
    for (via, include) in program.includes.iter().enumerate() {
        for part in &include.interface {
            if parts.iter().all(|known| known.part.id != part.id) {
                parts.push(linked(part.clone(), Some(via)));
            }
        }
    }

    let mut whole = Whole {
        parts,
        rules: Vec::new(),
        tables: Vec::new(),
        table_of: BTreeMap::new(),
        strata: Vec::new(),
    };
    let mut is_placed = vec![false; whole.parts.len()];
    place(&mut whole, 0, &mut is_placed);
    // Every block that reads a mirror has it.
    let mut seen = std::collections::BTreeSet::new();
    let tables = std::mem::take(&mut whole.tables).into_iter();
    whole.tables = tables
        .filter(|table| seen.insert(whole.constraint(table).id))
        .collect();
    whole.table_of = whole
        .tables
        .iter()
        .enumerate()
        .map(|(position, table)| (whole.constraint(table).id, position))
        .collect();
    for (id, rule) in whole.rules.iter().enumerate() {
        whole.parts[rule.part].rule_ids[rule.position] = id;
    }

    let all = whole.parts.iter().enumerate();
    let mut occurrences: Vec<_> = all
        .flat_map(|(part, linked)| {
            (0..linked.observed.len()).map(move |position| Item { part, position })
        })
        .collect();
    occurrences.sort_by_key(|item| whole.parts[item.part].rule_ids[whole.occurrence(*item).rule]);
    for item in occurrences {
        let table = whole.table_of[&whole.rule_of(item).heads[whole.occurrence(item).head]];
        whole.tables[table].occurrences.push(item);
    }
    whole
}

fn place(whole: &mut Whole, part: usize, is_placed: &mut [bool]) {
    is_placed[part] = true;
    let Part {
        includes,
        constraints,
        rules,
        ..
    } = &whole.parts[part].part;
    let stops: Vec<_> = includes
        .iter()
        .map(|include| {
            (
                include.constraints_before,
                include.rules_before,
                Some(include.part),
            )
        })
        .collect();
    let end = (constraints.len(), rules.len(), None);
    let (mut constraint, mut rule) = (0, 0);
    for (constraints_before, rules_before, included) in stops.into_iter().chain([end]) {
        let table = |position| Table {
            constraint: Item { part, position },
            occurrences: Vec::new(),
            dead: Vec::new(),
            is_stored: true,
            is_woken: true,
        };
        whole.tables.extend(
            (std::mem::replace(&mut constraint, constraints_before)..constraints_before).map(table),
        );
        whole.rules.extend(
            (std::mem::replace(&mut rule, rules_before)..rules_before)
                .map(|position| Item { part, position }),
        );
        if let Some(next) = whole
            .parts
            .iter()
            .position(|linked| Some(linked.part.id) == included)
            .filter(|next| !is_placed[*next])
        {
            place(whole, next, is_placed);
        }
    }
}
