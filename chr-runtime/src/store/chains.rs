//! The table from a key's hash to the first row of its chain.
//!
//! It probes linearly over entries that hold the hash themselves, so a look-up touches one cache
//! line where `hashbrown` touches two. On large stores those misses are most of a rule's time.

use super::Slot;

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

#[derive(Clone)]
pub(super) struct Chains {
    /// A power of two of them, at most half in use.
    entries: Box<[Chain]>,
    used: usize,
}

impl Default for Chains {
    fn default() -> Self {
        Self {
            entries: [VACANT; 8].into(),
            used: 0,
        }
    }
}

impl Chains {
    /// The position of the chain with this hash, or of the vacant entry where it belongs.
    #[inline]
    pub(super) fn probe(&self, hash: u32) -> (usize, Slot) {
        let mask = self.entries.len().wrapping_sub(1);
        let mut at = hash as usize & mask;
        loop {
            let entry = self.entries[at];
            if entry.hash == hash || entry.first == Slot::NONE {
                return (at, entry.first);
            }
            at = (at + 1) & mask;
        }
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&*self.entries)
    }

    #[inline]
    pub(super) fn replace_first(&mut self, at: usize, first: Slot) {
        self.entries[at].first = first;
    }

    /// Fills the vacant entry that [`Self::probe`] found.
    #[inline]
    pub(super) fn insert(&mut self, at: usize, hash: u32, first: Slot) {
        self.entries[at] = Chain { hash, first };
        self.used += 1;
        if 2 * self.used > self.entries.len() {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        // A small table grows faster, as collisions cost it more than memory does.
        let factor = if self.entries.len() < 1024 { 8 } else { 2 };
        let larger = vec![VACANT; factor * self.entries.len()].into();
        for chain in std::mem::replace(&mut self.entries, larger)
            .into_iter()
            .filter(|chain| chain.first != Slot::NONE)
        {
            self.entries[self.probe(chain.hash).0] = chain;
        }
    }

    /// Empties an entry, and moves back those that probed past it.
    #[inline]
    pub(super) fn remove(&mut self, mut hole: usize) {
        let mask = self.entries.len().wrapping_sub(1);
        let mut at = (hole + 1) & mask;
        while let Some(&entry) = self
            .entries
            .get(at)
            .filter(|entry| entry.first != Slot::NONE)
        {
            if at.wrapping_sub(entry.hash as usize) & mask >= at.wrapping_sub(hole) & mask {
                self.entries[hole] = entry;
                hole = at;
            }
            at = (at + 1) & mask;
        }
        self.entries[hole] = VACANT;
        self.used -= 1;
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
        fn agrees_with_a_map(toggles in prop::collection::vec((0_u32..6, 0_u32..8), 0..200)) {
            // These crowd both ends of the table, so that probes wrap around.
            let hash = |(low, high): (u32, u32)| low.wrapping_sub(3) ^ (high << 16);
            let (mut chains, mut model) = (Chains::default(), BTreeMap::new());
            for (slot, toggled) in (0..).map(Slot).zip(toggles.iter().copied().map(hash)) {
                let (at, _) = chains.probe(toggled);
                if model.remove(&toggled).is_some() {
                    chains.remove(at);
                } else {
                    chains.insert(at, toggled, slot);
                    model.insert(toggled, slot);
                }
                for other in toggles.iter().copied().map(hash) {
                    prop_assert_eq!(chains.probe(other).1, model.get(&other).copied().unwrap_or(Slot::NONE));
                }
            }
        }
    }
}
