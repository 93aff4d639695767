//! The operands of an associative operator, kept flat so that long chains need no deep stack.

use std::collections::VecDeque;

use crate::logic::Fault;

/// How deep different operators may alternate. Walks over formulas recurse this far.
const DEEPEST: u32 = 200;

#[derive(Clone)]
pub(super) struct Chain<T> {
    pub(super) items: VecDeque<T>,
    pub(super) depth: u32,
}

impl<T> Chain<T> {
    pub(super) fn empty() -> Self {
        Self {
            items: VecDeque::new(),
            depth: 0,
        }
    }

    /// A chain of one `item`, which is itself nested `depth` deep.
    pub(super) fn of(item: T, depth: u32) -> Self {
        Self {
            items: [item].into(),
            depth: depth + 1,
        }
    }

    /// Moves the shorter chain into the longer, so that folds from either side take linear time.
    pub(super) fn join(mut self, mut right: Self) -> Result<Self, Fault> {
        let depth = self.depth.max(right.depth);
        if depth > DEEPEST {
            return Err(Fault::Diverged);
        }
        let items = if self.items.len() >= right.items.len() {
            self.items.append(&mut right.items);
            self.items
        } else {
            for item in self.items.into_iter().rev() {
                right.items.push_front(item);
            }
            right.items
        };
        Ok(Self { items, depth })
    }
}
