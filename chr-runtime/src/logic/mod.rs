//! The built-in constraints: logic variables, unification and finite domains, over one trail.

mod domains;
mod resolve;
#[cfg(feature = "serde")]
mod restore;
mod summary;
mod sweep;
#[cfg(test)]
mod tests;
pub(crate) mod trail;
mod unify;
pub(crate) mod variables;
pub(crate) mod watchers;

use crate::limits::{Interrupt, Interrupted};
use crate::term::Term;
use crate::term::memory::TermMemory;
use crate::term::repr::Lease;
use domains::Domains;
use trail::{Boundary, Mark, Trail, Undo};
pub(crate) use unify::Report;
use variables::Variables;

/// Why a built-in constraint could not be added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// It contradicts what is known. Search goes on; the other faults end the whole `tell`.
    Fail,
    /// An integer left the range of `i64`.
    Overflow,
    /// A variable is from another solver, or from before a rollback.
    ForeignTerm,
    /// Propagation did not settle within its budget.
    Diverged,
    Interrupted(Interrupted),
}

/// Variables with their bindings and domains, and the trail that undoes changes to them.
#[derive(Clone, Default)]
pub struct Logic {
    pub(crate) vars: Variables,
    pub(crate) domains: Domains,
    pub(crate) trail: Trail,
    pub(crate) interrupt: Interrupt,
    _pool: Lease,
}

impl Logic {
    #[inline]
    pub(crate) fn fresh(&mut self) -> Term {
        self.sweep_young_if_due();
        self.sweep_new_if_due();
        self.vars.fresh()
    }

    /// Every long loop calls this, about once in a microsecond or more seldom.
    #[inline]
    pub(crate) fn check_cancelled(&self) -> Result<(), Fault> {
        self.interrupt.check().map_err(Fault::Interrupted)
    }

    /// The bytes that variables, domains and the trail take. Their terms go to `terms`.
    pub(crate) fn memory(&self, terms: &mut TermMemory) -> usize {
        self.vars.memory(terms) + self.domains.memory(terms) + self.trail.memory(terms)
    }

    /// Gives up `mark` and all later ones, and keeps the changes.
    #[inline]
    pub(crate) fn commit(&mut self, mark: &Mark) {
        if self.trail.has_entries_since(mark) {
            self.dissolve(mark, &mut []);
        } else {
            self.trail.leave(*mark);
        }
    }

    /// Gives up `mark` alone and keeps the changes since. The `later` marks stay in force.
    #[inline(never)]
    pub(crate) fn dissolve(&mut self, mark: &Mark, later: &mut [&mut Mark]) {
        self.trail
            .dissolve(*mark, later, |entry, outer| match entry {
                Undo::Variable(entry) => self.vars.needs(*entry, outer),
                Undo::Domain(entry) => self.domains.needs(entry, outer, &self.vars),
            });
    }

    /// Starts to record changes to all that exists now.
    #[inline]
    pub(crate) fn mark(&mut self) -> Mark {
        let now = Boundary {
            age: self.vars.next_age(),
            time: self.trail.tick(),
        };
        Lease::renew();
        self.vars.summaries.mark(now.time);
        self.trail.mark(now)
    }

    /// Undoes all since `mark`, which stays in force.
    #[inline]
    pub(crate) fn undo(&mut self, mark: Mark) {
        self.trail.boundary = mark.boundary;
        if self.vars.has_made_any() || self.domains.has_propagators() {
            self.undo_changes(mark);
        }
    }

    fn undo_changes(&mut self, mark: Mark) {
        self.vars.summaries.undo(mark.boundary.time);
        while let Some(entry) = self.trail.pop_above(mark) {
            match entry {
                Undo::Variable(entry) => self.vars.undo(entry),
                Undo::Domain(entry) => self.domains.undo(entry),
            }
        }
        self.domains.forget_newer(mark.boundary);
        while let Some(id) = self.vars.pop_newer(mark.boundary) {
            self.domains.forget_variable(id);
        }
    }

    /// Runs `attempt` and undoes it. No rule is woken, so it must touch built-ins alone.
    pub(crate) fn hypothetically<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let bound = self.vars.bound.len();
        let mark = self.mark();
        let result = attempt(self);
        self.undo(mark);
        self.trail.leave(mark);
        self.vars.bound.truncate(bound);
        result
    }
}
