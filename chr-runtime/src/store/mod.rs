//! The constraint store: one table per declared constraint, with its indexes.
//!
//! Every list in a table is ordered by *stamp*, the time at which a row was last linked. That
//! lets a search stop, let rules change the store, and go on from a [`Cursor`].

mod any_table;
mod arguments;
mod chains;
mod filing;
mod hash_index;
pub(crate) mod history;
mod log;
mod ordered_index;
mod ordered_search;
pub(crate) mod print;
mod rank;
mod rows;
mod search;
mod slots;
pub(crate) mod supports;
mod table;
mod term_index;
mod term_search;
#[cfg(test)]
mod tests;

pub use any_table::{AnyTable, AnyTables};
pub use arguments::{Arguments, Place};
pub use hash_index::{AnyKeyed, Key, Keyed};
pub(crate) use log::{Log, Undo};
pub use ordered_search::Found;
pub use rank::{AnyRanked, Rank, Ranked, Scalar};
pub use rows::Rows;
pub use search::{Cursor, Shared};
pub use table::{Layout, Role, Table};

pub use crate::ids::{Address, Slot, TableId};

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

/// The item at `index`, after making it if need be.
#[inline]
fn grown<T: Default>(items: &mut Vec<T>, index: usize) -> &mut T {
    while items.len() <= index {
        items.push(T::default());
    }
    &mut items[index]
}
