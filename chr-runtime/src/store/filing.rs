//! How generated code enters a row in the indexes of its table.

use super::{Key, Rank, Rows, Slot};
use crate::logic::Logic;
use crate::term::Term;

impl Rows {
    /// Puts the row in `slot` where a new row with `key` would go in a hash index.
    #[inline]
    pub fn refile(&mut self, index: usize, slot: Slot, key: Option<Key>) {
        let (index, hash) = (&mut self.hash_indexes[index], key.map(Key::short));
        let link = &index.links[slot.index()];
        if link.key() != hash || link.next != Slot::NONE {
            index.refile(slot, hash);
        }
    }

    /// Enters the newest row in a hash index. Each index must hear of it, with a key or without.
    #[inline]
    pub fn index(&mut self, index: usize, slot: Slot, key: Option<Key>) {
        self.hash_indexes[index].file(slot, key.map(Key::short));
    }

    /// Enters the newest row in a term index, under one term.
    pub fn index_term(
        &mut self,
        index: usize,
        slot: Slot,
        entry: Option<(Key, &Term)>,
        logic: &Logic,
    ) {
        let index = &mut self.term_indexes[index];
        let (key, term) = entry.unzip();
        let term = term.map(|term| logic.resolve(term).share());
        index.file(slot, (key.map_or(0, Key::short), term));
        index.link(slot, &self.slots);
    }

    /// Enters the newest row in a term index, under every member of a list.
    pub fn index_members(
        &mut self,
        index: usize,
        slot: Slot,
        entry: Option<(Key, &Term)>,
        logic: &Logic,
    ) {
        self.term_indexes[index].is_on_members = true;
        self.index_term(index, slot, entry, logic);
    }

    /// Enters the newest row in an ordered index. `place` is called only if that has been built.
    #[inline]
    pub fn index_ordered(
        &mut self,
        index: usize,
        slot: Slot,
        place: impl FnOnce() -> Option<(Key, Rank)>,
    ) {
        if let Some(tree) = self.ordered_indexes[index].built() {
            tree.insert(slot, self.slots.serial(slot), place());
        }
    }
}
