//! Which indexes each table has: those that a live occurrence uses, each once.

use super::{Item, Whole};
use crate::interface::IndexKind;

pub struct Layout {
    /// By table.
    pub tables: Vec<TableIndexes>,
    /// By part: the position of each of its indexes in its table, if it is used.
    pub positions: Vec<Vec<Option<usize>>>,
}

#[derive(Clone, Default)]
pub struct TableIndexes {
    pub hash: Vec<Item>,
    pub term: Vec<Item>,
    pub ordered: Vec<Item>,
}

impl Layout {
    pub fn new(whole: &Whole) -> Self {
        let mut tables = vec![TableIndexes::default(); whole.tables.len()];
        let mut positions: Vec<_> = whole
            .parts
            .iter()
            .map(|linked| vec![None; linked.part.indexes.len()])
            .collect();
        let occurrences = whole.tables.iter().flat_map(|table| &table.occurrences);
        let users = occurrences.map(|item| (item.part, &whole.occurrence(*item).indexes));
        for (part, indexes) in users.chain(
            whole
                .derivers()
                .map(|item| (item.part, &whole.deriver(item).0.indexes)),
        ) {
            for item in indexes.iter().map(|&position| Item { part, position }) {
                let index = whole.index(item);
                let table = &mut tables[whole.table_of[&index.constraint]];
                let alike = match index.kind {
                    IndexKind::Hash => &mut table.hash,
                    IndexKind::Term | IndexKind::Members => &mut table.term,
                    IndexKind::Ordered => &mut table.ordered,
                };
                let position = alike
                    .iter()
                    .position(|other| whole.index(*other).key == index.key);
                positions[item.part][item.position] = position.or(Some(alike.len()));
                alike.extend(position.is_none().then_some(item));
            }
        }
        Self { tables, positions }
    }
}

impl TableIndexes {
    pub fn all(&self) -> impl Iterator<Item = Item> {
        self.hash
            .iter()
            .chain(&self.term)
            .chain(&self.ordered)
            .copied()
    }
}
