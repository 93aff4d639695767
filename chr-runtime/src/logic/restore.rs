//! Reading variables out, and making them again.

use super::Logic;
use crate::term::Term;

impl Logic {
    /// Every variable with its rank, oldest first.
    pub(crate) fn ranked_variables(&self) -> impl Iterator<Item = (Term, u8)> {
        let ids = self.vars.by_age.iter();
        ids.map(|id| (self.vars.term(*id), self.vars.table[id.index()].rank))
    }

    pub(crate) fn ranked_variable(&mut self, rank: u8) -> Term {
        let variable = self.vars.fresh();
        if let Some(cell) = variable.cell() {
            self.vars.table[cell.id.index()].rank = rank;
            // It may be the alias of one that is inside a term.
            cell.nest();
        }
        // An early sweep would simplify formulas that the saved solver still showed in full.
        let due = 2 * self.vars.by_age.len() + super::sweep::SMALLEST_BATCH;
        (self.vars.sweep_new_at, self.vars.sweep_all_at) = (due, due);
        variable
    }

    /// Binds a variable that nothing mentions yet.
    pub(crate) fn restore_binding(&mut self, variable: &Term, value: Term) {
        if let Some(cell) = variable.cell() {
            self.vars.bind_quietly(cell.id, value, &mut self.trail);
        }
    }
}
