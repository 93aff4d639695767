//! The operands of an associative operator, kept flat so that long chains need no deep stack.

use std::collections::VecDeque;

use super::Flaw;
use super::deep::{SHALLOW, with_room};

/// How deep different operators may alternate. Walks over formulas recurse this far.
const DEEPEST: u32 = 200;

pub(crate) struct Chain<T: Send> {
    pub(crate) items: VecDeque<T>,
    pub(crate) depth: u32,
}

impl<T: Clone + Send + Sync> Clone for Chain<T> {
    fn clone(&self) -> Self {
        let items = with_room(self.depth > SHALLOW, || self.items.clone());
        Self { items, ..*self }
    }
}

impl<T: Send> Drop for Chain<T> {
    fn drop(&mut self) {
        with_room(self.depth > SHALLOW && !self.items.is_empty(), || {
            self.items.clear();
        });
    }
}

impl<T: Send> Chain<T> {
    pub(crate) fn empty() -> Self {
        Self {
            items: VecDeque::new(),
            depth: 0,
        }
    }

    /// A chain of one `item`, which is itself nested `depth` deep.
    pub(crate) fn of(item: T, depth: u32) -> Self {
        Self {
            items: [item].into(),
            depth: depth + 1,
        }
    }

    /// Moves the shorter chain into the longer, so that folds from either side take linear time.
    pub(crate) fn join(mut self, mut right: Self) -> Result<Self, Flaw> {
        let depth = self.depth.max(right.depth);
        if depth > DEEPEST {
            return Err(Flaw::TooDeep);
        }
        let mut longer = if self.items.len() >= right.items.len() {
            self.items.append(&mut right.items);
            self
        } else {
            self.items
                .drain(..)
                .rev()
                .for_each(|item| right.items.push_front(item));
            right
        };
        longer.depth = depth;
        Ok(longer)
    }
}
