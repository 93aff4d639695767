//! The domains and propagators of a solver.

use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::sync::{Arc, LazyLock};

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::constraint::{Constraint, Var};
use crate::fd::deep::{SHALLOW, with_room};
use crate::fd::set::Set;
use crate::ids::Time;
use crate::logic::Logic;
use crate::term::memory::TermMemory;
use crate::term::repr::VarId;

static EVERYTHING: LazyLock<Set> = LazyLock::new(Set::everything);

/// A stored constraint. It never changes, so some of its variables may be bound by now.
#[derive(Debug)]
pub(crate) struct Propagator {
    /// Identifies it.
    pub(super) birth: Time,
    pub(super) constraint: Constraint,
    pub(super) variables: Vec<Var>,
    hash: u64,
    is_deep: bool,
}

/// A position in [`Domains::entries`]. It holds until the next [`Domains::compact_if_due`].
pub(super) type Place = usize;

/// A propagator that is removed keeps its place and its links, so a rollback only sets a flag.
#[derive(Clone)]
pub(super) struct Entry {
    pub(super) propagator: Arc<Propagator>,
    pub(super) is_live: bool,
    /// Whether the trail has its removal.
    pub(super) can_revive: bool,
    is_queued: bool,
}

/// A domain, with the time of the latest mark for which its predecessor is on the trail.
#[derive(Clone)]
pub(crate) struct Stamped {
    pub(super) set: Set,
    pub(super) saved_for: Time,
}

#[derive(Clone)]
pub(super) struct Slot {
    /// Left as it was once the variable is bound.
    pub(super) domain: Stamped,
    /// Oldest first: those that any change wakes, and those that wait for a binding.
    watchers: [Vec<Place>; 2],
}

#[derive(Clone, Default)]
pub(crate) struct Domains {
    slots: Vec<Option<Box<Slot>>>,
    /// Oldest first.
    pub(super) entries: Vec<Entry>,
    by_constraint: HashTable<Place>,
    /// Propagators that are due to run, each once, in the order they were woken.
    pub(super) queue: VecDeque<Place>,
    /// The links from variables to entries, and how many make a compaction due.
    links: usize,
    compact_at: usize,
    /// Links to removed propagators that were passed over since the last compaction.
    skipped: usize,
    /// How many entries are deeply nested.
    deep: usize,
    /// Counts the effort spent, for budgets.
    pub(crate) work: u64,
    /// `work` at the latest sweep of all variables.
    pub(crate) swept_at: u64,
}

impl Domains {
    #[inline]
    fn slot(&self, id: VarId) -> Option<&Slot> {
        self.slots.get(id.index())?.as_deref()
    }

    #[inline]
    pub(super) fn slot_mut(&mut self, id: VarId) -> &mut Slot {
        if self.slots.len() <= id.index() {
            self.slots.resize(id.index() + 1, None);
        }
        self.slots[id.index()].get_or_insert_with(|| {
            Box::new(Slot {
                domain: Stamped {
                    set: Set::everything(),
                    saved_for: 0,
                },
                watchers: Default::default(),
            })
        })
    }

    /// False if `id` has neither a domain nor a propagator.
    #[inline]
    pub(crate) fn may_constrain(&self, id: VarId) -> bool {
        self.slot(id).is_some()
    }

    #[inline]
    pub(super) fn of(&self, var: impl Into<VarId>) -> &Set {
        self.slot(var.into())
            .map_or_else(|| &*EVERYTHING, |slot| &slot.domain.set)
    }

    pub(super) fn watchers(&self, var: impl Into<VarId>) -> impl Iterator<Item = &Arc<Propagator>> {
        let places = self.slot(var.into()).into_iter();
        let places = places.flat_map(|slot| slot.watchers.iter().flatten());
        let entries = places.map(|place| &self.entries[*place]);
        entries.filter_map(|entry| entry.is_live.then_some(&entry.propagator))
    }

    /// Whether a propagator mentions `id`.
    #[inline]
    pub(crate) fn is_in_use(&self, id: VarId) -> bool {
        self.may_constrain(id) && self.watchers(id).next().is_some()
    }

    /// Whether a walk over the propagators needs [`with_room`].
    #[inline]
    pub(super) fn is_deep(&self) -> bool {
        self.deep > 0
    }

    pub(super) fn has(&self, constraint: &Constraint) -> bool {
        self.has_hashed(constraint, FxBuildHasher.hash_one(constraint))
    }

    fn has_hashed(&self, constraint: &Constraint, hash: u64) -> bool {
        let mut entries = self
            .by_constraint
            .iter_hash(hash)
            .map(|place| &self.entries[*place]);
        entries.any(|entry| entry.is_live && entry.propagator.constraint == *constraint)
    }

    #[inline]
    pub(super) fn wake(&mut self, id: VarId, is_bound: bool) {
        let Some(Some(slot)) = self.slots.get(id.index()) else {
            return;
        };
        for watchers in &slot.watchers[..=usize::from(is_bound)] {
            for &place in watchers {
                let entry = &mut self.entries[place];
                self.skipped += usize::from(!entry.is_live);
                if entry.is_live && !entry.is_queued {
                    entry.is_queued = true;
                    self.queue.push_back(place);
                }
            }
        }
    }

    /// Drops the first of the queue. False if it is empty.
    #[inline]
    pub(super) fn dequeue(&mut self) -> bool {
        let first = self.queue.pop_front();
        first
            .inspect(|place| self.entries[*place].is_queued = false)
            .is_some()
    }

    fn link(&mut self, entry: Entry) -> Place {
        let (place, propagator) = (self.entries.len(), &entry.propagator);
        let kind = usize::from(propagator.constraint.waits_for_binding());
        for var in &propagator.variables {
            self.slot_mut(var.id).watchers[kind].push(place);
        }
        self.links += propagator.variables.len();
        self.deep += usize::from(propagator.is_deep);
        let rehash = |place: &Place| self.entries[*place].propagator.hash;
        self.by_constraint
            .insert_unique(propagator.hash, place, rehash);
        self.entries.push(entry);
        place
    }

    pub(super) fn unlink_newest(&mut self) -> Option<Entry> {
        let entry = self.entries.pop()?;
        let (place, propagator) = (self.entries.len(), &entry.propagator);
        for var in &propagator.variables {
            // The variable of a removed propagator may have given its id to another.
            let slot = self.slots.get_mut(var.id.index()).into_iter().flatten();
            for watchers in slot.flat_map(|slot| &mut slot.watchers) {
                watchers.pop_if(|last| *last == place);
            }
        }
        self.links -= propagator.variables.len();
        self.deep -= usize::from(propagator.is_deep);
        if let Ok(found) = self
            .by_constraint
            .find_entry(propagator.hash, |other| *other == place)
        {
            found.remove();
        }
        Some(entry)
    }

    /// Drops the entries that no rollback can revive, once they cost as much as that does.
    pub(super) fn compact_if_due(&mut self) {
        if self.links + self.skipped / 64 < self.compact_at.max(256) {
            return;
        }
        let is_needed = |entry: &Entry| entry.is_live || entry.can_revive;
        let first_gone = self
            .entries
            .iter()
            .take_while(|entry| is_needed(entry))
            .count();
        let later = first_gone..self.entries.len();
        let later: Vec<Entry> = later.filter_map(|_| self.unlink_newest()).collect();
        for entry in later.into_iter().rev().filter(is_needed) {
            self.link(entry);
        }
        (self.compact_at, self.skipped) = (2 * self.links, 0);
    }

    pub(super) fn place_of(&self, birth: Time) -> Place {
        self.entries
            .partition_point(|entry| entry.propagator.birth < birth)
    }

    #[inline]
    pub(crate) fn has_propagators(&self) -> bool {
        !self.entries.is_empty()
    }

    /// Discards the domain of a variable that no propagator mentions.
    #[inline]
    pub(crate) fn forget_variable(&mut self, id: VarId) {
        debug_assert!(!self.is_in_use(id));
        if let Some(slot) = self.slots.get_mut(id.index()) {
            *slot = None;
        }
    }

    /// Discards the domain of `id`, unless a propagator mentions it. False if one does.
    #[inline]
    pub(crate) fn forget_if_unused(&mut self, id: VarId) -> bool {
        #[inline(never)]
        fn forget(domains: &mut Domains, id: VarId) -> bool {
            let is_unused = !domains.is_in_use(id);
            if is_unused {
                domains.forget_variable(id);
            }
            is_unused
        }
        !self.may_constrain(id) || forget(self, id)
    }

    /// Roughly the bytes of all domains and propagators. Their terms go to `terms`.
    pub(crate) fn memory(&self, terms: &mut TermMemory) -> usize {
        let slots = self.slots.iter().flatten();
        let domains: usize = slots
            .map(|slot| size_of::<Slot>() + slot.domain.set.memory(terms))
            .sum();
        let constraints = self
            .entries
            .iter()
            .map(|entry| &entry.propagator.constraint);
        let constraints = || {
            constraints
                .map(|constraint| constraint.memory(terms))
                .sum::<usize>()
        };
        domains
            + with_room(self.is_deep(), constraints)
            + self.entries.capacity() * (size_of::<Entry>() + size_of::<Propagator>())
            + self.links * (size_of::<Var>() + 2 * size_of::<Place>())
            + self.slots.capacity() * size_of::<usize>()
    }
}

impl Logic {
    /// Stores a constraint in normal form unless it is there already, and perhaps queues it.
    pub(super) fn store_propagator(&mut self, constraint: Constraint, is_queued: bool) {
        let hash = FxBuildHasher.hash_one(&constraint);
        if self.domains.has_hashed(&constraint, hash) {
            return;
        }
        let propagator = Arc::new(Propagator {
            birth: self.trail.tick(),
            variables: constraint.variables(&self.vars),
            is_deep: constraint.depth() > SHALLOW,
            constraint,
            hash,
        });
        let place = self.domains.link(Entry {
            propagator,
            is_live: true,
            can_revive: false,
            is_queued,
        });
        self.domains.queue.extend(is_queued.then_some(place));
    }

    /// The unbound variables among `seeds` or connected to them, nearest first, and the
    /// propagators between them. It stops after `most` propagators.
    pub(super) fn component(&self, seeds: &[Var], most: usize) -> (Vec<Var>, Vec<Arc<Propagator>>) {
        let (mut seen_variables, mut seen_propagators) =
            (FxHashSet::default(), FxHashSet::default());
        let mut is_new = |var: &Var| !self.is_bound(*var) && seen_variables.insert(var.id);
        let mut variables: Vec<Var> = seeds.iter().copied().filter(&mut is_new).collect();
        let mut propagators = Vec::new();
        let mut next = 0;
        while let Some(&var) = variables.get(next) {
            next += 1;
            let unseen = self
                .domains
                .watchers(var)
                .filter(|watcher| seen_propagators.insert(watcher.birth));
            for propagator in unseen.take(most - propagators.len()) {
                variables.extend(propagator.variables.iter().copied().filter(&mut is_new));
                propagators.push(propagator.clone());
            }
        }
        (variables, propagators)
    }
}
