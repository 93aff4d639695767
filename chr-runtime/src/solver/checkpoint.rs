//! Going back to an earlier store.

use std::sync::{Arc, Weak};

use super::Solver;
use crate::engine::Savepoint;
use crate::trace::MarkKind;
use crate::{Error, ErrorKind, Program};

/// An earlier state of a solver, from [`Solver::checkpoint`]. Dropping it keeps the changes since.
///
/// A clone of the solver that is made while the checkpoint lives accepts it too.
#[derive(Debug)]
#[must_use = "a checkpoint that is dropped cannot be rolled back to"]
pub struct Checkpoint(Arc<()>);

/// The solver's side of a [`Checkpoint`].
#[derive(Clone)]
pub(super) struct Open {
    token: Weak<()>,
    savepoint: Savepoint,
}

/// Rolls back when dropped.
pub(super) struct Scope<'a, P: Program> {
    pub(super) solver: &'a mut Solver<P>,
    checkpoint: Option<Checkpoint>,
}

impl<'a, P: Program> Scope<'a, P> {
    pub(super) fn new(solver: &'a mut Solver<P>, kind: MarkKind) -> Self {
        Self {
            checkpoint: Some(solver.open_checkpoint(kind)),
            solver,
        }
    }
}

impl<P: Program> Drop for Scope<'_, P> {
    fn drop(&mut self) {
        // It is stale only if the user went back further still, or replaced the solver.
        let _ = self
            .checkpoint
            .take()
            .map(|checkpoint| self.solver.rollback(checkpoint));
    }
}

impl<P: Program> Solver<P> {
    /// Marks the present state, in constant time. While the checkpoint lives, the solver keeps
    /// what it needs to return there, and reclaims no variable that is older.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.open_checkpoint(MarkKind::Checkpoint)
    }

    fn open_checkpoint(&mut self, kind: MarkKind) -> Checkpoint {
        self.close_abandoned_checkpoints();
        // If every goal is told under a checkpoint, this is the only time with none in force.
        self.machine.core.logic.sweep_all_if_due();
        if self.checkpoints.len() == self.checkpoints.capacity() {
            self.close_buried_checkpoints();
        }
        let token = Arc::new(());
        self.checkpoints.push(Open {
            token: Arc::downgrade(&token),
            savepoint: self.machine.save(kind),
        });
        Checkpoint(token)
    }

    /// Returns to `checkpoint`. Later checkpoints and variables are no longer valid.
    ///
    /// # Errors
    /// [`ErrorKind::StaleCheckpoint`], in which case nothing changes.
    #[expect(clippy::needless_pass_by_value, reason = "a checkpoint is used up")]
    pub fn rollback(&mut self, checkpoint: Checkpoint) -> Result<(), Error> {
        let position = self
            .checkpoints
            .iter()
            .rposition(|open| open.token.as_ptr() == Arc::as_ptr(&checkpoint.0));
        let position = position.ok_or(Error::new(ErrorKind::StaleCheckpoint, None))?;
        self.machine.roll_back(self.checkpoints[position].savepoint);
        self.checkpoints.truncate(position);
        let tracer = self.machine.core.tracer.as_ref();
        if tracer.is_some_and(|tracer| tracer.has_lost_the_store()) {
            self.trace_store();
        }
        Ok(())
    }

    /// Runs `query`, then undoes all that it did to the store.
    pub fn hypothetically<T>(&mut self, query: impl FnOnce(&mut Self) -> T) -> T {
        query(Scope::new(self, MarkKind::Checkpoint).solver)
    }

    /// Closes those dropped while a later one lives, as in `latest = solver.checkpoint()`. It
    /// leaves room for as many again, so the search costs a constant per checkpoint.
    fn close_buried_checkpoints(&mut self) {
        for at in (0..self.checkpoints.len()).rev() {
            if self.checkpoints[at].token.strong_count() == 0 {
                let open = self.checkpoints.remove(at);
                let later = self.checkpoints[at..].iter_mut();
                self.machine
                    .dissolve(open.savepoint, later.map(|open| &mut open.savepoint));
            }
        }
        self.checkpoints.reserve(self.checkpoints.len());
    }

    #[inline]
    pub(super) fn close_abandoned_checkpoints(&mut self) {
        while let Some(open) = self
            .checkpoints
            .pop_if(|open| open.token.strong_count() == 0)
        {
            self.machine.commit(open.savepoint);
        }
    }
}
