//! The constraint store: one table per declared constraint, with its indexes.
//!
//! Every list in a table is ordered by *stamp*, the time at which a row was last linked. That
//! lets a search stop, let rules change the store, and go on from a [`Cursor`].

mod chains;
mod hash_index;
pub(crate) mod history;
pub(crate) mod print;
mod rows;
mod search;
mod table;
mod term_index;
#[cfg(test)]
mod tests;

pub use hash_index::Key;
pub use rows::Rows;
pub use search::{Cursor, Shared};
pub use table::{AnyTable, Arguments, Layout, Table};

use crate::logic::trail::{Boundary, Time};

/// A table's position among those of its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableId(pub u32);

impl TableId {
    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// A list that a search walks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum List {
    /// That of all rows.
    All,
    /// A chain of the hash index at this position.
    Chain(usize),
}

impl List {
    #[inline]
    fn index(self) -> Option<usize> {
        match self {
            Self::All => None,
            Self::Chain(index) => Some(index),
        }
    }
}

/// A row's place in its table. It is reused after the row is gone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(u32);

impl Slot {
    /// Ends a list. It is out of range for every table, so one check finds both.
    pub(crate) const NONE: Self = Self(u32::MAX);

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Names one constraint for good: no other ever has its serial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    /// Its table.
    pub table: TableId,
    pub(crate) slot: Slot,
    /// When the constraint was stored.
    pub serial: Time,
}

#[derive(Clone)]
pub(crate) enum Undo {
    /// The table got its first new row since the mark; it had last done so at that time.
    Grew(TableId, Time),
    /// The row, which had that stamp, is unlinked but keeps its slot and arguments.
    Removed(Address, Time),
    /// A binding changed the row's keys.
    Moved(Address, Box<rows::Position>),
    /// The history of that row got a tuple.
    Fired(Address, Box<history::Tuple>),
}

impl Undo {
    pub(crate) fn table(&self) -> TableId {
        match self {
            Self::Grew(table, _) => *table,
            Self::Removed(row, _) | Self::Moved(row, _) | Self::Fired(row, _) => row.table,
        }
    }

    /// Whether this changed something older than `boundary`.
    #[inline]
    pub(crate) fn is_needed(&self, boundary: Boundary) -> bool {
        let time = match self {
            Self::Grew(_, time) => *time,
            Self::Moved(_, position) => position.stamp,
            Self::Removed(row, _) | Self::Fired(row, _) => row.serial,
        };
        time < boundary.time
    }
}
