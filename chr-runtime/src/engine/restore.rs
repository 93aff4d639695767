//! Reading a store out, and putting one back without firing a rule.

use super::{AnyMachine, Core, Machine, Program};
use crate::ids::{Address, RuleId, TableId, Time};
use crate::store::{AnyTables, Arguments, Role, Table};
use crate::trace::MarkKind;

impl Core {
    /// Stores a constraint as the newest, and says if bindings wake it. `None` if the table is full.
    pub(crate) fn restore_row<A: Arguments + Clone>(
        &mut self,
        table: &mut Table<A>,
        args: A,
    ) -> Option<(Address, bool)> {
        self.notice(&args);
        self.size += 1;
        let key = (table.layout.role == Role::Derived).then(|| args.key());
        let row = table.push(args, &mut self.logic, &mut self.log)?;
        if key.is_some() {
            table.rows.index(table.rows.own_index(), row.slot, key);
        }
        Some((row, self.is_woken(table)))
    }
}

impl<P: Program> Machine<P> {
    /// False if `row` has a variable that is not this solver's.
    pub(crate) fn restore_watchers(&mut self, row: Address) -> bool {
        self.parts().watch(row).is_ok()
    }

    /// Moves `row` as a binding in one of its keys would.
    pub(crate) fn restore_move(&mut self, row: Address) {
        let Core { logic, log, .. } = &mut self.core;
        self.tables.table_mut(row.table).reindex(row, logic, log);
    }

    /// Whether the next call will derive all derived constraints anew.
    pub(crate) fn is_outdated(&self) -> bool {
        let supports = &self.core.supports;
        P::DERIVATION.is_some() && supports.context != supports.progress.context
    }

    /// Finds what supports each derived row. A program that has gained rules may derive more. If an
    /// ordinary rule would have to see that, or an error comes up, all is left to the next call.
    pub(crate) fn restore_supports(&mut self, is_outdated: bool) {
        let Some(derivation) = P::DERIVATION else {
            return;
        };
        let point = self.core.save(MarkKind::Tell);
        // Only a constant condition keeps the code from being compiled for other programs.
        let new = if const { P::DERIVATION.is_some() } {
            self.rederive(derivation)
        } else {
            Ok(Vec::new())
        };
        if !is_outdated && new.is_ok_and(|new| new.is_empty()) {
            self.parts().commit(&point);
        } else {
            self.parts().roll_back(&point);
            self.core.supports.context += 1;
        }
    }

    /// Visits the serials of each firing in the history, of which some may have left the store.
    pub(crate) fn each_firing(
        &self,
        heads: &dyn Fn(RuleId) -> &'static [TableId],
        visit: &mut dyn FnMut(RuleId, &[Time]),
    ) {
        let rows = |table| self.tables.table(table).rows();
        self.core.history.each_firing(heads, &rows, visit);
    }
}
