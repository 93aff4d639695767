//! The look-ups of generated code. Each yields candidates, oldest first, and can be resumed.

use super::slots::NEVER;
use super::{Arguments, Key, List, Rows, Slot, Table};
use crate::hash::short;
use crate::ids::Time;

/// A place in a look-up that stays meaningful however the store changes.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    /// The look-up goes on with the first row that has this stamp or a later one.
    pub(super) earliest: Time,
    /// Rows at or just before that place, to find it fast if one of them is still there.
    /// As one word, a cursor is returned in registers.
    near: u64,
}

impl Cursor {
    /// Before every row.
    pub const START: Self = Self::new(0, [Slot::NONE; 2]);

    #[inline]
    pub(super) const fn new(earliest: Time, [at, before]: [Slot; 2]) -> Self {
        let near = at.0 as u64 | (before.0 as u64) << u32::BITS;
        Self { earliest, near }
    }

    #[inline]
    pub(super) fn near(self) -> [Slot; 2] {
        [Slot(short(self.near)), Slot(short(self.near >> u32::BITS))]
    }

    /// The place after this cursor's row.
    #[inline]
    #[must_use]
    pub fn advanced(self) -> Self {
        Self {
            earliest: self.earliest + 1,
            ..self
        }
    }

    /// `inner` while the outer look-up is still at the row of `self`, else the start.
    #[inline]
    #[must_use]
    pub fn then(self, rows: &Rows, slot: Slot, inner: Self) -> Self {
        if self.earliest != 0 && rows.stamp(slot) == self.earliest {
            inner
        } else {
            Self::START
        }
    }

    /// Marks which of two ways a search has taken.
    #[inline]
    #[must_use]
    pub fn of_way(is_second: bool) -> Self {
        Self {
            earliest: 1 + u64::from(is_second),
            ..Self::START
        }
    }

    /// Whether it is the second way, unless the search has yet to start.
    #[inline]
    #[must_use]
    pub fn way(self) -> Option<bool> {
        (self.earliest != 0).then_some(self.earliest == 2)
    }

    /// The row that the cursor is at, if that is still as it was. It must not have been advanced.
    #[inline]
    #[must_use]
    pub fn same_row(self, rows: &Rows, _: List) -> Option<Slot> {
        let [slot, _] = self.near();
        (self.earliest != NEVER && rows.stamp(slot) == self.earliest).then_some(slot)
    }

    /// The place in `list` of a cursor that was advanced, if the row before is still as it was.
    #[inline]
    #[must_use]
    pub fn next_row(self, rows: &Rows, list: List) -> Option<Slot> {
        let [slot, _] = self.near();
        (self.earliest != NEVER && rows.stamp(slot) + 1 == self.earliest)
            .then(|| rows.next_in(list, slot))
    }

    /// Where to go on in `list`, which is the chain for `key` unless it has all rows.
    #[inline(always)]
    #[expect(
        clippy::inline_always,
        reason = "most callers know the list and the cursor"
    )]
    #[must_use]
    pub fn seek_in(self, rows: &Rows, list: List, key: Key) -> Slot {
        match list {
            List::All if self.earliest == 0 => rows.slots.first,
            List::Chain(index) if self.earliest == 0 => rows.hash_indexes[index].first(key),
            List::All => self.seek_in_all(rows),
            List::Chain(index) => self.seek_in_chain(rows, index, key),
        }
    }

    #[inline(never)]
    fn seek_in_all(self, rows: &Rows) -> Slot {
        self.seek(rows, List::All, || rows.slots.first)
    }

    #[inline(never)]
    fn seek_in_chain(self, rows: &Rows, index: usize, key: Key) -> Slot {
        self.seek(rows, List::Chain(index), || {
            rows.hash_indexes[index].first(key)
        })
    }

    #[inline]
    fn seek(self, rows: &Rows, list: List, first: impl FnOnce() -> Slot) -> Slot {
        if let Some(next) = self.next_row(rows, list) {
            return next;
        }
        // A row that was removed or moved since has no stamp, or a later one than any cursor.
        let is_before = |slot: &Slot| (NEVER + 1..self.earliest).contains(&rows.stamp(*slot));
        let mut slot = self
            .near()
            .into_iter()
            .find(is_before)
            .unwrap_or_else(first);
        while is_before(&slot) {
            slot = rows.next_in(list, slot);
        }
        slot
    }
}

/// The first candidate of a look-up, kept for later occurrences that begin with the same one.
#[derive(Clone, Copy)]
pub struct Shared {
    /// No look-up has zero.
    tag: u64,
    first: Slot,
}

impl Shared {
    /// Nothing is kept.
    pub const NONE: Self = Self {
        tag: 0,
        first: Slot::NONE,
    };
}

impl Rows {
    /// A cursor at `slot` in `list`. One in the list of all rows also serves [`Table::near`].
    #[inline]
    pub(crate) fn cursor(&self, list: List, slot: Slot) -> Cursor {
        let before = match list {
            List::All => self.slots.previous(slot),
            List::Chain(index) => self.hash_indexes[index].links[slot.index()].previous,
        };
        Cursor::new(self.stamp(slot), [slot, before])
    }

    /// Where a look-up of `key` in a hash index goes on, for a program too large to have that inlined.
    #[inline(never)]
    #[must_use]
    pub fn lookup(&self, index: usize, key: Key, from: Cursor) -> Slot {
        from.seek_in(self, List::Chain(index), key)
    }

    /// The first row that may have `key`, without hashing if `shared` has the same `tag`.
    #[inline]
    pub fn lookup_shared(
        &self,
        index: usize,
        key: impl FnOnce() -> Key,
        tag: u64,
        shared: &mut Shared,
    ) -> Slot {
        if shared.tag != tag {
            (shared.tag, shared.first) = (tag, self.hash_indexes[index].first(key()));
        }
        shared.first
    }

    /// Whether the chain for `key` in a hash index is shorter than `other`. It costs as much as
    /// walking the shorter one.
    #[inline(never)]
    #[must_use]
    pub fn is_shorter(&self, index: usize, key: Key, other: (&Self, usize, Key)) -> bool {
        let (own, others) = (&self.hash_indexes[index], &other.0.hash_indexes[other.1]);
        let (mut a, mut b) = (own.first(key), others.first(other.2));
        while let (Some(x), Some(y)) = (own.links.get(a.index()), others.links.get(b.index())) {
            (a, b) = (x.next, y.next);
        }
        b != Slot::NONE
    }

    /// The rows with a later stamp than `time`, oldest first.
    pub(crate) fn since(&self, time: Time) -> Vec<Slot> {
        let is_later = |slot: Slot| (self.stamp(slot) > time).then_some(slot);
        let before = |slot: &Slot| is_later(self.slots.previous(*slot));
        let mut slots: Vec<_> = std::iter::successors(is_later(self.slots.last), before).collect();
        slots.reverse();
        slots
    }

    /// The position of the hash index that the engine keeps itself; see [`Role`](super::Role).
    #[inline]
    pub(crate) fn own_index(&self) -> usize {
        self.hash_indexes.count - 1
    }

    /// That position, and the first row that may have `key` there.
    #[inline]
    pub(crate) fn first_with_own_key(&self, key: Key) -> (usize, Slot) {
        let index = self.own_index();
        (index, self.hash_indexes[index].first(key))
    }

    /// Puts the first row for each of `hashes` there into `slots`.
    pub(crate) fn firsts_with_own_hashes(&self, hashes: &[u32], slots: &mut Vec<Slot>) {
        self.hash_indexes[self.own_index()]
            .chains
            .firsts(hashes, slots);
    }

    /// Whether no row is in the store.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.slots.first == Slot::NONE
    }
}

impl<A: Arguments> Table<A> {
    /// Every row.
    pub(crate) fn scan(&self) -> impl Iterator<Item = (Slot, &A)> {
        self.rows
            .linked()
            .filter_map(|slot| Some((slot, self.get(slot)?)))
    }
}
