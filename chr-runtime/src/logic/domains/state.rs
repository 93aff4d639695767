//! The domains and propagators of a solver, and how changes to them are undone.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::{Arc, LazyLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::constraint::{Constraint, Var};
use crate::fd::set::Set;
use crate::logic::Logic;
use crate::logic::trail::{self, Boundary, Time};
use crate::logic::variables::Variables;
use crate::term::repr::VarId;

static EVERYTHING: LazyLock<Set> = LazyLock::new(Set::everything);

/// A stored constraint. It never changes: a simpler one takes its place.
#[derive(Debug, PartialEq)]
pub(crate) struct Propagator {
    /// Identifies it.
    pub(super) birth: Time,
    pub(super) constraint: Arc<Constraint>,
    pub(super) variables: Vec<Var>,
}

/// A domain, with the time of the latest mark for which its predecessor is on the trail.
#[derive(Clone)]
pub(crate) struct Stamped {
    set: Set,
    saved_for: Time,
}

#[derive(Clone)]
struct Slot {
    /// Left as it was once the variable is bound.
    domain: Stamped,
    on_narrowing: BTreeSet<Time>,
    on_binding: BTreeSet<Time>,
}

impl Slot {
    fn watchers_like(&mut self, propagator: &Propagator) -> &mut BTreeSet<Time> {
        if propagator.constraint.waits_for_binding() {
            &mut self.on_binding
        } else {
            &mut self.on_narrowing
        }
    }
}

#[derive(Clone)]
pub(crate) enum Undo {
    Narrowed(VarId, Box<Stamped>),
    Removed(Arc<Propagator>),
}

/// Propagators that are due to run, each once, in the order they were woken.
#[derive(Clone, Default)]
pub(super) struct Queue {
    pub(super) order: VecDeque<Time>,
    members: FxHashSet<Time>,
}

impl Queue {
    pub(super) fn push(&mut self, birth: Time) {
        if self.members.insert(birth) {
            self.order.push_back(birth);
        }
    }

    pub(super) fn pop(&mut self) -> Option<Time> {
        let birth = self.order.pop_front()?;
        self.members.remove(&birth);
        Some(birth)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Domains {
    slots: Vec<Option<Box<Slot>>>,
    pub(super) propagators: BTreeMap<Time, Arc<Propagator>>,
    births: FxHashMap<Arc<Constraint>, Time>,
    pub(super) queue: Queue,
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

    fn slot_mut(&mut self, id: VarId) -> &mut Slot {
        if self.slots.len() <= id.index() {
            self.slots.resize(id.index() + 1, None);
        }
        self.slots[id.index()].get_or_insert_with(|| {
            Box::new(Slot {
                domain: Stamped {
                    set: Set::everything(),
                    saved_for: 0,
                },
                on_narrowing: BTreeSet::new(),
                on_binding: BTreeSet::new(),
            })
        })
    }

    /// False if `id` has neither a domain nor a propagator.
    #[inline]
    pub(crate) fn may_constrain(&self, id: VarId) -> bool {
        self.slot(id).is_some()
    }

    pub(super) fn of(&self, var: Var) -> &Set {
        self.slot(var.id)
            .map_or_else(|| &*EVERYTHING, |slot| &slot.domain.set)
    }

    pub(super) fn watchers(&self, var: Var) -> impl Iterator<Item = &Arc<Propagator>> {
        self.slot(var.id)
            .into_iter()
            .flat_map(|slot| slot.on_narrowing.iter().chain(&slot.on_binding))
            .map(|birth| &self.propagators[birth])
    }

    pub(super) fn has(&self, constraint: &Constraint) -> bool {
        self.births.contains_key(constraint)
    }

    pub(super) fn wake(&mut self, id: VarId, is_bound: bool) {
        if let Some(Some(slot)) = self.slots.get(id.index()) {
            for birth in slot
                .on_narrowing
                .iter()
                .chain(slot.on_binding.iter().take_while(|_| is_bound))
            {
                self.queue.push(*birth);
            }
        }
    }

    fn link(&mut self, propagator: Arc<Propagator>) {
        for var in &propagator.variables {
            self.slot_mut(var.id)
                .watchers_like(&propagator)
                .insert(propagator.birth);
        }
        self.births
            .insert(propagator.constraint.clone(), propagator.birth);
        self.propagators.insert(propagator.birth, propagator);
    }

    fn unlink(&mut self, propagator: &Propagator) {
        for var in &propagator.variables {
            self.slot_mut(var.id)
                .watchers_like(propagator)
                .remove(&propagator.birth);
        }
        // In a rollback, an older propagator of the same constraint may be back already.
        if let Some((constraint, birth)) = self.births.remove_entry(&propagator.constraint)
            && birth != propagator.birth
        {
            self.births.insert(constraint, birth);
        }
        self.propagators.remove(&propagator.birth);
    }

    pub(crate) fn undo(&mut self, entry: Undo) {
        match entry {
            Undo::Narrowed(id, domain) => self.slot_mut(id).domain = *domain,
            Undo::Removed(propagator) => self.link(propagator),
        }
    }

    /// Whether a rollback to `boundary` needs `entry`.
    #[expect(
        clippy::unused_self,
        reason = "asked of each part of the solver in the same way"
    )]
    pub(crate) fn needs(&self, entry: &Undo, boundary: Boundary, vars: &Variables) -> bool {
        match entry {
            Undo::Narrowed(id, domain) => {
                vars.is_older(*id, boundary) && domain.saved_for < boundary.time
            }
            Undo::Removed(propagator) => propagator.birth < boundary.time,
        }
    }

    /// Discards the propagators made since `boundary`.
    #[inline]
    pub(crate) fn forget_newer(&mut self, boundary: Boundary) {
        while let Some((&birth, propagator)) = self.propagators.last_key_value()
            && birth >= boundary.time
        {
            self.unlink(&Arc::clone(propagator));
        }
    }

    /// Discards the domain of a variable that no propagator mentions.
    #[inline]
    pub(crate) fn forget_variable(&mut self, id: VarId) {
        debug_assert!(!self.is_in_use(id));
        if let Some(slot) = self.slots.get_mut(id.index()) {
            *slot = None;
        }
    }

    /// Whether a propagator mentions `id`.
    #[inline]
    pub(crate) fn is_in_use(&self, id: VarId) -> bool {
        self.slot(id)
            .is_some_and(|slot| !slot.on_narrowing.is_empty() || !slot.on_binding.is_empty())
    }
}

impl Logic {
    /// Replaces a domain and wakes nothing. The trail gets the old one once per mark.
    pub(super) fn store_domain(&mut self, var: Var, set: Set) {
        let boundary = self.trail.boundary;
        let domain = &mut self.domains.slot_mut(var.id).domain;
        if self.vars.is_older(var.id, boundary) && domain.saved_for < boundary.time {
            let old = std::mem::replace(
                domain,
                Stamped {
                    set,
                    saved_for: boundary.time,
                },
            );
            self.trail
                .push(trail::Undo::Domain(Undo::Narrowed(var.id, Box::new(old))));
        } else {
            domain.set = set;
        }
    }

    /// Stores a constraint in normal form, and returns its birth unless it was there already.
    pub(super) fn store_propagator(&mut self, constraint: Constraint) -> Option<Time> {
        if self.domains.has(&constraint) {
            return None;
        }
        let birth = self.trail.tick();
        let variables = constraint.variables(&self.vars);
        self.domains.link(Arc::new(Propagator {
            birth,
            constraint: Arc::new(constraint),
            variables,
        }));
        Some(birth)
    }

    pub(super) fn remove_propagator(&mut self, propagator: &Arc<Propagator>) {
        self.domains.unlink(propagator);
        if self.trail.is_old(propagator.birth) {
            self.trail
                .push(trail::Undo::Domain(Undo::Removed(propagator.clone())));
        }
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
