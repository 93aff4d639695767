//! An index that chains the rows whose keys have the same hash.
//!
//! Keys are neither stored nor compared: generated code tests each candidate anyway.

use std::hash::{BuildHasher, Hash, Hasher};
use std::iter::once;
use std::ops::{Index, IndexMut};

use rustc_hash::FxBuildHasher;

use super::Slot;
use super::chains::{Chains, MIXED, NEARBY_BITS};
use crate::hash::{MULTIPLIER, product, short};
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
pub struct Key {
    /// The first word as it is, and from the second on a hash.
    state: u64,
    words: u32,
}

impl Key {
    /// The key with no parts.
    pub const EMPTY: Self = Self { state: 0, words: 0 };

    /// Adds a Rust value.
    #[inline]
    #[must_use]
    pub fn value<T: IndexKey>(mut self, value: &T) -> Self {
        value.hash(&mut self);
        self
    }

    /// Adds a term as it is bound now.
    #[inline]
    pub(crate) fn term(self, term: &Term, logic: &Logic) -> Self {
        // With the tag out of the way, variables are dense and integers are near each other.
        self.value(&logic.digest(term).rotate_right(3))
    }

    #[inline]
    pub(crate) fn short(self) -> u32 {
        if self.words > 1 {
            return short(self.state) & (MIXED - 1) | MIXED;
        }
        // Without a branch, as keys that are small at random would defeat its prediction.
        let high = (self.state / u64::from(MIXED)).wrapping_mul(MULTIPLIER) >> 34;
        short(self.state ^ high) & (MIXED - 1)
    }
}

/// Keys that differ only a little in their first integer share the cache line `rest`.
#[inline]
fn beside(first: u64, rest: u64) -> u64 {
    (rest << NEARBY_BITS) | (first.wrapping_add(rest >> 29) % (1 << NEARBY_BITS))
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

/// Integers, the usual keys, take one multiplication.
impl Hasher for Key {
    #[inline]
    fn finish(&self) -> u64 {
        self.state
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        let mut word = [0; 8];
        match word.get_mut(..bytes.len()) {
            Some(start) => start.copy_from_slice(bytes),
            None => word = FxBuildHasher.hash_one(bytes).to_le_bytes(),
        }
        self.write_u64(u64::from_le_bytes(word));
    }

    #[inline]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    #[inline]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.state = match self.words {
            0 => word,
            _ => beside(self.state, product(self.state >> NEARBY_BITS, word)),
        };
        self.words = self.words.saturating_add(1);
    }
}

/// A row's place in a chain. The first row's `previous` is the last row.
#[derive(Clone, Copy)]
pub struct Link {
    /// [`Slot::NONE`] for a row whose arguments do not have the shape of the key.
    pub(super) previous: Slot,
    pub(super) next: Slot,
    /// The hash, and [`FIRST`].
    bits: u32,
}

const FIRST: u32 = 1 << 31;

impl Link {
    #[inline]
    fn new(previous: Slot, next: Slot, hash: u32, is_first: bool) -> Self {
        let bits = hash | if is_first { FIRST } else { 0 };
        Self {
            previous,
            next,
            bits,
        }
    }

    #[inline]
    pub(super) fn key(&self) -> Option<u32> {
        (self.previous != Slot::NONE).then_some(self.bits & !FIRST)
    }

    #[inline]
    pub(super) fn is_first(&self) -> bool {
        self.bits >= FIRST
    }

    const KEYLESS: Self = Self {
        previous: Slot::NONE,
        next: Slot::NONE,
        bits: 0,
    };
}

#[derive(Clone, Default)]
pub(super) struct HashIndex {
    pub(super) chains: Chains,
    pub(super) links: Vec<Link>,
}

/// Those of one table. Most tables have one, which is then reached without a further load.
#[derive(Clone)]
pub(super) struct HashIndexes {
    first: HashIndex,
    others: Box<[HashIndex]>,
    pub(super) count: usize,
}

impl HashIndexes {
    pub(super) fn new(count: usize) -> Self {
        Self {
            first: HashIndex::default(),
            others: vec![HashIndex::default(); count.saturating_sub(1)].into(),
            count,
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &HashIndex> {
        once(&self.first).chain(&self.others).take(self.count)
    }

    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = &mut HashIndex> {
        let all = once(&mut self.first).chain(&mut self.others);
        all.take(self.count)
    }

    #[inline]
    pub(super) fn unlink(&mut self, slot: Slot) {
        for index in &mut self.others {
            index.unlink(slot);
        }
        self.unlink_first(slot);
    }

    #[inline]
    pub(super) fn unlink_first(&mut self, slot: Slot) {
        if self.count > 0 {
            self.first.unlink(slot);
        }
    }
}

impl Index<usize> for HashIndexes {
    type Output = HashIndex;

    #[inline]
    fn index(&self, at: usize) -> &HashIndex {
        match at {
            0 => &self.first,
            _ => &self.others[at - 1],
        }
    }
}

impl IndexMut<usize> for HashIndexes {
    #[inline]
    fn index_mut(&mut self, at: usize) -> &mut HashIndex {
        match at {
            0 => &mut self.first,
            _ => &mut self.others[at - 1],
        }
    }
}

impl HashIndex {
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "the shape of the key is known there")]
    pub(super) fn first(&self, key: Key) -> Slot {
        if key.words > 1 {
            return self.first_with_words(key.short());
        }
        let dense = self.chains.dense_first(key.state);
        dense.unwrap_or_else(|| self.first_with_word(key.state))
    }

    #[inline(never)]
    fn first_with_word(&self, state: u64) -> Slot {
        self.chains.probe(Key { state, words: 1 }.short()).1
    }

    #[inline(never)]
    fn first_with_words(&self, hash: u32) -> Slot {
        self.chains.probe(hash | MIXED).1
    }

    pub(super) fn memory(&self) -> usize {
        self.chains.memory() + self.links.capacity() * size_of::<Link>()
    }

    #[inline]
    pub(super) fn file(&mut self, slot: Slot, hash: Option<u32>) {
        match hash {
            Some(hash) => self.append(slot, hash),
            None => self.file_keyless(slot),
        }
    }

    #[inline(never)]
    fn file_keyless(&mut self, slot: Slot) {
        self.make_link(slot);
        self.links[slot.index()] = Link::KEYLESS;
    }

    /// Some at a time, so that few new rows need this.
    fn make_link(&mut self, slot: Slot) {
        if self.links.len() <= slot.index() {
            let spare = slot.index().min(255);
            self.links.resize(slot.index() + 1 + spare, Link::KEYLESS);
        }
    }

    #[inline(never)]
    pub(super) fn refile(&mut self, slot: Slot, hash: Option<u32>) {
        self.unlink(slot);
        self.file(slot, hash);
    }

    #[inline(never)]
    fn append(&mut self, slot: Slot, hash: u32) {
        let links = &mut self.links[..];
        let first = (slot.index() < links.len()).then(|| self.chains.first_mut(hash));
        let Some(Some(first)) = first else {
            return self.grow_and_append(slot, hash);
        };
        links[slot.index()] = if let Some(head) = links.get_mut(first.index()) {
            let previous = std::mem::replace(&mut head.previous, slot);
            links[previous.index()].next = slot;
            Link::new(previous, Slot::NONE, hash, false)
        } else {
            *first = slot;
            Link::new(slot, Slot::NONE, hash, true)
        };
    }

    #[cold]
    #[inline(never)]
    fn grow_and_append(&mut self, slot: Slot, hash: u32) {
        self.make_link(slot);
        self.chains.make_room();
        self.append(slot, hash);
    }

    /// Takes the row out of its chain. Its own link stays, for [`Self::relink`].
    #[inline(never)]
    pub(super) fn unlink(&mut self, slot: Slot) {
        let link @ Link { previous, next, .. } = self.links[slot.index()];
        let Some(hash) = link.key() else { return };
        if link.is_first() {
            let (at, _) = self.chains.probe(hash);
            if let Some(successor) = self.links.get_mut(next.index()) {
                (successor.previous, successor.bits) = (previous, link.bits);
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
        let link @ Link { previous, .. } = self.links[slot.index()];
        let (Some(hash), is_first) = (link.key(), link.is_first()) else {
            return;
        };
        let (at, first) = self.chains.probe(hash);
        if !in_place || first == Slot::NONE {
            return self.append(slot, hash);
        }
        let next = if is_first {
            self.links[first.index()].bits = hash;
            self.chains.replace_first(at, slot);
            first
        } else {
            std::mem::replace(&mut self.links[previous.index()].next, slot)
        };
        let successor = if next == Slot::NONE { first } else { next };
        let previous = std::mem::replace(&mut self.links[successor.index()].previous, slot);
        self.links[slot.index()] = Link::new(previous, next, hash, is_first);
    }
}
