//! Going back to an earlier store.

use std::sync::{Arc, Weak};

use super::Solver;
use crate::engine::{AnyMachine, Parts, Savepoint};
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
struct Open {
    token: Weak<()>,
    savepoint: Savepoint,
}

impl Open {
    /// Whether its checkpoint has been dropped.
    #[inline]
    fn is_abandoned(&self) -> bool {
        self.token.strong_count() == 0
    }
}

/// Rolls back when dropped.
pub(super) struct Scope<'a, P: Program> {
    pub(super) solver: &'a mut Solver<P>,
    checkpoint: Option<Checkpoint>,
}

impl<'a, P: Program> Scope<'a, P> {
    pub(super) fn new(solver: &'a mut Solver<P>, kind: MarkKind) -> Self {
        Self {
            checkpoint: Some(solver.checkpoints.open(&mut solver.machine.parts(), kind)),
            solver,
        }
    }
}

impl<P: Program> Drop for Scope<'_, P> {
    fn drop(&mut self) {
        // It is stale only if the user went back further still, or replaced the solver.
        if let Some(checkpoint) = self.checkpoint.take() {
            let _ = self.solver.rollback(checkpoint);
        }
    }
}

impl<P: Program> Solver<P> {
    /// Marks the present state, in constant time. While the checkpoint lives, the solver keeps
    /// what it needs to return there, and reclaims no variable that is older.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.checkpoints
            .open(&mut self.machine.parts(), MarkKind::Checkpoint)
    }

    /// Returns to `checkpoint`. Later checkpoints and variables are no longer valid.
    ///
    /// # Errors
    /// [`ErrorKind::StaleCheckpoint`], in which case nothing changes.
    #[expect(clippy::needless_pass_by_value, reason = "a checkpoint is used up")]
    pub fn rollback(&mut self, checkpoint: Checkpoint) -> Result<(), Error> {
        self.checkpoints
            .roll_back(&mut self.machine.parts(), &checkpoint)
    }

    /// Runs `query`, then undoes all that it did to the store.
    pub fn hypothetically<T>(&mut self, query: impl FnOnce(&mut Self) -> T) -> T {
        query(Scope::new(self, MarkKind::Checkpoint).solver)
    }
}

/// The checkpoints in force, oldest first.
#[derive(Clone, Default)]
pub(super) struct Checkpoints(Vec<Open>);

impl Checkpoints {
    fn open(&mut self, machine: &mut Parts, kind: MarkKind) -> Checkpoint {
        self.close_abandoned(machine);
        // If every goal is told under a checkpoint, this is the only time with none in force.
        machine.core.logic.sweep_all_if_due();
        if self.0.len() == self.0.capacity() {
            self.close_buried(machine);
        }
        let token = Arc::new(());
        self.0.push(Open {
            token: Arc::downgrade(&token),
            savepoint: machine.core.save(kind),
        });
        Checkpoint(token)
    }

    fn roll_back(&mut self, machine: &mut Parts, checkpoint: &Checkpoint) -> Result<(), Error> {
        let is_its = |open: &Open| open.token.as_ptr() == Arc::as_ptr(&checkpoint.0);
        let position = self.0.iter().rposition(is_its);
        let position = position.ok_or(Error::new(ErrorKind::StaleCheckpoint, None))?;
        machine.roll_back(&self.0[position].savepoint);
        self.0.truncate(position);
        let tracer = machine.core.tracer.as_ref();
        if tracer.is_some_and(|tracer| tracer.has_lost_the_store()) {
            machine.trace_store();
        }
        Ok(())
    }

    /// Closes those dropped while a later one lives, as in `latest = solver.checkpoint()`. It
    /// leaves room for as many again, so the search costs a constant per checkpoint.
    fn close_buried(&mut self, machine: &mut Parts) {
        for at in (0..self.0.len()).rev() {
            if self.0[at].is_abandoned() {
                let open = self.0.remove(at);
                let later = self.0[at..].iter_mut();
                machine.dissolve(open.savepoint, later.map(|open| &mut open.savepoint));
            }
        }
        self.0.reserve(self.0.len());
    }

    #[inline]
    pub(super) fn has_abandoned(&self) -> bool {
        self.0.last().is_some_and(Open::is_abandoned)
    }

    pub(super) fn close_abandoned(&mut self, machine: &mut Parts) {
        while let Some(open) = self.0.pop_if(|open| open.is_abandoned()) {
            machine.commit(&open.savepoint);
        }
    }
}
