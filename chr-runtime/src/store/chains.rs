//! The table from a key's hash to the first row of its chain.
//!
//! It probes linearly over entries that hold the hash themselves, so a look-up touches one cache
//! line where the standard table touches two. On large stores those misses are most of a rule's
//! time. A small integer is its own hash, and where such keys are dense they index an array, which
//! is several times as likely to be in the cache.

use super::Slot;
use crate::hash::MULTIPLIER;

#[derive(Clone, Copy)]
pub(super) struct Chain {
    hash: u32,
    /// [`Slot::NONE`] in a vacant entry.
    pub(super) first: Slot,
}

const VACANT: Chain = Chain {
    hash: 0,
    first: Slot::NONE,
};

#[derive(Clone, Default)]
pub(super) struct Chains {
    /// None, or a power of two of them, at most half in use.
    entries: Box<[Chain]>,
    used: usize,
    /// Whether probing steps to the next line. Runs of neighbouring keys fill whole lines, and
    /// would have to be passed one entry at a time.
    skips_lines: bool,
    /// The chains with the lowest hashes.
    dense: Vec<Slot>,
}

/// A cache line holds two to this power of entries. Hashes that differ only there are neighbours.
pub(super) const NEARBY_BITS: u32 = 3;
/// Hashes below this are of one word, and a small integer is its own. Those of several words are
/// mixed already, and have this bit.
pub(super) const MIXED: u32 = 1 << 30;
/// The array grows while one in this many of its places would be in use.
const SPARSEST: usize = 8;
/// Hashes below this are always in the array.
const ALWAYS_DENSE: usize = 64;

/// The step that skips a line. Being odd, it reaches every entry.
const SKIP: usize = (1 << NEARBY_BITS) + 1;
/// Times [`SKIP`], it wraps to one.
const INVERSE_OF_SKIP: u64 = 0x8e38_e38e_38e3_8e39;

/// Where the probing for `hash` starts, before that is cut to the table's size.
#[inline]
fn home(hash: u32) -> usize {
    if hash & MIXED != 0 {
        return hash as usize;
    }
    let start = u64::from(hash >> NEARBY_BITS).wrapping_mul(MULTIPLIER) >> 32;
    (start as usize).wrapping_add(hash as usize)
}

impl Chains {
    /// The first row with the key `word`, if the array has a place for it.
    #[inline]
    pub(super) fn dense_first(&self, word: u64) -> Option<Slot> {
        self.dense.get(usize::try_from(word).ok()?).copied()
    }

    /// The position of the chain with this hash, or of the vacant entry where it belongs.
    /// Positions in the array count down from the largest.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "half of it folds away for most keys")]
    pub(super) fn probe(&self, hash: u32) -> (usize, Slot) {
        if hash & MIXED == 0
            && let Some(first) = self.dense.get(hash as usize)
        {
            return (!(hash as usize), *first);
        }
        self.probe_from(home(hash) & self.entries.len().wrapping_sub(1), hash)
    }

    #[inline]
    fn step(&self) -> usize {
        if self.skips_lines { SKIP } else { 1 }
    }

    /// How many steps of probing lead from one entry to another.
    #[inline]
    #[expect(clippy::cast_possible_truncation, reason = "only low bits are used")]
    fn steps(&self, from: usize, to: usize) -> usize {
        let inverse = if self.skips_lines { INVERSE_OF_SKIP } else { 1 };
        to.wrapping_sub(from).wrapping_mul(inverse as usize) & (self.entries.len() - 1)
    }

    /// As [`Self::probe`], from the entry `at` on.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "half of it folds away for most keys")]
    fn probe_from(&self, mut at: usize, hash: u32) -> (usize, Slot) {
        let mask = self.entries.len().wrapping_sub(1);
        loop {
            let Some(entry) = self.entries.get(at) else {
                return (at, Slot::NONE);
            };
            if entry.hash == hash || entry.first == Slot::NONE {
                return (at, entry.first);
            }
            at = (at + self.step()) & mask;
        }
    }

    /// Probes for many hashes at once.
    pub(super) fn firsts(&self, hashes: &[u32], slots: &mut Vec<Slot>) {
        // Nothing waits for these loads, so their cache misses all overlap.
        let mask = self.entries.len().wrapping_sub(1);
        let homes = hashes
            .iter()
            .filter_map(|hash| self.entries.get(home(*hash) & mask));
        std::hint::black_box(homes.fold(0, |all, entry| all ^ entry.hash));
        slots.resize(hashes.len(), Slot::NONE);
        for (slot, hash) in slots.iter_mut().zip(hashes) {
            *slot = self.probe(*hash).1;
        }
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&*self.entries) + size_of_val(&*self.dense)
    }

    #[inline]
    pub(super) fn replace_first(&mut self, at: usize, first: Slot) {
        match self.entries.get_mut(at) {
            Some(entry) => entry.first = first,
            None => self.dense[!at] = first,
        }
    }

    /// The first row of the chain with this hash. If there is none, the caller must put one there.
    /// `None` if [`Self::make_room`] must come first.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "it is most of an insertion")]
    pub(super) fn first_mut(&mut self, hash: u32) -> Option<&mut Slot> {
        if (hash as usize) < self.dense.len() {
            return self.dense.get_mut(hash as usize);
        } else if self.is_full() {
            return None;
        }
        let home = home(hash) & self.entries.len().wrapping_sub(1);
        let (at, first) = self.probe_from(home, hash);
        if first != Slot::NONE {
            return Some(&mut self.entries.get_mut(at)?.first);
        }
        // The newest is the likeliest to be asked for, so it takes its home from another.
        self.entries[at] = self.entries[home];
        self.entries[home].hash = hash;
        self.entries[home].first = Slot::NONE;
        self.used += 1;
        Some(&mut self.entries[home].first)
    }

    #[inline]
    fn is_full(&self) -> bool {
        2 * self.used >= self.entries.len()
    }

    #[inline]
    pub(super) fn make_room(&mut self) {
        if self.is_full() {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        // Keys that are spread at random are half a step from home in the mean.
        let sample = self.entries.iter().enumerate().take(4096);
        let filled = sample.filter(|(_, chain)| chain.first != Slot::NONE);
        let (count, steps) = filled.fold((0, 0), |(count, steps), (at, chain)| {
            (count + 1, steps + self.steps(home(chain.hash), at))
        });
        self.skips_lines |= count >= 128 && 4 * steps > 3 * count;
        // Without a branch, as every other entry is vacant at random.
        let (mut old, mut kept) = (std::mem::take(&mut self.entries), 0);
        for at in 0..old.len() {
            old[kept] = old[at];
            kept += usize::from(old[kept].first != Slot::NONE);
        }
        let (chains, mut by_width) = (&old[..kept], [0; 31]);
        for chain in chains.iter().filter(|chain| chain.hash < MIXED) {
            by_width[32 - chain.hash.leading_zeros() as usize] += 1;
        }
        let mut below = self
            .dense
            .iter()
            .filter(|first| **first != Slot::NONE)
            .count();
        let (before, mut length) = (below, self.dense.len().max(ALWAYS_DENSE));
        let mut moved = 0;
        for (width, &count) in by_width.iter().enumerate() {
            below += count;
            if count > 0 && below * SPARSEST >= 1 << width {
                (length, moved) = (1 << width, below - before);
            }
        }
        self.dense.resize(length, Slot::NONE);
        // A small table grows faster, as collisions cost it more than memory does.
        let left = self.used - moved;
        let room = if left < 512 { 8 * left } else { 2 * left };
        (self.entries, self.used) = (vec![VACANT; (room + 8).next_power_of_two()].into(), left);
        for &chain in chains {
            let at = self.probe(chain.hash).0;
            match self.entries.get_mut(at) {
                Some(entry) => *entry = chain,
                None => self.dense[!at] = chain.first,
            }
        }
    }

    /// Empties an entry.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "the caller has just probed")]
    pub(super) fn remove(&mut self, hole: usize) {
        let after = hole.wrapping_add(self.step()) & self.entries.len().wrapping_sub(1);
        let Some(entry) = self.entries.get_mut(hole) else {
            return self.replace_first(hole, Slot::NONE);
        };
        *entry = VACANT;
        self.used -= 1;
        if self.entries[after].first != Slot::NONE {
            self.close(hole, after);
        }
    }

    /// Moves back the entries from `at` on that probed past `hole`.
    #[inline(never)]
    fn close(&mut self, mut hole: usize, mut at: usize) {
        while self.entries[at].first != Slot::NONE {
            if self.steps(home(self.entries[at].hash), at) >= self.steps(hole, at) {
                self.entries[hole] = std::mem::replace(&mut self.entries[at], VACANT);
                hole = at;
            }
            at = (at + self.step()) & (self.entries.len() - 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::{Chains, Slot};

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(64) })]

        #[test]
        fn agrees_with_a_map(skips_lines: bool, toggles in prop::collection::vec((0_u32..12, 0_u32..8), 0..200)) {
            // Some are dense enough for the array. The others come in runs, so that probes are long.
            let hash = |(low, high): (u32, u32)| if high < 4 { low * (high + 1) * (high + 1) } else { low ^ (high << 16) };
            let (mut chains, mut model) = (Chains { skips_lines, ..Chains::default() }, BTreeMap::new());
            for (slot, toggled) in (0..).map(Slot).zip(toggles.iter().copied().map(hash)) {
                let (at, _) = chains.probe(toggled);
                if model.remove(&toggled).is_some() {
                    chains.remove(at);
                } else {
                    chains.make_room();
                    *chains.first_mut(toggled).unwrap() = slot;
                    model.insert(toggled, slot);
                }
                for other in toggles.iter().copied().map(hash) {
                    prop_assert_eq!(chains.probe(other).1, model.get(&other).copied().unwrap_or(Slot::NONE));
                }
            }
        }
    }
}
