//! The operands of an associative operator, kept flat so that long chains need no deep stack.

use std::collections::VecDeque;

use super::Flaw;

/// How deep different operators may alternate. Walks over formulas recurse this far.
const DEEPEST: u32 = 200;

#[derive(Clone)]
pub(crate) struct Chain<T> {
    pub(crate) items: VecDeque<T>,
    pub(crate) depth: u32,
}

impl<T> Chain<T> {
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
