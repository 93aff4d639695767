//! The look-ups of generated code. Each yields candidates, oldest first, and can be resumed.

use smallvec::SmallVec;

use super::hash_index::{HashIndex, Link};
use super::rows::Row;
use super::term_index::{Bucket, Signature};
use super::{Key, List, Rows, Slot, Table};
use crate::logic::Logic;
use crate::logic::trail::Time;
use crate::term::Term;

/// A place in a look-up that stays meaningful however the store changes.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    /// The look-up goes on with the first row that has this stamp or a later one.
    pub(super) earliest: Time,
    /// Rows at or just before that place, to find it fast if one of them is still there.
    pub(super) near: [Slot; 2],
}

impl Cursor {
    /// Before every row.
    pub const START: Self = Self {
        earliest: 0,
        near: [Slot::NONE; 2],
    };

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

    #[inline]
    pub(super) fn seek_in(self, rows: &Rows, list: List, key: Key) -> Slot {
        let chain = list.index().map(|index| (&rows.hash_indexes[index], key));
        match chain {
            _ if self.earliest != 0 => self.seek(rows, chain),
            Some((index, key)) => index.first(key),
            None => rows.first,
        }
    }

    /// Where to go on in a list of rows: that of `index` for `key`, or else that of all rows.
    #[inline(never)]
    fn seek(self, rows: &Rows, chain: Option<(&HashIndex, Key)>) -> Slot {
        let row = |slot: Slot| rows.slots.get(slot.index());
        // A row that was removed or moved since has no stamp, or a later one than any cursor.
        let is_before = |slot: &Slot| {
            row(*slot).is_some_and(|row| row.is_linked() && row.stamp < self.earliest)
        };
        let first = || chain.map_or(rows.first, |(index, key)| index.first(key));
        let mut slot = self.near.into_iter().find(is_before).unwrap_or_else(first);
        while is_before(&slot) {
            slot = chain.map_or(rows.slots[slot.index()].next, |(index, _)| {
                index.links[slot.index()].next
            });
        }
        slot
    }
}

/// The first candidate of a look-up, kept for later occurrences that begin with the same one.
#[derive(Clone, Copy)]
pub struct Shared(Option<(u64, Slot)>);

impl Shared {
    /// Nothing is kept.
    pub const NONE: Self = Self(None);
}

impl Rows {
    /// A cursor at `slot` for [`Table::scan`] or [`Table::near`].
    #[inline(never)]
    #[must_use]
    pub fn cursor(&self, slot: Slot) -> Cursor {
        let row = &self.slots[slot.index()];
        Cursor {
            earliest: row.stamp,
            near: [slot, row.previous],
        }
    }

    /// A cursor at `slot` for [`Table::lookup`].
    #[inline(never)]
    #[must_use]
    pub fn cursor_in(&self, index: usize, slot: Slot) -> Cursor {
        Cursor {
            earliest: self.stamp(slot),
            near: [slot, self.hash_indexes[index].links[slot.index()].previous],
        }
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
        let is_later = |slot: Slot| (slot != Slot::NONE && self.stamp(slot) > time).then_some(slot);
        let before = |slot: &Slot| is_later(self.slots[slot.index()].previous);
        let mut slots: Vec<_> = std::iter::successors(is_later(self.last()), before).collect();
        slots.reverse();
        slots
    }

    /// The position of the hash index that the engine keeps itself; see [`Role`](super::Role).
    #[inline]
    pub(crate) fn own_index(&self) -> usize {
        self.hash_indexes.len() - 1
    }

    /// The rows that may have `key` in that index.
    #[inline]
    pub(crate) fn with_own_key(&self, key: Key) -> impl Iterator<Item = Slot> {
        let (index, some) = (self.own_index(), |slot| {
            (slot != Slot::NONE).then_some(slot)
        });
        let first = self.hash_indexes[index].first(key);
        std::iter::successors(some(first), move |slot| {
            some(self.next_in(List::Chain(index), *slot))
        })
    }

    /// Whether no row is in the store.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.first == Slot::NONE
    }

    fn buckets(
        &self,
        index: usize,
        key: Key,
        term: &Term,
        logic: &Logic,
    ) -> SmallVec<[&Bucket; 2]> {
        let mut buckets = SmallVec::new();
        self.term_indexes[index].find(&Signature::new(key, term, logic), &self.slots, &mut buckets);
        buckets
    }

    fn buckets_of_members(
        &self,
        index: usize,
        key: Key,
        list: &Term,
        logic: &Logic,
    ) -> SmallVec<[&Bucket; 2]> {
        let mut buckets = SmallVec::new();
        for member in logic.resolve(list).members() {
            self.term_indexes[index].find(
                &Signature::new(key, member, logic),
                &self.slots,
                &mut buckets,
            );
        }
        buckets
    }
}

impl<A> Table<A> {
    /// Every row.
    #[inline]
    #[must_use]
    pub fn scan(&self, from: Cursor) -> Walk<'_, A, Row> {
        let at = if from.earliest == 0 {
            self.rows.first
        } else {
            from.seek(&self.rows, None)
        };
        Walk {
            links: &self.rows.slots,
            args: &self.args,
            at,
        }
    }

    /// The rows that may have `key` in a hash index.
    #[inline]
    #[must_use]
    pub fn lookup(&self, index: usize, key: Key, from: Cursor) -> Walk<'_, A, Link> {
        let index = &self.rows.hash_indexes[index];
        let at = if from.earliest == 0 {
            index.first(key)
        } else {
            from.seek(&self.rows, Some((index, key)))
        };
        Walk {
            links: &index.links,
            args: &self.args,
            at,
        }
    }

    /// As [`Self::lookup`], for a program too large to have it inlined.
    #[inline(never)]
    #[must_use]
    pub fn lookup_out_of_line(&self, index: usize, key: Key, from: Cursor) -> Walk<'_, A, Link> {
        self.lookup(index, key, from)
    }

    /// As [`Self::lookup`] from the start, without hashing if `shared` has the same `tag`.
    #[inline]
    pub fn lookup_shared(
        &self,
        index: usize,
        key: impl FnOnce() -> Key,
        tag: u64,
        shared: &mut Shared,
    ) -> Walk<'_, A, Link> {
        let index = &self.rows.hash_indexes[index];
        let at = match shared.0 {
            Some((kept, first)) if kept == tag => first,
            _ => index.first(key()),
        };
        shared.0 = Some((tag, at));
        Walk {
            links: &index.links,
            args: &self.args,
            at,
        }
    }

    /// The rows that may have `key`, and a term that unifies with `term`, in a term index.
    #[inline]
    #[must_use]
    pub fn near(
        &self,
        index: usize,
        key: Key,
        term: &Term,
        logic: &Logic,
        from: Cursor,
    ) -> Near<'_, A> {
        Near {
            buckets: self.rows.buckets(index, key, term, logic),
            args: &self.args,
            earliest: from.earliest,
        }
    }

    /// As [`Self::near`], for any member of `list`.
    #[inline]
    #[must_use]
    pub fn near_members(
        &self,
        index: usize,
        key: Key,
        list: &Term,
        logic: &Logic,
        from: Cursor,
    ) -> Near<'_, A> {
        Near {
            buckets: self.rows.buckets_of_members(index, key, list, logic),
            args: &self.args,
            earliest: from.earliest,
        }
    }
}

/// From [`Table::scan`] and [`Table::lookup`]: a walk along the links `L`.
pub struct Walk<'a, A, L> {
    links: &'a [L],
    args: &'a [Option<A>],
    at: Slot,
}

/// A row's place in a list.
pub trait Linked {
    /// The row after it.
    fn next(&self) -> Slot;
}

impl Linked for Row {
    #[inline]
    fn next(&self) -> Slot {
        self.next
    }
}

impl Linked for Link {
    #[inline]
    fn next(&self) -> Slot {
        self.next
    }
}

impl<'a, A, L: Linked> Iterator for Walk<'a, A, L> {
    type Item = (Slot, &'a A);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let slot = self.at;
        let args = self.args.get(slot.index())?.as_ref()?;
        self.at = self.links.get(slot.index()).map_or(Slot::NONE, L::next);
        Some((slot, args))
    }
}

/// From [`Table::near`]: a merge of buckets by stamp.
pub struct Near<'a, A> {
    buckets: SmallVec<[&'a Bucket; 2]>,
    args: &'a [Option<A>],
    earliest: Time,
}

fn first_in(buckets: &[&Bucket], earliest: Time) -> Option<(Time, Slot)> {
    buckets
        .iter()
        .filter_map(|bucket| bucket.first_from(earliest))
        .min_by_key(|(stamp, _)| *stamp)
}

impl<'a, A> Iterator for Near<'a, A> {
    type Item = (Slot, &'a A);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.buckets.is_empty() {
            return None;
        }
        let (stamp, slot) = first_in(&self.buckets, self.earliest)?;
        self.earliest = stamp + 1;
        Some((slot, self.args.get(slot.index())?.as_ref()?))
    }
}
