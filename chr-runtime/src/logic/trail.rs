//! The undo log of variables and domains. Only changes to what is older than the latest mark are
//! recorded. A rollback discards anything newer, so a long derivation needs no memory here.

use super::{domains, variables};
pub(crate) use crate::ids::Time;
use crate::stack;
use crate::term::memory::TermMemory;

/// Separates what a rollback restores from what it discards.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Boundary {
    /// Variables of at least this age are new.
    pub(crate) age: u64,
    /// Constraints and propagators made at or after this time are new.
    pub(crate) time: Time,
}

#[derive(Clone)]
pub(crate) enum Undo {
    Variable(variables::Undo),
    Domain(domains::Undo),
}

/// A point to roll back to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    length: usize,
    pub(crate) boundary: Boundary,
    pub(crate) outer: Boundary,
}

#[derive(Clone, Default)]
pub(crate) struct Trail {
    entries: Vec<Undo>,
    clock: Time,
    pub(crate) boundary: Boundary,
}

impl Trail {
    #[inline]
    pub(crate) fn tick(&mut self) -> Time {
        self.clock += 1;
        self.clock
    }

    /// What the clock read last.
    #[inline]
    pub(crate) fn now(&self) -> Time {
        self.clock
    }

    pub(super) fn memory(&self, terms: &mut TermMemory) -> usize {
        let behind = self.entries.iter().map(|entry| match entry {
            Undo::Domain(entry) => entry.memory(terms),
            Undo::Variable(_) => 0,
        });
        self.entries.capacity() * size_of::<Undo>() + behind.sum::<usize>()
    }

    #[inline]
    pub(crate) fn is_old(&self, time: Time) -> bool {
        time < self.boundary.time
    }

    #[inline]
    pub(crate) fn push(&mut self, entry: Undo) {
        stack::push(&mut self.entries, entry);
    }

    #[inline]
    pub(super) fn mark(&mut self, boundary: Boundary) -> Mark {
        let outer = std::mem::replace(&mut self.boundary, boundary);
        Mark {
            length: self.entries.len(),
            boundary,
            outer,
        }
    }

    #[inline]
    pub(super) fn pop_above(&mut self, mark: Mark) -> Option<Undo> {
        if self.entries.len() > mark.length {
            self.entries.pop()
        } else {
            None
        }
    }

    #[inline]
    pub(super) fn has_entries_since(&self, mark: &Mark) -> bool {
        self.entries.len() > mark.length
    }

    /// Gives up a mark that has just been rolled back to.
    #[inline]
    pub(crate) fn leave(&mut self, mark: Mark) {
        self.boundary = mark.outer;
    }

    /// Gives up a mark and all later ones, and keeps the changes. Entries stay only if the
    /// mark before `needs` them.
    #[inline]
    fn commit(&mut self, mark: Mark, mut needs: impl FnMut(&Undo, Boundary) -> bool) {
        self.leave(mark);
        let mut kept = mark.length;
        for at in mark.length..self.entries.len() {
            if needs(&self.entries[at], mark.outer) {
                self.entries.swap(kept, at);
                kept += 1;
            }
        }
        self.entries.truncate(kept);
    }

    /// Gives up `mark` alone, as if it had been committed just before the `later` ones were set.
    #[inline]
    pub(crate) fn dissolve(
        &mut self,
        mark: Mark,
        later: &mut [&mut Mark],
        needs: impl FnMut(&Undo, Boundary) -> bool,
    ) {
        let Some(next) = later.first_mut() else {
            return self.commit(mark, needs);
        };
        next.outer = mark.outer;
        let (boundary, above) = (self.boundary, self.entries.split_off(next.length));
        let length = self.entries.len();
        self.commit(mark, needs);
        for mark in later {
            mark.length -= length - self.entries.len();
        }
        self.entries.extend(above);
        self.boundary = boundary;
    }
}
