//! An index that chains the rows whose keys have the same hash.
//!
//! Keys are neither stored nor compared: generated code tests each candidate anyway.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::FxBuildHasher;

use super::Slot;
use super::chains::Chains;
use crate::hash::{mix, short};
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
    pub fn value<T: IndexKey>(mut self, value: &T) -> Self {
        value.hash(&mut self);
        self
    }

    /// Adds a term as it is bound now.
    #[inline]
    #[must_use]
    pub fn term(self, term: &Term, logic: &Logic) -> Self {
        Self(mix(self.0, logic.digest(term)))
    }

    #[inline]
    pub(crate) fn short(self) -> u32 {
        short(self.0)
    }
}

/// A value of any type, for a key. Method resolution prefers the inherent method.
pub struct Keyed<'a, T>(pub &'a T);

impl<T: IndexKey> Keyed<'_, T> {
    /// `key` with the value added.
    #[inline]
    #[must_use]
    pub fn added_to(self, key: Key) -> Key {
        key.value(self.0)
    }
}

/// See [`Keyed`].
pub trait AnyKeyed: Sized {
    /// `key` itself, as the value cannot be hashed.
    #[inline]
    fn added_to(self, key: Key) -> Key {
        key
    }
}

impl<T> AnyKeyed for Keyed<'_, T> {}

/// A cache line holds two to this power of entries.
const NEARBY_BITS: u32 = 3;

/// Integers, the usual keys, take one multiplication.
impl Hasher for Key {
    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        let mut word = [0; 8];
        match word.get_mut(..bytes.len()) {
            Some(start) => start.copy_from_slice(bytes),
            None => word = FxBuildHasher.hash_one(bytes).to_le_bytes(),
        }
        let word = u64::from_le_bytes(word);
        // Keys that differ only a little in their first integer share a cache line.
        let (place, rest) = if self.0 == Self::EMPTY.0 {
            (word, mix(0, word >> NEARBY_BITS))
        } else {
            (self.0, mix(self.0 >> NEARBY_BITS, word))
        };
        self.0 = (rest << NEARBY_BITS) | (place & ((1 << NEARBY_BITS) - 1)) | 1 << 63;
    }
}

/// A row's place in a chain. The first row's `previous` is the last row.
#[derive(Clone, Copy)]
pub struct Link {
    pub(super) previous: Slot,
    pub(super) next: Slot,
    hash: u32,
    /// False for a row whose arguments do not have the shape of the key.
    has_key: bool,
    pub(super) is_first: bool,
}

impl Link {
    #[inline]
    pub(super) fn key(&self) -> Option<u32> {
        self.has_key.then_some(self.hash)
    }

    pub(super) const KEYLESS: Self = Self {
        previous: Slot::NONE,
        next: Slot::NONE,
        hash: 0,
        has_key: false,
        is_first: false,
    };
}

#[derive(Clone, Default)]
pub(super) struct HashIndex {
    chains: Chains,
    pub(super) links: Vec<Link>,
}

impl HashIndex {
    #[inline]
    pub(super) fn first(&self, key: Key) -> Slot {
        self.chains.probe(key.short()).1
    }

    pub(super) fn memory(&self) -> usize {
        self.chains.memory() + self.links.capacity() * size_of::<Link>()
    }

    /// `slot` is one that the index has seen, or the next.
    #[inline]
    pub(super) fn set(&mut self, slot: Slot, link: Link) {
        match self.links.get_mut(slot.index()) {
            Some(old) => *old = link,
            None => self.links.push(link),
        }
    }

    #[inline]
    pub(super) fn append(&mut self, slot: Slot, hash: u32) {
        let (at, first) = self.chains.probe(hash);
        let is_first = first == Slot::NONE;
        let mut previous = slot;
        if is_first {
            self.chains.insert(at, hash, slot);
        } else {
            previous = std::mem::replace(&mut self.links[first.index()].previous, slot);
            self.links[previous.index()].next = slot;
        }
        let link = Link {
            previous,
            next: Slot::NONE,
            hash,
            has_key: true,
            is_first,
        };
        self.set(slot, link);
    }

    /// Takes the row out of its chain. Its own link stays, for [`Self::relink`].
    #[inline]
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
            let (at, _) = self.chains.probe(hash);
            if let Some(successor) = self.links.get_mut(next.index()) {
                (successor.previous, successor.is_first) = (previous, true);
                self.chains.replace_first(at, next);
            } else {
                self.chains.remove(at);
            }
        } else {
            self.links[previous.index()].next = next;
            let successor = if next == Slot::NONE {
                self.chains.probe(hash).1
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
        let (at, first) = self.chains.probe(hash);
        if !in_place || first == Slot::NONE {
            return self.append(slot, hash);
        }
        let next = if is_first {
            self.links[first.index()].is_first = false;
            self.chains.replace_first(at, slot);
            first
        } else {
            std::mem::replace(&mut self.links[previous.index()].next, slot)
        };
        let successor = if next == Slot::NONE { first } else { next };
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
