//! The part of a table that does not depend on its argument types: identity, order, indexes.

use smallvec::SmallVec;

use super::hash_index::{HashIndex, HashIndexes, Link};
use super::ordered_index::{Filing, OrderedIndex};
use super::slots::{NEVER, Slots};
use super::term_index::{self, TermIndex};
use super::{Address, List, Log, Slot, TableId, Undo};
use crate::ids::Time;
use crate::logic::trail::Trail;

/// Where a row was in every list.
#[derive(Clone)]
pub(crate) struct Position {
    pub(super) stamp: Time,
    previous: Slot,
    links: SmallVec<[Link; 2]>,
    /// In the term indexes and the ordered ones.
    others: Option<Box<(Vec<term_index::Filing>, Vec<Filing>)>>,
}

/// Where a row is in one list.
#[derive(Clone, Copy)]
pub(super) struct ListPosition {
    pub(super) list: List,
    pub(super) key: Option<u32>,
    pub(super) stamp: Time,
    /// That of the row before it, and zero for the first.
    pub(super) stamp_before: Time,
}

/// The rows of a table, without their arguments.
#[derive(Clone)]
pub struct Rows {
    pub(crate) table: TableId,
    pub(super) slots: Slots,
    pub(super) hash_indexes: HashIndexes,
    pub(super) term_indexes: Box<[TermIndex]>,
    pub(super) ordered_indexes: Box<[OrderedIndex]>,
    /// Whether it has any of those two kinds.
    has_others: bool,
    /// When [`Undo::Grew`] was last recorded.
    pub(crate) grew_at: Time,
}

impl Rows {
    pub(super) fn new(
        table: TableId,
        [hash_indexes, term_indexes, ordered_indexes]: [usize; 3],
    ) -> Self {
        Self {
            table,
            slots: Slots::EMPTY,
            hash_indexes: HashIndexes::new(hash_indexes),
            term_indexes: vec![TermIndex::default(); term_indexes].into(),
            ordered_indexes: vec![OrderedIndex::default(); ordered_indexes].into(),
            has_others: term_indexes + ordered_indexes > 0,
            grew_at: NEVER,
        }
    }

    /// The identity of the row in `slot`.
    #[inline]
    #[must_use]
    pub fn address(&self, slot: Slot) -> Address {
        Address {
            table: self.table,
            slot,
            serial: self.slots.serial(slot),
        }
    }

    /// The serial of the row in `slot`, for a firing that takes the slow path.
    #[cold]
    #[inline(never)]
    #[must_use]
    pub fn serial(&self, slot: Slot) -> Time {
        self.address(slot).serial
    }

    #[inline]
    pub(crate) fn stamp(&self, slot: Slot) -> Time {
        self.slots.stamp(slot)
    }

    #[inline(always)]
    #[expect(clippy::inline_always, reason = "each caller reads only a part")]
    pub(super) fn list_position(&self, list: List, slot: Slot) -> ListPosition {
        let link = list
            .index()
            .map(|index| &self.hash_indexes[index].links[slot.index()]);
        let before = match link {
            Some(link) if link.is_first() => Slot::NONE,
            Some(link) => link.previous,
            None => self.slots.previous(slot),
        };
        ListPosition {
            list,
            key: link.and_then(Link::key),
            stamp: self.stamp(slot),
            stamp_before: self.stamp(before),
        }
    }

    /// The row's key in each hash index.
    pub(super) fn keys(&self, slot: Slot) -> impl Iterator<Item = Option<u32>> {
        self.hash_indexes
            .iter()
            .map(move |index| index.links[slot.index()].key())
    }

    /// Whether the constraint is in the store, or could return to it in a rollback.
    #[inline]
    pub(crate) fn exists(&self, row: Address) -> bool {
        self.slots.serial(row.slot) == row.serial
    }

    #[inline]
    pub(crate) fn contains(&self, row: Address) -> bool {
        self.slots.holds(row.slot, row.serial)
    }

    /// Every row that [`exists`](Self::exists), oldest first.
    pub(crate) fn existing(&self) -> Vec<Address> {
        let all = (0..)
            .take(self.slots.len())
            .map(|slot| self.address(Slot(slot)));
        let mut rows: Vec<_> = all.filter(|row| row.serial != NEVER).collect();
        rows.sort_unstable_by_key(|row| row.serial);
        rows
    }

    /// The rows in the store, in the order of their stamps.
    pub(crate) fn linked(&self) -> impl Iterator<Item = Slot> {
        self.walk(List::All, self.slots.first)
    }

    /// The rows of `list` from `first` on.
    pub(crate) fn walk(&self, list: List, first: Slot) -> impl Iterator<Item = Slot> {
        let in_range = |slot: Slot| (slot != Slot::NONE).then_some(slot);
        std::iter::successors(in_range(first), move |slot| {
            in_range(self.next_in(list, *slot))
        })
    }

    /// Adds a last row, as yet in no index. `None` if the table is full.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "it is most of an insertion")]
    pub(super) fn push(&mut self, trail: &mut Trail, log: &mut Log) -> Option<Address> {
        let serial = trail.tick();
        if trail.is_old(self.grew_at) {
            let before = std::mem::replace(&mut self.grew_at, serial);
            log.push_grew(self.table, before);
        }
        Some(Address {
            table: self.table,
            slot: self.slots.push(serial)?,
            serial,
        })
    }

    /// Takes a row out of the store. True if its slot is free, as no rollback can need it.
    #[inline]
    pub(crate) fn remove(&mut self, slot: Slot, trail: &Trail, log: &mut Log) -> bool {
        if trail.is_old(self.slots.serial(slot)) {
            self.set_aside(slot, log);
            return false;
        }
        self.discard(slot);
        true
    }

    #[inline(never)]
    fn set_aside(&mut self, slot: Slot, log: &mut Log) {
        log.push(Undo::Removed(self.address(slot), self.stamp(slot)));
        self.unlink(slot);
    }

    /// Unlinks a row and frees its slot.
    #[inline(never)]
    pub(super) fn discard(&mut self, slot: Slot) {
        if self.has_others || self.hash_indexes.count > 1 {
            return self.discard_from_all(slot);
        }
        self.slots.unlink(slot);
        self.slots.free(slot);
        self.hash_indexes.unlink_first(slot);
    }

    /// Apart, as calls in the middle would make the common case save registers.
    #[inline(never)]
    fn discard_from_all(&mut self, slot: Slot) {
        self.unlink(slot);
        self.free(slot);
    }

    /// Takes a row out of every list. It remembers its neighbours.
    #[inline]
    pub(super) fn unlink(&mut self, slot: Slot) {
        if self.has_others {
            self.unlink_in_others(slot);
        }
        self.slots.unlink(slot);
        self.hash_indexes.unlink(slot);
    }

    // Most tables have only hash indexes, and this would keep its callers from being inlined.
    #[inline(never)]
    fn unlink_in_others(&mut self, slot: Slot) {
        let stamp = self.stamp(slot);
        self.term_indexes
            .iter_mut()
            .for_each(|index| index.unlink(slot, stamp));
        for index in &mut self.ordered_indexes {
            index.unlink(slot);
        }
    }

    /// Reverses [`Self::unlink`]. Unless `in_place`, the row's old neighbours may be gone, and
    /// it goes to the end of its lists.
    pub(super) fn relink(&mut self, slot: Slot, stamp: Time, in_place: bool) {
        let previous = if in_place {
            self.slots.previous(slot)
        } else {
            self.slots.last
        };
        self.slots.link_after(previous, slot, stamp);
        self.relink_in_indexes(slot, in_place);
    }

    fn relink_in_indexes(&mut self, slot: Slot, in_place: bool) {
        self.hash_indexes
            .iter_mut()
            .for_each(|index| index.relink(slot, in_place));
        self.term_indexes
            .iter_mut()
            .for_each(|index| index.link(slot, &self.slots));
        for index in &mut self.ordered_indexes {
            index.relink(slot);
        }
    }

    #[inline]
    pub(super) fn free(&mut self, slot: Slot) {
        self.slots.free(slot);
        if self.has_others {
            self.free_in_others(slot);
        }
    }

    /// Their terms would keep variables from being reclaimed.
    #[inline(never)]
    fn free_in_others(&mut self, slot: Slot) {
        for index in &mut self.term_indexes {
            index.file(slot, (0, None));
        }
    }

    pub(super) fn position(&self, slot: Slot) -> Position {
        let mut links = SmallVec::new();
        for index in 0..self.hash_indexes.count {
            links.push(self.hash_indexes[index].links[slot.index()]);
        }
        let terms = self.term_indexes.iter().map(|index| index.filing(slot));
        let ordered = self.ordered_indexes.iter().map(|index| index.filing(slot));
        Position {
            stamp: self.stamp(slot),
            previous: self.slots.previous(slot),
            links,
            others: self
                .has_others
                .then(|| Box::new((terms.collect(), ordered.collect()))),
        }
    }

    pub(super) fn move_back(&mut self, slot: Slot, position: Position) {
        self.unlink(slot);
        self.slots
            .link_after(position.previous, slot, position.stamp);
        for (index, link) in self.hash_indexes.iter_mut().zip(position.links) {
            index.links[slot.index()] = link;
        }
        let (terms, ordered) = position.others.map(|others| *others).unwrap_or_default();
        for (index, filing) in self.term_indexes.iter_mut().zip(terms) {
            index.file(slot, filing);
        }
        for (index, filing) in self.ordered_indexes.iter_mut().zip(ordered) {
            index.restore(slot, filing);
        }
        self.relink_in_indexes(slot, true);
    }

    /// The row after `slot` in `list`.
    #[inline]
    pub(crate) fn next_in(&self, list: List, slot: Slot) -> Slot {
        match list {
            List::All => self.slots.next(slot),
            List::Chain(index) => self.hash_indexes[index].links[slot.index()].next,
        }
    }

    #[inline]
    pub(crate) fn latest_stamp(&self) -> Time {
        self.stamp(self.slots.last)
    }

    pub(super) fn memory(&self) -> usize {
        /// About what a term index takes for a row.
        const TERM_ENTRY: usize = 48;
        self.slots.memory()
            + self.slots.len() * self.term_indexes.len() * TERM_ENTRY
            + self
                .hash_indexes
                .iter()
                .map(HashIndex::memory)
                .sum::<usize>()
            + self
                .ordered_indexes
                .iter()
                .map(OrderedIndex::memory)
                .sum::<usize>()
    }
}
