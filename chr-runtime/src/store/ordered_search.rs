//! The look-ups in an ordered index.

use std::collections::btree_set;
use std::ops::Bound;

use super::ordered_index::{Entry, Filing, Tree};
use super::{Arguments, Cursor, Key, List, Place, Rank, Rows, Slot, Table};
use crate::ids::Time;
use crate::logic::Logic;

/// An ordered index of a table, with the function that places a row in it.
pub type Ordered<A> = (usize, fn(&A, &Logic) -> Option<(Key, Rank)>);

/// How many rows a search for a range tries before it turns to the index, or pays towards building
/// it. Where lists are short, or most of them matches, it is never built.
const SHORT_WALK: usize = 16;

impl Rows {
    /// A cursor for [`Table::sorted`], at `slot` or just after it.
    #[inline]
    #[must_use]
    pub fn sorted_cursor(&self, slot: Slot, is_after: bool) -> Cursor {
        Cursor::new(self.stamp(slot), [slot, Slot(is_after.into())])
    }
}

impl<A: Arguments> Table<A> {
    fn tree(&self, (index, place): Ordered<A>, logic: &Logic) -> &Tree {
        self.rows.ordered_indexes[index].tree(|| {
            let mut tree = Tree::default();
            for (slot, args) in self.scan() {
                tree.insert(slot, self.rows.address(slot).serial, place(args, logic));
            }
            tree
        })
    }

    /// The rows that may have `key`, by rank. If the row of the cursor is gone it starts again, or
    /// goes on with the older rows if the newest come first.
    pub fn sorted(
        &self,
        index: Ordered<A>,
        key: Key,
        is_newest_first: bool,
        logic: &Logic,
        from: Cursor,
    ) -> Sorted<'_, A> {
        let (tree, key) = (self.tree(index, logic), key.short());
        let [slot, is_after] = from.near();
        let is_there = slot != Slot::NONE && self.rows.stamp(slot) == from.earliest;
        let mut first = Entry::before(key, 0, 0);
        let start = match tree.by_slot.get(slot.index()).filter(|_| is_there) {
            Some(Filing::Filed(entry)) if is_after == Slot(1) => Bound::Excluded(entry),
            Some(Filing::Filed(entry)) => Bound::Included(entry),
            _ => {
                if is_newest_first && slot != Slot::NONE {
                    first.tie = !from.earliest;
                }
                Bound::Included(&first)
            }
        };
        Sorted {
            entries: tree.entries.range((start, Bound::Unbounded)),
            key,
            args: &self.args,
        }
    }

    /// The rows of `list` that may have `key` and an interval that meets `range`, oldest first.
    /// `found` keeps the index's answer for when the search goes on.
    #[inline(always)]
    #[expect(
        clippy::inline_always,
        reason = "most lists are short, and a call costs more"
    )]
    pub fn within<'a>(
        &'a self,
        (list, index): (List, Ordered<A>),
        (key, range): (Key, [u64; 2]),
        logic: &'a Logic,
        from: Cursor,
        found: &'a mut Found,
    ) -> Within<'a, A> {
        let query = (key.short(), range);
        let answer = found.0.as_mut();
        let (at, walks_left) = if answer.is_some_and(|answer| answer.go_back(query, from.earliest))
        {
            (Slot::NONE, 0)
        } else {
            (from.seek_in(&self.rows, list, key), SHORT_WALK)
        };
        Within {
            table: self,
            list,
            index,
            query,
            logic,
            at,
            walks_left,
            found,
        }
    }
}

/// From [`Table::sorted`].
pub struct Sorted<'a, A: Arguments> {
    entries: btree_set::Range<'a, Entry>,
    key: u32,
    args: &'a [A::Place],
}

impl<'a, A: Arguments> Iterator for Sorted<'a, A> {
    type Item = (Slot, &'a A);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let entry = self.entries.next().filter(|entry| entry.key == self.key)?;
        Some((entry.slot, self.args[entry.slot.index()].args()?))
    }
}

type Query = (u32, [u64; 2]);

/// What a search keeps while a body runs. Most never ask the index.
#[derive(Default)]
pub struct Found(Option<Box<Answer>>);

/// The answer of the index to a query, for the stamps `from..=to`, in their order.
#[derive(Default)]
struct Answer {
    query: Option<Query>,
    from: Time,
    to: Time,
    rows: Vec<(Time, Slot)>,
    /// Where the search is in it.
    earliest: Time,
}

impl Answer {
    /// Whether it serves `query` from `earliest` on, where the search then is.
    #[inline(never)]
    fn go_back(&mut self, query: Query, earliest: Time) -> bool {
        self.query = self
            .query
            .filter(|kept| *kept == query && self.from <= earliest);
        self.earliest = earliest;
        self.query.is_some()
    }

    #[inline(never)]
    fn ask(&mut self, tree: &Tree, rows: &Rows, query: Query) {
        let ((key, [least, most]), from) = (query, self.earliest);
        self.rows.clear();
        for class in (0..=64).filter(|class| tree.classes >> class & 1 == 1) {
            let longest = u64::MAX.checked_shr(64 - u32::from(class)).unwrap_or(0);
            let first = Entry::before(key, class, least.saturating_sub(longest));
            let is_near = |row: &&Entry| (row.key, row.class) == (key, class) && row.number <= most;
            let near = tree.entries.range(first..).take_while(is_near);
            let stamped = near.map(|row| (rows.stamp(row.slot), row.slot));
            self.rows.extend(stamped.filter(|row| row.0 >= from));
        }
        self.rows.sort_unstable_by_key(|row| row.0);
        (self.query, self.from, self.to) = (Some(query), from, rows.latest_stamp());
    }

    /// The next row that is still as it was found.
    #[inline]
    fn first(&self, rows: &Rows) -> Option<(Time, Slot)> {
        let later = &self.rows[self.rows.partition_point(|row| row.0 < self.earliest)..];
        later.iter().copied().find(|row| rows.stamp(row.1) == row.0)
    }
}

/// From [`Table::within`].
pub struct Within<'a, A: Arguments> {
    table: &'a Table<A>,
    list: List,
    index: Ordered<A>,
    query: Query,
    logic: &'a Logic,
    /// The next row, and for how many rows the list is followed from there.
    at: Slot,
    walks_left: usize,
    found: &'a mut Found,
}

impl Found {
    /// The next row after a walk that has come to `at`, and how far to walk from there.
    #[inline(never)]
    fn go_on<A: Arguments>(
        &mut self,
        (table, index, logic): (&Table<A>, Ordered<A>, &Logic),
        query: Query,
        at: Slot,
    ) -> (Slot, usize) {
        let rows = &table.rows;
        let is_walking = self.0.as_ref().is_none_or(|answer| answer.query.is_none());
        let ordered = &rows.ordered_indexes[index.0];
        if is_walking && (at == Slot::NONE || !ordered.earn(SHORT_WALK, rows.slots.len())) {
            return (at, SHORT_WALK);
        }
        let answer = self.0.get_or_insert_default();
        if is_walking {
            answer.earliest = rows.stamp(at);
            answer.ask(table.tree(index, logic), rows, query);
        }
        loop {
            if let Some((stamp, slot)) = answer.first(rows) {
                answer.earliest = stamp + 1;
                return (slot, 1);
            } else if rows.latest_stamp() <= answer.to {
                return (Slot::NONE, 1);
            }
            answer.earliest = answer.earliest.max(answer.to + 1);
            answer.ask(table.tree(index, logic), rows, query);
        }
    }
}

impl<'a, A: Arguments> Iterator for Within<'a, A> {
    type Item = (Slot, &'a A);

    #[inline(always)]
    #[expect(clippy::inline_always, reason = "a short walk then stays in registers")]
    fn next(&mut self) -> Option<Self::Item> {
        if self.walks_left == 0 {
            let source = (self.table, self.index, self.logic);
            (self.at, self.walks_left) = self.found.go_on(source, self.query, self.at);
        }
        let (slot, args) = (self.at, self.table.get(self.at)?);
        self.at = self.table.rows.next_in(self.list, slot);
        self.walks_left -= 1;
        Some((slot, args))
    }
}
