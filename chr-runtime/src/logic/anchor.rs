//! How a solver holds the cell that gives a variable its identity.

use std::sync::{Arc, Weak};

use crate::term::repr::{VarCell, VarId};

/// The solver that made a cell owns it, and can so use it again without allocating. Its clones
/// hold the cell weakly, so that they do not count as terms that mention the variable.
#[derive(Default)]
pub(super) struct Anchor {
    owned: Option<Arc<VarCell>>,
    inherited: Weak<VarCell>,
}

impl Anchor {
    /// A cell that no term and no other solver knows.
    #[inline]
    pub(super) fn renew(&mut self, id: VarId, age: u64) -> Arc<VarCell> {
        match self.owned.as_mut().and_then(Arc::get_mut) {
            Some(cell) => cell.age = age,
            None => self.owned = None,
        }
        let cell = self
            .owned
            .get_or_insert_with(|| Arc::new(VarCell { id, age }));
        Arc::clone(cell)
    }

    #[inline]
    pub(super) fn holds(&self, cell: &Arc<VarCell>) -> bool {
        match &self.owned {
            Some(owned) => Arc::ptr_eq(owned, cell),
            None => self.inherited.as_ptr() == Arc::as_ptr(cell),
        }
    }

    /// `None` if the cell is gone, which it can be only if no term mentions it.
    pub(super) fn cell(&self) -> Option<Arc<VarCell>> {
        self.owned.clone().or_else(|| self.inherited.upgrade())
    }

    /// Whether no term has the cell. An inherited one counts as had until its maker lets go.
    #[inline]
    pub(super) fn is_alone(&self) -> bool {
        match &self.owned {
            Some(owned) => Arc::strong_count(owned) == 1,
            None => self.inherited.strong_count() == 0,
        }
    }

    /// From now on no term is this variable.
    #[inline]
    pub(super) fn release(&mut self) {
        // A clone could still make a term of a cell that it has inherited.
        let is_unique = |cell: &Arc<_>| Arc::weak_count(cell) == 0 && Arc::strong_count(cell) == 1;
        if !self.owned.as_ref().is_some_and(is_unique) {
            *self = Self::default();
        }
    }
}

impl Clone for Anchor {
    fn clone(&self) -> Self {
        let inherited = self.owned.as_ref().map(Arc::downgrade);
        Self {
            owned: None,
            inherited: inherited.unwrap_or_else(|| self.inherited.clone()),
        }
    }
}
