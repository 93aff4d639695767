//! The changes to domains and propagators that go on the trail, and how they are undone.

use super::constraint::Var;
use super::state::{Domains, Entry, Place, Stamped};
use crate::fd::set::Set;
use crate::ids::Time;
use crate::logic::Logic;
use crate::logic::trail::{self, Boundary};
use crate::logic::variables::Variables;
use crate::term::memory::TermMemory;
use crate::term::repr::VarId;

#[derive(Clone)]
pub(crate) enum Undo {
    Narrowed(VarId, Box<Stamped>),
    /// Its birth, and its place unless a compaction has moved it since.
    Removed(Time, u32),
}

impl Undo {
    /// The bytes behind this entry of the trail.
    pub(crate) fn memory(&self, terms: &mut TermMemory) -> usize {
        match self {
            Self::Narrowed(_, domain) => size_of::<Stamped>() + domain.set.memory(terms),
            Self::Removed(..) => 0,
        }
    }
}

impl Logic {
    /// Replaces a domain and wakes nothing. The trail gets the old one once per mark.
    #[inline]
    pub(super) fn store_domain(&mut self, var: Var, set: Set) {
        let boundary = self.trail.boundary;
        let domain = &mut self.domains.slot_mut(var.id).domain;
        if self.vars.is_older(var.id, boundary) && domain.saved_for < boundary.time {
            let saved_for = boundary.time;
            let old = Box::new(std::mem::replace(domain, Stamped { set, saved_for }));
            self.trail
                .push(trail::Undo::Domain(Undo::Narrowed(var.id, old)));
        } else {
            domain.set = set;
        }
    }

    pub(super) fn remove_propagator(&mut self, place: Place) {
        let entry = &mut self.domains.entries[place];
        let birth = entry.propagator.birth;
        (entry.is_live, entry.can_revive) = (false, self.trail.is_old(birth));
        if entry.can_revive {
            let removed = Undo::Removed(birth, place.try_into().unwrap_or(0));
            self.trail.push(trail::Undo::Domain(removed));
        }
    }
}

impl Domains {
    #[inline]
    fn removed(&mut self, birth: Time, place: u32) -> &mut Entry {
        let place = match self.entries.get(place as usize) {
            Some(entry) if entry.propagator.birth == birth => place as usize,
            _ => self.place_of(birth),
        };
        &mut self.entries[place]
    }

    #[inline]
    pub(crate) fn undo(&mut self, entry: Undo) {
        match entry {
            Undo::Narrowed(id, domain) => self.slot_mut(id).domain = *domain,
            Undo::Removed(birth, place) => self.removed(birth, place).is_live = true,
        }
    }

    /// Whether a rollback to `boundary` needs `entry`. If not, the caller drops it.
    pub(crate) fn needs(&mut self, entry: &Undo, boundary: Boundary, vars: &Variables) -> bool {
        match *entry {
            Undo::Narrowed(id, ref domain) => {
                vars.is_older(id, boundary) && domain.saved_for < boundary.time
            }
            Undo::Removed(birth, place) => {
                let is_old = birth < boundary.time;
                self.removed(birth, place).can_revive = is_old;
                is_old
            }
        }
    }

    /// Discards the propagators made since `boundary`.
    #[inline]
    pub(crate) fn forget_newer(&mut self, boundary: Boundary) {
        while self
            .entries
            .last()
            .is_some_and(|last| last.propagator.birth >= boundary.time)
        {
            self.unlink_newest();
        }
    }
}
