//! The undo log of the store. As on the trail, only changes to what is older than the latest mark
//! are recorded.

use std::ops::Range;

use super::supports::{Progress, Support};
use super::{Address, Slot, TableId, history, rows};
use crate::ids::Time;
use crate::logic::trail::Boundary;
use crate::stack;

#[derive(Clone)]
pub(crate) enum Undo {
    /// The table got its first new row since the mark; it had last done so at that time.
    Grew(TableId, Time),
    /// The row, which had that stamp, is unlinked but keeps its slot and arguments.
    Removed(Address, Time),
    /// A binding changed the row's keys.
    Moved(Address, Box<rows::Position>),
    /// At that time a binding changed the terms inside the row's Rust values.
    Resolved(Address, Time),
    /// The history of that row got a tuple.
    Fired(Address, Box<history::Tuple>),
    /// The support of that row was this, as it had been made or last logged at that time.
    Supported(TableId, Slot, Box<(Support, Time)>),
    /// A row was noted as changed, for the next update of the derived constraints.
    Noted,
    /// They were brought up to date from here.
    Updated(Box<Progress>),
}

impl Undo {
    /// The table that undoes it, if one does.
    #[inline]
    pub(crate) fn table(&self) -> Option<TableId> {
        match self {
            Self::Grew(table, _) => Some(*table),
            Self::Removed(row, _) | Self::Moved(row, _) | Self::Resolved(row, _) => Some(row.table),
            _ => None,
        }
    }

    /// Whether this changed something older than `boundary`.
    #[inline]
    pub(crate) fn is_needed(&self, boundary: Boundary) -> bool {
        let time = match self {
            Self::Grew(_, time) => *time,
            Self::Moved(_, position) => position.stamp,
            Self::Supported(_, _, before) => before.1,
            // A call that is over has left nothing noted.
            Self::Noted => return false,
            Self::Updated(progress) => progress.at,
            Self::Removed(row, _) | Self::Resolved(row, _) | Self::Fired(row, _) => row.serial,
        };
        time < boundary.time
    }
}

#[derive(Clone, Default)]
pub struct Log(Vec<Undo>);

impl Log {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn memory(&self) -> usize {
        self.0.capacity() * size_of::<Undo>()
    }

    /// The rows of a table that came after `time` and are gone, but that a rollback brings back.
    pub(crate) fn removed_since(
        &self,
        table: TableId,
        time: Time,
    ) -> impl Iterator<Item = Address> {
        self.0.iter().filter_map(move |entry| match entry {
            Undo::Removed(row, _) if row.table == table && row.serial > time => Some(*row),
            _ => None,
        })
    }

    #[inline]
    pub(crate) fn push(&mut self, entry: Undo) {
        stack::push(&mut self.0, entry);
    }

    /// Out of line, as it is done once for a table and a mark.
    #[inline(never)]
    pub(super) fn push_grew(&mut self, table: TableId, before: Time) {
        self.push(Undo::Grew(table, before));
    }

    #[inline]
    pub(crate) fn pop_above(&mut self, length: usize) -> Option<Undo> {
        if self.0.len() > length {
            self.0.pop()
        } else {
            None
        }
    }

    /// Does the part of a commit from `start` on that is all of it after most small goals.
    #[inline]
    pub(crate) fn commit_growth(&mut self, start: usize, boundary: Boundary) {
        while let Some(entry @ Undo::Grew(..)) = self.0[start..].last()
            && !entry.is_needed(boundary)
        {
            // It owns nothing.
            std::mem::forget(self.0.pop());
        }
    }

    /// Hands to `forget` the entries in `range` that a rollback to `boundary` does not need, and
    /// returns how many those were.
    #[inline]
    pub(crate) fn commit(
        &mut self,
        range: Range<usize>,
        boundary: Boundary,
        mut forget: impl FnMut(&Undo),
    ) -> usize {
        let mut kept = range.start;
        for at in range.clone() {
            if self.0[at].is_needed(boundary) {
                self.0.swap(kept, at);
                kept += 1;
            } else {
                forget(&self.0[at]);
            }
        }
        if range.end == self.0.len() {
            self.0.truncate(kept);
        } else {
            self.0.drain(kept..range.end);
        }
        range.end - kept
    }
}
