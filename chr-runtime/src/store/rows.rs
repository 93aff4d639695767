//! The part of a table that does not depend on its argument types: identity, order, indexes.

use smallvec::SmallVec;

use super::hash_index::{HashIndex, Link};
use super::ordered_index::{Filing, OrderedIndex};
use super::term_index::{self, TermIndex};
use super::{Address, List, Log, Slot, TableId, Undo};
use crate::logic::trail::{Time, Trail};

/// The serial of a free slot, and the stamp of a row that is not linked.
const NEVER: Time = 0;

#[derive(Clone, Copy)]
pub struct Row {
    pub(super) serial: Time,
    pub(super) stamp: Time,
    pub(super) previous: Slot,
    pub(super) next: Slot,
}

impl Row {
    #[inline]
    pub(super) fn is_linked(&self) -> bool {
        self.stamp != NEVER
    }
}

/// Where a row was in every list.
#[derive(Clone)]
pub(crate) struct Position {
    pub(super) stamp: Time,
    previous: Slot,
    links: SmallVec<[Link; 2]>,
    terms: Vec<term_index::Filing>,
    filings: Vec<Filing>,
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
    pub(super) slots: Vec<Row>,
    pub(super) first: Slot,
    last: Slot,
    /// Free slots are chained through `next`.
    free: Slot,
    pub(super) hash_indexes: Box<[HashIndex]>,
    pub(super) term_indexes: Box<[TermIndex]>,
    pub(super) ordered_indexes: Box<[OrderedIndex]>,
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
            slots: Vec::new(),
            first: Slot::NONE,
            last: Slot::NONE,
            free: Slot::NONE,
            hash_indexes: vec![HashIndex::default(); hash_indexes].into(),
            term_indexes: vec![TermIndex::default(); term_indexes].into(),
            ordered_indexes: vec![OrderedIndex::default(); ordered_indexes].into(),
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
            serial: self.slots[slot.index()].serial,
        }
    }

    /// The serial of the row in `slot`, for a firing that takes the slow path.
    #[cold]
    #[must_use]
    pub fn serial(&self, slot: Slot) -> Time {
        self.address(slot).serial
    }

    #[inline]
    pub(crate) fn stamp(&self, slot: Slot) -> Time {
        self.slots[slot.index()].stamp
    }

    #[inline]
    pub(super) fn list_position(&self, list: List, slot: Slot) -> ListPosition {
        let row = &self.slots[slot.index()];
        let link = list
            .index()
            .map(|index| &self.hash_indexes[index].links[slot.index()]);
        let before = match link {
            Some(link) if link.is_first() => Slot::NONE,
            Some(link) => link.previous,
            None => row.previous,
        };
        ListPosition {
            list,
            key: link.and_then(Link::key),
            stamp: row.stamp,
            stamp_before: self
                .slots
                .get(before.index())
                .map_or(NEVER, |row| row.stamp),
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
        self.slots[row.slot.index()].serial == row.serial
    }

    #[inline]
    pub(crate) fn contains(&self, row: Address) -> bool {
        self.exists(row) && self.slots[row.slot.index()].is_linked()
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
        self.walk(List::All, self.first)
    }

    /// The rows of `list` from `first` on.
    pub(crate) fn walk(&self, list: List, first: Slot) -> impl Iterator<Item = Slot> {
        let in_range = |slot: Slot| (slot != Slot::NONE).then_some(slot);
        std::iter::successors(in_range(first), move |slot| {
            in_range(self.next_in(list, *slot))
        })
    }

    /// Adds a last row, as yet in no index. `None` if the table is full.
    #[inline]
    pub(super) fn push(&mut self, trail: &mut Trail, log: &mut Log) -> Option<Address> {
        let now = trail.tick();
        if trail.is_old(self.grew_at) {
            let before = std::mem::replace(&mut self.grew_at, now);
            log.push(Undo::Grew(self.table, before));
        }
        let (serial, stamp) = (now, now);
        let mut slot = self.free;
        if let Some(row) = self.slots.get_mut(slot.index()) {
            (self.free, row.serial) = (row.next, serial);
        } else {
            slot = u32::try_from(self.slots.len())
                .ok()
                .map(Slot)
                .filter(|slot| *slot != Slot::NONE)?;
            self.slots.push(Row {
                serial,
                stamp,
                previous: Slot::NONE,
                next: Slot::NONE,
            });
        }
        self.append_unindexed(slot, stamp);
        Some(Address {
            table: self.table,
            slot,
            serial,
        })
    }

    #[inline]
    pub(super) fn append_unindexed(&mut self, slot: Slot, stamp: Time) {
        let previous = std::mem::replace(&mut self.last, slot);
        match self.slots.get_mut(previous.index()) {
            Some(row) => row.next = slot,
            None => self.first = slot,
        }
        let row = &mut self.slots[slot.index()];
        (row.stamp, row.previous, row.next) = (stamp, previous, Slot::NONE);
    }

    #[inline]
    fn link_after(&mut self, previous: Slot, slot: Slot, stamp: Time) {
        let forward = self
            .slots
            .get_mut(previous.index())
            .map_or(&mut self.first, |row| &mut row.next);
        let next = std::mem::replace(forward, slot);
        *self
            .slots
            .get_mut(next.index())
            .map_or(&mut self.last, |row| &mut row.previous) = slot;
        let row = &mut self.slots[slot.index()];
        (row.stamp, row.previous, row.next) = (stamp, previous, next);
    }

    /// Makes the row in `slot` the newest, under a new identity, leaving the indexes alone.
    #[inline]
    pub(super) fn renew(&mut self, slot: Slot, now: Time) {
        if self.last != slot {
            self.unlink_unindexed(slot);
            self.append_unindexed(slot, now);
        }
        let row = &mut self.slots[slot.index()];
        (row.serial, row.stamp) = (now, now);
    }

    /// Takes a row out of the store. True if its slot is free, as no rollback can need it.
    #[inline(never)]
    pub(super) fn remove(&mut self, slot: Slot, trail: &Trail, log: &mut Log) -> bool {
        let row = self.address(slot);
        let stamp = self.unlink(slot);
        let is_old = trail.is_old(row.serial);
        if is_old {
            log.push(Undo::Removed(row, stamp));
        } else {
            self.free(slot);
        }
        !is_old
    }

    /// Takes a row out of every list, and returns its stamp. It remembers its neighbours.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "it is most of a removal")]
    pub(super) fn unlink(&mut self, slot: Slot) -> Time {
        let stamp = self.unlink_unindexed(slot);
        for index in &mut self.hash_indexes {
            index.unlink(slot);
        }
        if self.term_indexes.len() | self.ordered_indexes.len() != 0 {
            self.unlink_in_others(slot, stamp);
        }
        stamp
    }

    #[inline]
    fn unlink_unindexed(&mut self, slot: Slot) -> Time {
        let Row {
            stamp,
            previous,
            next,
            ..
        } = self.slots[slot.index()];
        self.slots[slot.index()].stamp = NEVER;
        *self
            .slots
            .get_mut(previous.index())
            .map_or(&mut self.first, |row| &mut row.next) = next;
        *self
            .slots
            .get_mut(next.index())
            .map_or(&mut self.last, |row| &mut row.previous) = previous;
        stamp
    }

    // Most tables have only hash indexes, and this would keep its callers from being inlined.
    #[inline(never)]
    fn unlink_in_others(&mut self, slot: Slot, stamp: Time) {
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
        self.link_after(
            if in_place {
                self.slots[slot.index()].previous
            } else {
                self.last
            },
            slot,
            stamp,
        );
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
        let row = &mut self.slots[slot.index()];
        (row.serial, row.next) = (NEVER, self.free);
        self.free = slot;
        // Their terms would keep variables from being reclaimed.
        for index in &mut self.term_indexes {
            index.file(slot, (0, None));
        }
    }

    pub(super) fn position(&self, slot: Slot) -> Position {
        let at = slot.index();
        Position {
            stamp: self.slots[at].stamp,
            previous: self.slots[at].previous,
            links: self
                .hash_indexes
                .iter()
                .map(|index| index.links[at])
                .collect(),
            terms: self
                .term_indexes
                .iter()
                .map(|index| index.filing(slot))
                .collect(),
            filings: self
                .ordered_indexes
                .iter()
                .map(|index| index.filing(slot))
                .collect(),
        }
    }

    pub(super) fn move_back(&mut self, slot: Slot, position: Position) {
        self.unlink(slot);
        self.slots[slot.index()].previous = position.previous;
        for (index, link) in self.hash_indexes.iter_mut().zip(position.links) {
            index.links[slot.index()] = link;
        }
        for (index, filing) in self.term_indexes.iter_mut().zip(position.terms) {
            index.file(slot, filing);
        }
        for (index, filing) in self.ordered_indexes.iter_mut().zip(position.filings) {
            index.restore(slot, filing);
        }
        self.relink(slot, position.stamp, true);
    }

    /// The row after `slot` in `list`.
    #[inline]
    #[must_use]
    pub fn next_in(&self, list: List, slot: Slot) -> Slot {
        match list {
            List::All => self.slots[slot.index()].next,
            List::Chain(index) => self.hash_indexes[index].links[slot.index()].next,
        }
    }

    #[inline]
    pub(crate) fn latest_stamp(&self) -> Time {
        self.slots
            .get(self.last.index())
            .map_or(NEVER, |row| row.stamp)
    }

    pub(super) fn memory(&self) -> usize {
        /// About what a term index takes for a row.
        const TERM_ENTRY: usize = 48;
        self.slots.capacity() * size_of::<Row>()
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

    /// The last row, from which [`Row::previous`] leads to the others.
    pub(super) fn last(&self) -> Slot {
        self.last
    }
}
