//! The table of logic variables: bindings, and the constraints to wake.

use std::sync::Arc;

use smallvec::SmallVec;

use super::Fault;
use super::anchor::Anchor;
use super::trail::{self, Boundary, Time, Trail};
use crate::ids::Address;
use crate::term::Term;
use crate::term::memory::TermMemory;
use crate::term::repr::{Repr, VarCell, VarId};

#[derive(Clone, Default)]
pub(super) struct Variable {
    anchor: Anchor,
    pub(super) age: u64,
    pub(super) value: Option<Term>,
    /// Constraints that mention the variable. Those that have left the store are dropped lazily.
    watchers: SmallVec<[Watcher; 1]>,
    /// How many watchers were left when that was last done.
    live_watchers: u32,
    /// Bounds the length of alias chains, as in union-find.
    pub(super) rank: u8,
}

#[derive(Clone, Copy)]
struct Watcher {
    row: Address,
    since: Time,
}

#[derive(Clone, Copy)]
pub(crate) enum Undo {
    Bound(VarId),
    Ranked(VarId),
    Watched(VarId, Address),
}

#[derive(Clone, Default)]
pub(crate) struct Variables {
    pub(super) table: Vec<Variable>,
    pub(super) free: Vec<VarId>,
    /// The variables in use, oldest first.
    pub(super) by_age: Vec<VarId>,
    made: u64,
    pub(super) sweep_new_at: usize,
    pub(super) sweep_all_at: usize,
    /// Variables bound since rules were last woken.
    pub(crate) bound: Vec<VarId>,
}

impl Variables {
    #[inline]
    pub(super) fn fresh(&mut self) -> Term {
        let id = self.free.pop().unwrap_or_else(|| {
            let id =
                u32::try_from(self.table.len()).expect("memory runs out before variable ids do");
            self.table.push(Variable::default());
            VarId(id)
        });
        let variable = &mut self.table[id.index()];
        let cell = variable.anchor.renew(id, self.made);
        variable.age = self.made;
        self.made += 1;
        self.by_age.push(id);
        Term(Repr::Var(cell))
    }

    /// False as long as no term can hold a variable of this solver.
    #[inline]
    #[expect(dead_code)]
    pub(crate) fn has_made_any(&self) -> bool {
        self.made > 0
    }

    pub(super) fn memory(&self, terms: &mut TermMemory) -> usize {
        let own = |variable: &Variable| {
            variable.value.iter().for_each(|value| terms.add(value));
            variable.watchers.capacity() * size_of::<Watcher>() + 2 * size_of::<VarCell>()
        };
        self.table.iter().map(own).sum::<usize>()
            + self.table.capacity() * size_of::<Variable>()
            + (self.free.capacity() + self.by_age.capacity()) * size_of::<VarId>()
    }

    pub(super) fn next_age(&self) -> u64 {
        self.made
    }

    #[inline]
    fn get(&self, cell: &Arc<VarCell>) -> Option<&Variable> {
        self.table
            .get(cell.id.index())
            .filter(|variable| variable.anchor.holds(cell))
    }

    /// The id of `term` if it is a variable, which must be one of this solver's.
    #[inline]
    pub(crate) fn id(&self, term: &Term) -> Result<Option<VarId>, Fault> {
        match &term.0 {
            Repr::Var(cell) => self
                .get(cell)
                .map(|_| Some(cell.id))
                .ok_or(Fault::ForeignTerm),
            _ => Ok(None),
        }
    }

    /// Follows bindings until `term` is an unbound variable or not a variable.
    #[inline]
    pub(crate) fn walk<'a>(&'a self, mut term: &'a Term) -> &'a Term {
        while let Repr::Var(cell) = &term.0
            && let Some(Variable {
                value: Some(value), ..
            }) = self.get(cell)
        {
            term = value;
        }
        term
    }

    /// What `term` is bound to, if it is a bound variable.
    pub(crate) fn binding(&self, term: &Term) -> Option<&Term> {
        self.table[self.id(term).ok()??.index()].value.as_ref()
    }

    /// What `id` is bound to, walked.
    #[inline]
    pub(crate) fn value(&self, id: VarId) -> Option<&Term> {
        self.table[id.index()]
            .value
            .as_ref()
            .map(|value| self.walk(value))
    }

    #[inline]
    pub(crate) fn is_older(&self, id: VarId, boundary: Boundary) -> bool {
        self.table[id.index()].age < boundary.age
    }

    #[inline]
    pub(crate) fn age(&self, id: VarId) -> u64 {
        self.table[id.index()].age
    }

    /// `id` as a term. If no term mentions it any more, the result is good for printing only.
    pub(crate) fn term(&self, id: VarId) -> Term {
        let Variable { anchor, age, .. } = &self.table[id.index()];
        let stand_in = || Arc::new(VarCell { id, age: *age });
        Term(Repr::Var(anchor.cell().unwrap_or_else(stand_in)))
    }

    /// `id` as a term that this solver accepts, even if no term mentioned it any more.
    pub(crate) fn revive(&mut self, id: VarId) -> Term {
        let Variable { anchor, age, .. } = &mut self.table[id.index()];
        Term(Repr::Var(
            anchor.cell().unwrap_or_else(|| anchor.renew(id, *age)),
        ))
    }

    /// Whether no term mentions `id`, so that nothing new can be said of it.
    #[inline]
    pub(crate) fn is_unreachable(&self, id: VarId) -> bool {
        self.table[id.index()].anchor.is_alone()
    }

    /// Binds an unbound variable, with no check for cycles or domains.
    #[inline]
    pub(crate) fn bind(&mut self, id: VarId, value: Term, trail: &mut Trail) {
        self.bound.push(id);
        self.bind_quietly(id, value, trail);
    }

    /// As [`Self::bind`], where nothing needs to hear of it.
    #[inline]
    pub(super) fn bind_quietly(&mut self, id: VarId, value: Term, trail: &mut Trail) {
        self.table[id.index()].value = Some(value);
        self.record(id, Undo::Bound(id), trail);
    }

    #[inline]
    pub(super) fn record(&self, id: VarId, entry: Undo, trail: &mut Trail) {
        if self.is_older(id, trail.boundary) {
            trail.push(trail::Undo::Variable(entry));
        }
    }

    #[inline]
    pub(crate) fn is_watched(&self, id: VarId) -> bool {
        !self.table[id.index()].watchers.is_empty()
    }

    /// The constraints that came to mention `id` before `time`, some of them perhaps twice.
    #[inline]
    pub(crate) fn watchers_before(&self, id: VarId, time: Time) -> impl Iterator<Item = Address> {
        let all = &self.table[id.index()].watchers;
        let earlier = &all[..all.partition_point(|watcher| watcher.since < time)];
        earlier.iter().map(|watcher| watcher.row)
    }

    /// Makes a binding of `id` wake `watcher`. `exists` tells whether a constraint is in the
    /// store or could come back in a rollback.
    #[inline]
    pub(crate) fn watch(
        &mut self,
        id: VarId,
        watcher: Address,
        trail: &mut Trail,
        exists: &dyn Fn(Address) -> bool,
    ) {
        let variable = &mut self.table[id.index()];
        if variable
            .watchers
            .last()
            .is_some_and(|last| last.row == watcher)
        {
            return;
        }
        if variable.watchers.len() >= 2 * variable.live_watchers as usize + 16 {
            variable.watchers.retain(|watcher| exists(watcher.row));
            variable.live_watchers = u32::try_from(variable.watchers.len()).unwrap_or(u32::MAX);
        }
        variable.watchers.push(Watcher {
            row: watcher,
            since: trail.now(),
        });
        if trail.is_old(watcher.serial) {
            self.record(id, Undo::Watched(id, watcher), trail);
        }
    }

    pub(super) fn undo(&mut self, entry: Undo) {
        match entry {
            Undo::Bound(id) => self.table[id.index()].value = None,
            Undo::Ranked(id) => self.table[id.index()].rank -= 1,
            Undo::Watched(id, watcher) => {
                let watchers = &mut self.table[id.index()].watchers;
                if let Some(at) = watchers.iter().rposition(|other| other.row == watcher) {
                    watchers.remove(at);
                }
            }
        }
    }

    /// Whether a rollback to `boundary` needs `entry`.
    pub(crate) fn needs(&self, entry: Undo, boundary: Boundary) -> bool {
        match entry {
            Undo::Bound(id) | Undo::Ranked(id) => self.is_older(id, boundary),
            Undo::Watched(id, watcher) => {
                self.is_older(id, boundary) && watcher.serial < boundary.time
            }
        }
    }

    /// Discards the newest variable if it was made after `boundary`.
    #[inline]
    pub(super) fn pop_newer(&mut self, boundary: Boundary) -> Option<VarId> {
        let id = *self
            .by_age
            .last()
            .filter(|id| !self.is_older(**id, boundary))?;
        self.by_age.pop();
        self.release(id);
        Some(id)
    }

    /// Frees the place of `id`, and returns what it was bound to.
    #[inline]
    pub(super) fn release(&mut self, id: VarId) -> Option<Term> {
        self.free.push(id);
        let variable = &mut self.table[id.index()];
        variable.anchor.release();
        (variable.watchers, variable.live_watchers) = (SmallVec::new(), 0);
        (variable.age, variable.rank) = (RELEASED, 0);
        variable.value.take()
    }
}

/// The age of a place that holds no variable.
pub(super) const RELEASED: u64 = u64::MAX;
