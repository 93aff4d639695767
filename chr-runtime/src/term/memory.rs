//! How much memory terms take.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Term;
use super::name::{Functor, Name};
use super::repr::{Node, Repr};

/// The two counts of an `Arc`, and the allocator's own word.
const OVERHEAD: usize = 3 * size_of::<usize>();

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
    #[expect(dead_code)]
    pub(crate) fn of_unshared() -> Self {
        Self {
            skips_shared: true,
            ..Self::default()
        }
    }

    pub(crate) fn add(&mut self, mut term: &Term) {
        let mut pending = Vec::new();
        loop {
            match &term.0 {
                Repr::SharedSymbol(name) => self.add_name(name),
                Repr::Node(node) if self.is_first_sight(node) => {
                    let spilled = usize::from(node.args.spilled()) * node.args.capacity();
                    self.bytes += OVERHEAD + size_of::<Node>() + spilled * size_of::<Term>();
                    if let Functor::Shared(name) = &node.functor {
                        self.add_name(name);
                    }
                    pending.extend(node.args.iter().rev());
                }
                _ => {}
            }
            let Some(next) = pending.pop() else { return };
            term = next;
        }
    }

    fn add_name(&mut self, name: &Arc<Name>) {
        if self.is_first_sight(name) {
            self.bytes += OVERHEAD + size_of::<Name>() + name.text.len();
        }
    }

    fn is_first_sight<T>(&mut self, part: &Arc<T>) -> bool {
        Arc::strong_count(part) == 1
            || (!self.skips_shared && self.shared.insert(Arc::as_ptr(part).addr()))
    }
}
