//! How much memory terms take.

use rustc_hash::FxHashSet;

use super::Term;
use super::repr::Boxed;

/// A count, and the allocator's own word.
const OVERHEAD: usize = 2 * size_of::<usize>();

/// Adds up the heap behind terms, counting a shared part once.
#[derive(Default)]
pub struct TermMemory {
    pub(crate) bytes: usize,
    /// Whether to pass over what is shared, which is cheap and finds what is new in a term.
    skips_shared: bool,
    shared: FxHashSet<usize>,
}

impl TermMemory {
    /// Counts only the parts that nothing else holds.
    pub(crate) fn of_unshared() -> Self {
        Self {
            skips_shared: true,
            ..Self::default()
        }
    }

    pub(crate) fn add(&mut self, mut term: &Term) {
        let mut pending = Vec::new();
        loop {
            if !term.is_var() && self.is_first_sight(term) {
                self.bytes += OVERHEAD;
                if let Some(node) = term.node() {
                    self.bytes += size_of_val(node);
                    pending.extend(node.args.iter().rev().chain([&node.functor]));
                } else {
                    self.bytes += size_of::<Boxed>() + term.text().map_or(0, str::len);
                }
            }
            let Some(next) = pending.pop() else { return };
            term = next;
        }
    }

    fn is_first_sight(&mut self, part: &Term) -> bool {
        match part.sharers() {
            0 => false,
            1 => true,
            _ => !self.skips_shared && self.shared.insert(part.bits()),
        }
    }
}
