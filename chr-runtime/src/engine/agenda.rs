//! The constraints that one built-in goal wakes, oldest first.
//!
//! When many variables become one, each aliasing wakes those on that one that can miss a firing,
//! and may do so inside the aliasing before. A copy of them each time would far outgrow the store,
//! so they are read in batches.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::shuffle::Random;
use crate::ids::Time;
use crate::logic::variables::Variables;
use crate::logic::watchers::Wake;
use crate::store::Address;
use crate::term::Term;

pub(super) type Addresses = SmallVec<[Address; 4]>;

/// Each batch reads all watchers, so the next is this many times as large.
const BATCH_GROWTH: usize = 8;

#[derive(Clone)]
pub(super) struct Agenda {
    /// The oldest last.
    batch: Addresses,
    unread: Option<Box<Unread>>,
}

#[derive(Clone)]
struct Unread {
    changed: Addresses,
    aliased: Vec<Term>,
    /// The goal does not wake what began to watch later.
    as_of: Time,
    /// Constraints with a lower serial have been in a batch.
    start: Time,
    batch_size: usize,
}

#[inline]
pub(super) fn oldest_last(rows: &mut Addresses) {
    rows.sort_unstable_by_key(|row| Reverse(row.serial));
    rows.dedup_by_key(|row| row.serial);
}

impl Agenda {
    /// The `changed` constraints, which come oldest last, and those from before `as_of` that wake
    /// when one of the `aliased` variables is joined.
    #[inline]
    pub(super) fn new(changed: Addresses, aliased: Vec<Term>, as_of: Time) -> Self {
        if aliased.is_empty() {
            return Self {
                batch: changed,
                unread: None,
            };
        }
        let unread = Unread {
            changed,
            aliased,
            as_of,
            start: 0,
            batch_size: 64,
        };
        Self {
            batch: Addresses::new(),
            unread: Some(Box::new(unread)),
        }
    }

    /// The same constraints in a random order.
    #[cold]
    pub(super) fn shuffle(
        &mut self,
        vars: &Variables,
        is_stored: &dyn Fn(Address) -> bool,
        random: &mut Random,
    ) {
        self.batch = std::iter::from_fn(|| self.pop(vars, is_stored)).collect();
        random.shuffle(&mut self.batch);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.batch.is_empty() && self.unread.is_none()
    }

    /// The next constraint that is still stored.
    #[inline]
    pub(super) fn pop(
        &mut self,
        vars: &Variables,
        is_stored: impl Fn(Address) -> bool,
    ) -> Option<Address> {
        loop {
            match self.batch.pop() {
                Some(row) if is_stored(row) => return Some(row),
                Some(_) => {}
                None => {
                    let unread = self.unread.take()?;
                    self.read(unread, vars, &is_stored);
                }
            }
        }
    }

    #[inline(never)]
    fn read(
        &mut self,
        mut unread: Box<Unread>,
        vars: &Variables,
        is_stored: impl Fn(Address) -> bool,
    ) {
        let ids = unread.aliased.iter().filter_map(|term| vars.id(term).ok()?);
        let watchers = ids.flat_map(|id| vars.watchers(id, Wake::Joined, unread.as_of));
        let (mut end, size) = (unread.as_of, unread.batch_size);
        watchers
            .chain(unread.changed.iter().copied())
            .for_each(|row| {
                if (unread.start..end).contains(&row.serial) && is_stored(row) {
                    self.batch.push(row);
                    if self.batch.len() == 2 * size {
                        // The newer half must wait for a later batch.
                        end = self
                            .batch
                            .select_nth_unstable_by_key(size, |row| row.serial)
                            .1
                            .serial
                            + 1;
                        self.batch.truncate(size + 1);
                    }
                }
            });
        oldest_last(&mut self.batch);
        if end != unread.as_of {
            (unread.start, unread.batch_size) = (end, size * BATCH_GROWTH);
            self.unread = Some(unread);
        }
    }
}
