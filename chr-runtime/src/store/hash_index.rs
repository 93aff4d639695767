//! An index that chains the rows whose keys have the same hash.
//!
//! Keys are neither stored nor compared: generated code tests each candidate anyway.

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxHasher;

use super::Slot;
use crate::hash::{mix, short, widen};
use crate::logic::Logic;
use crate::term::Term;

/// What a Rust value needs to be part of a key.
#[diagnostic::on_unimplemented(
    message = "`{Self}` must be `Eq + Hash`, as a rule looks up constraints by it",
    label = "a name that recurs in the heads is the key of a hash index",
    note = "derive `Eq` and `Hash`, or use two names and compare them in the guard"
)]
pub trait IndexKey: Hash {}

#[diagnostic::do_not_recommend]
impl<T: Hash + Eq> IndexKey for T {}

/// The hash of the parts of a key seen so far.
#[derive(Clone, Copy, Debug)]
pub struct Key(u64);

impl Key {
    /// The key with no parts.
    pub const EMPTY: Self = Self(0);

    /// Adds a Rust value.
    #[inline]
    #[must_use]
    pub fn value<T: IndexKey>(self, value: &T) -> Self {
        let mut hasher = FxHasher::default();
        value.hash(&mut hasher);
        Self(mix(self.0, hasher.finish()))
    }

    /// Adds a term as it is bound now.
    #[inline]
    #[must_use]
    pub fn term(self, term: &Term, logic: &Logic) -> Self {
        Self(mix(self.0, logic.resolve(term).digest()))
    }

    #[inline]
    pub(super) fn short(self) -> u32 {
        short(self.0)
    }
}

/// A row's place in a chain. The first row's `previous` is the last row.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) previous: Slot,
    pub(super) next: Slot,
    hash: u32,
    /// False for a row whose arguments do not have the shape of the key.
    has_key: bool,
    is_first: bool,
}

impl Link {
    const KEYLESS: Self = Self {
        previous: Slot::NONE,
        next: Slot::NONE,
        hash: 0,
        has_key: false,
        is_first: false,
    };
}

#[derive(Clone, Copy)]
struct Chain {
    hash: u32,
    first: Slot,
}

#[derive(Clone, Default)]
pub(super) struct HashIndex {
    chains: HashTable<Chain>,
    pub(super) links: Vec<Link>,
}

impl HashIndex {
    #[inline]
    pub(super) fn first(&self, key: Key) -> Slot {
        self.first_with(key.short())
    }

    #[inline]
    fn first_with(&self, hash: u32) -> Slot {
        self.chains
            .find(widen(hash), |chain| chain.hash == hash)
            .map_or(Slot::NONE, |chain| chain.first)
    }

    /// Makes room for `slot`, and forgets the row that was there.
    #[inline]
    pub(super) fn reset(&mut self, slot: Slot) {
        match self.links.get_mut(slot.index()) {
            Some(link) => link.has_key = false,
            None => self.links.push(Link::KEYLESS),
        }
    }

    pub(super) fn append(&mut self, slot: Slot, hash: u32) {
        let entry = self.chains.entry(
            widen(hash),
            |chain| chain.hash == hash,
            |chain| widen(chain.hash),
        );
        let (previous, is_first) = match entry {
            Entry::Vacant(entry) => {
                entry.insert(Chain { hash, first: slot });
                (slot, true)
            }
            Entry::Occupied(entry) => {
                let last =
                    std::mem::replace(&mut self.links[entry.get().first.index()].previous, slot);
                self.links[last.index()].next = slot;
                (last, false)
            }
        };
        self.links[slot.index()] = Link {
            previous,
            next: Slot::NONE,
            hash,
            has_key: true,
            is_first,
        };
    }

    /// Takes the row out of its chain. Its own link stays, for [`Self::relink`].
    pub(super) fn unlink(&mut self, slot: Slot) {
        let Link {
            previous,
            next,
            hash,
            has_key,
            is_first,
        } = self.links[slot.index()];
        if !has_key {
            return;
        }
        if is_first {
            let Ok(mut chain) = self
                .chains
                .find_entry(widen(hash), |chain| chain.hash == hash)
            else {
                return;
            };
            if let Some(successor) = self.links.get_mut(next.index()) {
                (successor.previous, successor.is_first) = (previous, true);
                chain.get_mut().first = next;
            } else {
                chain.remove();
            }
        } else {
            self.links[previous.index()].next = next;
            let successor = if next == Slot::NONE {
                self.first_with(hash)
            } else {
                next
            };
            self.links[successor.index()].previous = previous;
        }
    }

    /// Puts a row back where its link says it was, or else at the end of its chain.
    pub(super) fn relink(&mut self, slot: Slot, in_place: bool) {
        let Link {
            previous,
            hash,
            has_key,
            is_first,
            ..
        } = self.links[slot.index()];
        if !has_key {
            return;
        }
        let chain = self
            .chains
            .find_mut(widen(hash), |chain| chain.hash == hash);
        let Some(chain) = chain.filter(|_| in_place) else {
            return self.append(slot, hash);
        };
        let next = if is_first {
            self.links[chain.first.index()].is_first = false;
            std::mem::replace(&mut chain.first, slot)
        } else {
            std::mem::replace(&mut self.links[previous.index()].next, slot)
        };
        let successor = if next == Slot::NONE {
            chain.first
        } else {
            next
        };
        let previous = std::mem::replace(&mut self.links[successor.index()].previous, slot);
        self.links[slot.index()] = Link {
            previous,
            next,
            hash,
            has_key,
            is_first,
        };
    }
}
