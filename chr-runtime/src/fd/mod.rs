//! Finite domains.

use crate::logic::trail::Boundary;
use crate::logic::{Fault, Logic};
use crate::term::repr::VarId;

#[derive(Clone)]
pub(crate) enum Undo {}

#[derive(Clone, Default)]
pub(crate) struct Domains {}

impl Domains {
    pub(crate) fn undo(&mut self, _entry: Undo) {}
    pub(crate) fn forget_newer(&mut self, _boundary: Boundary) {}
    pub(crate) fn forget_variable(&mut self, _id: VarId) {}
    pub(crate) fn is_in_use(&self, _id: VarId) -> bool {
        false
    }
}

impl Logic {
    pub(crate) fn propagate_bindings(&mut self, _first: usize) -> Result<(), Fault> {
        Ok(())
    }
    pub(crate) fn drop_unreachable_propagators(&mut self, _new: &[VarId]) {}
}
