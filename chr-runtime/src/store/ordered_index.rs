//! An index that keeps rows sorted by a [`Rank`], for partner order and for inequalities.
//!
//! It is built when an order is first asked for, or once searches for ranges have cost as much without
//! it. It is dropped once keeping it up to date has cost as much as building it again. So a program pays for it only where it pays back.

use std::cmp;
use std::collections::BTreeSet;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::rank::{Erased, Rank};
use super::{Key, Slot};
use crate::ids::Time;

/// The fields are in the order of sorting.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Entry {
    pub(super) key: u32,
    pub(super) class: u8,
    pub(super) number: u64,
    pub(super) value: Option<Erased>,
    pub(super) tie: Time,
    pub(super) slot: Slot,
}

impl Ord for Entry {
    #[inline]
    fn cmp(&self, other: &Self) -> cmp::Ordering {
        // In this form each branch is easy to predict, and most comparisons end at the second.
        if self.key != other.key || self.class != other.class {
            (self.key, self.class).cmp(&(other.key, other.class))
        } else if self.number != other.number {
            self.number.cmp(&other.number)
        } else if self.value.is_none() && other.value.is_none() && self.tie != other.tie {
            self.tie.cmp(&other.tie)
        } else {
            self.cmp_rest(other)
        }
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Self) -> Option<cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Entry {
    #[inline(never)]
    fn cmp_rest(&self, other: &Self) -> cmp::Ordering {
        (&self.value, self.tie, self.slot).cmp(&(&other.value, other.tie, other.slot))
    }

    /// Before all rows with this key, class and number.
    pub(super) fn before(key: u32, class: u8, number: u64) -> Self {
        Self {
            key,
            class,
            number,
            value: None,
            tie: 0,
            slot: Slot(0),
        }
    }
}

/// What the index knows of the row in a slot, also while that is unlinked.
#[derive(Clone, Default)]
pub(super) enum Filing {
    /// The row was out of the store, or had other keys, when the index was built.
    #[default]
    Unknown,
    /// Its arguments do not have the shape of the key.
    Keyless,
    Filed(Entry),
}

#[derive(Default)]
pub(super) struct Tree {
    pub(super) entries: BTreeSet<Entry>,
    pub(super) by_slot: Vec<Filing>,
    /// A bit for each class that has been used.
    pub(super) classes: u128,
    /// Updates since the last search. A search has only a shared reference.
    idle: AtomicUsize,
}

impl Tree {
    fn set(&mut self, slot: Slot, filing: Filing) {
        if self.by_slot.len() <= slot.index() {
            self.by_slot.resize_with(slot.index() + 1, Filing::default);
        }
        self.by_slot[slot.index()] = filing;
    }

    pub(super) fn insert(&mut self, slot: Slot, serial: Time, place: Option<(Key, Rank)>) {
        let Some((key, rank)) = place else {
            return self.set(slot, Filing::Keyless);
        };
        let entry = Entry {
            key: key.short(),
            class: rank.class,
            number: rank.number,
            value: rank.value,
            tie: if rank.is_newest_first {
                !serial
            } else {
                serial
            },
            slot,
        };
        self.classes |= 1 << entry.class;
        self.entries.insert(entry.clone());
        self.set(slot, Filing::Filed(entry));
    }
}

#[derive(Default)]
pub(super) struct OrderedIndex {
    tree: OnceLock<Tree>,
    /// The rows that searches have walked past for the lack of the tree.
    walked: AtomicUsize,
}

/// About how many rows a search walks past in the time that it takes to enter one in the tree.
const WALKS_PER_ENTRY: usize = 16;

/// A clone builds its own tree if it needs one.
impl Clone for OrderedIndex {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl OrderedIndex {
    /// Counts `walked` rows of a table with `rows`, and tells whether the tree is worth having.
    pub(super) fn earn(&self, walked: usize, rows: usize) -> bool {
        let walked = self.walked.load(Ordering::Relaxed).saturating_add(walked);
        self.walked.store(walked, Ordering::Relaxed);
        self.tree.get().is_some() || walked / WALKS_PER_ENTRY > rows
    }

    #[inline]
    pub(super) fn tree(&self, build: impl FnOnce() -> Tree) -> &Tree {
        let tree = self.tree.get_or_init(build);
        tree.idle.store(0, Ordering::Relaxed);
        tree
    }

    #[inline]
    pub(super) fn built(&mut self) -> Option<&mut Tree> {
        self.tree.get_mut()
    }

    pub(super) fn unlink(&mut self, slot: Slot) {
        let Some(tree) = self.built() else { return };
        if let Some(Filing::Filed(entry)) = tree.by_slot.get(slot.index()) {
            tree.entries.remove(entry);
        }
        *tree.idle.get_mut() += 1;
        if *tree.idle.get_mut() > tree.by_slot.len() + 256 {
            *self = Self::default();
        }
    }

    pub(super) fn relink(&mut self, slot: Slot) {
        let Some(tree) = self.built() else { return };
        match tree.by_slot.get(slot.index()) {
            Some(Filing::Filed(entry)) => {
                tree.classes |= 1 << entry.class;
                tree.entries.insert(entry.clone());
            }
            Some(Filing::Keyless) => {}
            _ => drop(self.tree.take()),
        }
    }

    pub(super) fn filing(&self, slot: Slot) -> Filing {
        let filing = self
            .tree
            .get()
            .and_then(|tree| tree.by_slot.get(slot.index()));
        filing.cloned().unwrap_or_default()
    }

    pub(super) fn restore(&mut self, slot: Slot, filing: Filing) {
        if let Some(tree) = self.built() {
            tree.set(slot, filing);
        }
    }

    pub(super) fn memory(&self) -> usize {
        let bytes = |tree: &Tree| tree.by_slot.capacity() + 2 * tree.entries.len();
        self.tree.get().map_or(0, bytes) * size_of::<Entry>()
    }
}
