//! Points to roll back to, for transactions, choices, `not` and checkpoints.

use super::{AnyMachine, Core, Machine, Parts, Program};
use crate::logic::trail::Mark;
use crate::store::{AnyTables, Role, Undo};
use crate::trace::{MarkId, MarkKind};

#[derive(Clone, Copy)]
pub(crate) struct Savepoint {
    mark: Mark,
    /// The length of the store's log.
    logged: usize,
    /// Its name in the trace.
    traced: Option<MarkId>,
}

impl Core {
    #[inline]
    pub(crate) fn save(&mut self, kind: MarkKind) -> Savepoint {
        Savepoint {
            mark: self.logic.mark(),
            logged: self.log.len(),
            traced: self.tracer.as_mut().map(|tracer| tracer.marked(kind)),
        }
    }

    /// False if a part of the commit is left that needs the tables.
    #[inline]
    fn commit_quickly(&mut self, point: &Savepoint) -> bool {
        self.logic.commit(&point.mark);
        self.log.commit_growth(point.logged, point.mark.outer);
        self.log.len() == point.logged
    }
}

impl<P: Program> Machine<P> {
    /// As [`Parts::commit`].
    #[inline]
    pub(crate) fn commit(&mut self, point: &Savepoint) {
        if !self.core.commit_quickly(point) {
            let end = self.core.log.len();
            self.parts().commit_log(point, end);
        }
    }
}

impl Parts<'_> {
    /// Rolls back to `point`, which can be used again.
    #[inline]
    pub(super) fn restore(&mut self, point: &Savepoint) {
        let core = &mut *self.core;
        core.logic.vars.bound.clear();
        core.logic.undo(point.mark);
        if core.log.len() > point.logged || core.tracer.is_some() {
            self.restore_store(point);
        }
    }

    fn restore_store(&mut self, point: &Savepoint) {
        let Core {
            history,
            log,
            supports,
            size,
            tracer,
            shuffle,
            ..
        } = self.core;
        let mut uncounted = usize::MAX / 2;
        while let Some(entry) = log.pop_above(point.logged) {
            match (entry.table(), entry) {
                (Some(id), entry) => {
                    let table = self.tables.table_mut(id);
                    let is_counted = table.role() != Role::Mirror;
                    table.undo(
                        entry,
                        point.mark.boundary,
                        if is_counted { size } else { &mut uncounted },
                    );
                }
                (_, Undo::Fired(owner, tuple)) => history.remove(owner, &tuple),
                (_, entry) => supports.undo(entry),
            }
        }
        if let Some(tracer) = tracer {
            tracer.rolled_back(point.traced);
            if let Some(shuffle) = shuffle {
                shuffle.rolled_back();
            }
        }
    }

    /// Rolls back to `point`, and gives it up.
    pub(crate) fn roll_back(&mut self, point: &Savepoint) {
        self.restore(point);
        self.core.logic.trail.leave(point.mark);
    }

    /// Gives up `point` and all later ones, and keeps the changes.
    #[inline]
    pub(crate) fn commit(&mut self, point: &Savepoint) {
        if !self.core.commit_quickly(point) {
            self.commit_log(point, self.core.log.len());
        }
    }

    /// Gives up `point` and keeps the changes since. The `later` points stay in force.
    pub(crate) fn dissolve<'a>(
        &mut self,
        point: Savepoint,
        later: impl IntoIterator<Item = &'a mut Savepoint>,
    ) {
        let later = later
            .into_iter()
            .map(|one| (&mut one.mark, &mut one.logged));
        let (mut marks, lengths): (Vec<_>, Vec<_>) = later.unzip();
        self.core.logic.dissolve(&point.mark, &mut marks);
        let end = lengths.first().map_or(self.core.log.len(), |end| **end);
        let dropped = self.commit_log(&point, end);
        for length in lengths {
            *length -= dropped;
        }
    }

    fn commit_log(&mut self, point: &Savepoint, end: usize) -> usize {
        let forget = |entry: &Undo| forget(self.tables, entry);
        self.core
            .log
            .commit(point.logged..end, point.mark.outer, forget)
    }
}

/// Makes a change final.
#[inline]
fn forget(tables: &mut dyn AnyTables, entry: &Undo) {
    if let Undo::Removed(row, _) | Undo::Resolved(row, _) = entry {
        tables.table_mut(row.table).forget(entry);
    }
}
