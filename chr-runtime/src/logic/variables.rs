//! The table of logic variables: bindings, and the constraints to wake.

use super::Fault;
use super::summary::Summaries;
use super::trail::{self, Boundary, Trail};
use super::watchers::{self, Wake, Watchers};
use crate::ids::{Address, Time};
use crate::term::Term;
use crate::term::memory::TermMemory;
use crate::term::repr::{Anchor, VarCell, VarId};

#[derive(Clone, Default)]
pub(super) struct Variable {
    /// A free place keeps its cell for the next variable, if nothing else knows that cell.
    anchor: Option<Anchor>,
    value: Option<Term>,
    watchers: Option<Box<Watchers>>,
    /// Bounds the length of alias chains, as in union-find.
    pub(super) rank: u8,
    pub(super) is_used: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Undo {
    Bound(VarId),
    Ranked(VarId),
    Watched(VarId, Wake, Address),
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
    pub(super) summaries: Summaries,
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
        let term = Anchor::renew(&mut variable.anchor, id, self.made);
        variable.is_used = true;
        self.made += 1;
        self.by_age.push(id);
        term
    }

    /// False as long as no term can hold a variable of this solver.
    #[inline]
    pub(crate) fn has_made_any(&self) -> bool {
        self.made > 0
    }

    pub(super) fn memory(&self, terms: &mut TermMemory) -> usize {
        let own = |variable: &Variable| {
            variable.value.iter().for_each(|value| terms.add(value));
            variable.watchers.as_deref().map_or(0, Watchers::memory) + 2 * size_of::<VarCell>()
        };
        self.table.iter().map(own).sum::<usize>()
            + self.table.capacity() * size_of::<Variable>()
            + (self.free.capacity() + self.by_age.capacity()) * size_of::<VarId>()
    }

    #[inline]
    pub(super) fn next_age(&self) -> u64 {
        self.made
    }

    /// The place of `term`, if it is one of this solver's variables.
    #[inline]
    fn get(&self, term: &Term) -> Option<&Variable> {
        let variable = self.table.get(term.cell()?.id.index())?;
        variable
            .anchor
            .as_ref()?
            .term()
            .is(term)
            .then_some(variable)
    }

    /// The id of `term` if it is a variable, which must be one of this solver's.
    #[inline]
    pub(crate) fn id(&self, term: &Term) -> Result<Option<VarId>, Fault> {
        let id = |cell: &VarCell| self.get(term).map(|_| cell.id).ok_or(Fault::ForeignTerm);
        term.cell().map(id).transpose()
    }

    /// Follows bindings until `term` is an unbound variable or not a variable.
    #[inline]
    pub(crate) fn walk<'a>(&'a self, mut term: &'a Term) -> &'a Term {
        #[cfg(test)]
        super::tests::WALKS.set(super::tests::WALKS.get() + 1);
        while let Some(value) = self.binding(term) {
            term = value;
        }
        term
    }

    /// As [`Self::walk`] and then [`Self::id`].
    #[inline]
    pub(crate) fn find<'a>(
        &'a self,
        mut term: &'a Term,
    ) -> Result<(&'a Term, Option<VarId>), Fault> {
        while let Some(cell) = term.cell() {
            match &self.get(term).ok_or(Fault::ForeignTerm)?.value {
                Some(value) => term = value,
                None => return Ok((term, Some(cell.id))),
            }
        }
        Ok((term, None))
    }

    /// What `term` is bound to, if it is a bound variable.
    #[inline]
    pub(crate) fn binding(&self, term: &Term) -> Option<&Term> {
        self.get(term)?.value.as_ref()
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
    fn lent(&self, id: VarId) -> Option<&Term> {
        let variable = &self.table[id.index()];
        variable
            .anchor
            .as_ref()
            .filter(|_| variable.is_used)
            .map(Anchor::term)
    }

    #[inline]
    pub(crate) fn is_older(&self, id: VarId, boundary: Boundary) -> bool {
        self.age(id) < boundary.age
    }

    /// A free place is younger than any variable.
    #[inline]
    pub(crate) fn age(&self, id: VarId) -> u64 {
        self.lent(id)
            .and_then(Term::cell)
            .map_or(u64::MAX, |cell| cell.age)
    }

    /// `id` as a term, even if none mentioned it any more.
    #[inline]
    pub(crate) fn term(&self, id: VarId) -> Term {
        self.lent(id).map_or_else(Term::wildcard, Term::share)
    }

    /// Whether no term mentions `id`, so that nothing new can be said of it.
    #[inline]
    pub(crate) fn is_unreachable(&self, id: VarId) -> bool {
        self.lent(id).is_some_and(|term| term.sharers() == 0)
    }

    /// Binds an unbound variable, with no check for cycles or domains.
    #[inline]
    pub(crate) fn bind(&mut self, id: VarId, value: Term, trail: &mut Trail) {
        self.bound.push(id);
        self.bind_quietly(id, value, trail);
    }

    /// As [`Self::bind`], where nothing needs to hear of it.
    #[inline(always)]
    #[expect(
        clippy::inline_always,
        reason = "its callers have just looked at the place"
    )]
    pub(super) fn bind_quietly(&mut self, id: VarId, value: Term, trail: &mut Trail) {
        debug_assert!(self.table[id.index()].value.is_none());
        self.record(id, Undo::Bound(id), trail);
        // Unlike an assignment, this has no old value to drop.
        self.table[id.index()].value.get_or_insert(value);
    }

    #[inline]
    pub(super) fn record(&self, id: VarId, entry: Undo, trail: &mut Trail) {
        if self.is_older(id, trail.boundary) {
            trail.push(trail::Undo::Variable(entry));
        }
    }

    #[inline]
    pub(crate) fn is_watched(&self, id: VarId) -> bool {
        self.table[id.index()]
            .watchers
            .as_ref()
            .is_some_and(|watchers| !watchers.is_empty())
    }

    /// The constraints that came to watch `id` in this way before `time`, some perhaps twice.
    #[inline]
    pub(crate) fn watchers(
        &self,
        id: VarId,
        wake: Wake,
        time: Time,
    ) -> impl Iterator<Item = Address> {
        let all = self.table[id.index()].watchers.as_ref();
        watchers::before(all.map_or(&[], |all| all.rows(wake)), time)
    }

    /// Must come before constraints that are not new begin to watch `id`.
    #[inline]
    pub(crate) fn fence(&mut self, id: VarId, now: Time) {
        if let Some(watchers) = &mut self.table[id.index()].watchers {
            watchers.fence(now);
        }
    }

    /// Makes a binding of `id` wake `row`. `exists` tells whether a constraint is in the
    /// store or could come back in a rollback.
    #[inline]
    pub(crate) fn watch(
        &mut self,
        id: VarId,
        (row, wake): (Address, Wake),
        trail: &mut Trail,
        exists: impl Fn(Address) -> bool,
    ) {
        let watchers = self.table[id.index()].watchers.get_or_insert_default();
        if watchers.add(row, wake, exists) && trail.is_old(row.serial) {
            self.record(id, Undo::Watched(id, wake, row), trail);
        }
    }

    #[inline]
    pub(super) fn undo(&mut self, entry: Undo) {
        match entry {
            Undo::Bound(id) => self.table[id.index()].value = None,
            Undo::Ranked(id) => self.table[id.index()].rank -= 1,
            Undo::Watched(id, wake, row) => {
                if let Some(watchers) = &mut self.table[id.index()].watchers {
                    watchers.remove(row, wake);
                }
            }
        }
    }

    /// Whether a rollback to `boundary` needs `entry`.
    pub(crate) fn needs(&self, entry: Undo, boundary: Boundary) -> bool {
        match entry {
            Undo::Bound(id) | Undo::Ranked(id) => self.is_older(id, boundary),
            Undo::Watched(id, _, watcher) => {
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
    #[inline(always)]
    #[expect(
        clippy::inline_always,
        reason = "its callers have just looked at the place"
    )]
    pub(super) fn release(&mut self, id: VarId) -> Option<Term> {
        self.free.push(id);
        let variable = &mut self.table[id.index()];
        variable.anchor.take_if(|anchor| !anchor.is_sole());
        if variable.watchers.is_some() {
            variable.watchers = None;
        }
        (variable.rank, variable.is_used) = (0, false);
        variable.value.take()
    }
}
