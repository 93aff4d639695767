//! How a solver holds the cell that gives a variable its identity.

use std::sync::atomic::{Ordering, fence};
use std::sync::{Arc, OnceLock, Weak};

use crate::term::repr::{VarCell, VarId};

/// The solver that made a cell owns it, and can so use it again without allocating. Its clones
/// hold the cell weakly, so that they do not count as terms that mention the variable.
///
/// The `claim` tells a clone that one count on the cell is its maker's. A flag in the cell would
/// give `Term` interior mutability, and users a lint for each map with terms as keys.
pub(super) enum Anchor {
    Owned {
        /// First, so that it is dropped before the count that it stands for.
        claim: OnceLock<Arc<()>>,
        cell: Arc<VarCell>,
    },
    Inherited {
        claim: Weak<()>,
        cell: Weak<VarCell>,
    },
}

impl Anchor {
    /// A cell that no term and no other solver knows.
    #[inline]
    pub(super) fn renew(&mut self, id: VarId, age: u64) -> Arc<VarCell> {
        if let Self::Owned { cell, .. } = self
            && let Some(unshared) = Arc::get_mut(cell)
        {
            unshared.age = age;
            return Arc::clone(cell);
        }
        let cell = Arc::new(VarCell { id, age });
        *self = Self::Owned {
            claim: OnceLock::new(),
            cell: Arc::clone(&cell),
        };
        cell
    }

    #[inline]
    pub(super) fn holds(&self, other: &Arc<VarCell>) -> bool {
        match self {
            Self::Owned { cell, .. } => Arc::ptr_eq(cell, other),
            Self::Inherited { cell, .. } => cell.as_ptr() == Arc::as_ptr(other),
        }
    }

    /// `None` if the cell is gone, which it can be only if no term mentions it.
    pub(super) fn cell(&self) -> Option<Arc<VarCell>> {
        match self {
            Self::Owned { cell, .. } => Some(Arc::clone(cell)),
            Self::Inherited { cell, .. } => cell.upgrade(),
        }
    }

    /// Whether no term has the cell.
    #[inline]
    pub(super) fn is_alone(&self) -> bool {
        match self {
            Self::Owned { cell, .. } => Arc::strong_count(cell) == 1,
            Self::Inherited { claim, cell } => {
                let count = cell.strong_count();
                // If a maker on another thread has given up its count, its claim is seen gone too.
                fence(Ordering::Acquire);
                count <= claim.strong_count()
            }
        }
    }

    /// From now on no term is this variable.
    #[inline]
    pub(super) fn release(&mut self) {
        // A clone could still make a term of a cell that it has inherited.
        let is_unique = matches!(self, Self::Owned { cell, .. }
            if Arc::weak_count(cell) == 0 && Arc::strong_count(cell) == 1);
        if !is_unique {
            *self = Self::default();
        }
    }
}

impl Default for Anchor {
    fn default() -> Self {
        Self::Inherited {
            claim: Weak::new(),
            cell: Weak::new(),
        }
    }
}

impl Clone for Anchor {
    fn clone(&self) -> Self {
        let (claim, cell) = match self {
            Self::Owned { claim, cell } => (
                Arc::downgrade(claim.get_or_init(Arc::default)),
                Arc::downgrade(cell),
            ),
            Self::Inherited { claim, cell } => (claim.clone(), cell.clone()),
        };
        Self::Inherited { claim, cell }
    }
}
