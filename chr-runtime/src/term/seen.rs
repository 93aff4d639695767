//! Keeps walks linear on terms that share subterms, which can be exponentially large as trees.

use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::repr::Node;

/// Small terms are cheaper to walk twice than to remember.
const FREE_VISITS: u32 = 64;

pub(crate) struct Seen<K> {
    visits: u32,
    keys: FxHashSet<K>,
}

impl<K: Hash + Eq> Seen<K> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            visits: 0,
            keys: FxHashSet::default(),
        }
    }

    /// False only if `key` was visited before.
    #[inline]
    pub(crate) fn visit(&mut self, key: K) -> bool {
        if self.visits < FREE_VISITS {
            self.visits += 1;
            return true;
        }
        self.keys.insert(key)
    }
}

#[inline]
pub(crate) fn address(node: &Node) -> usize {
    std::ptr::from_ref(node).addr()
}
