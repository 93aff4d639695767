//! A program's tables joined with the core: adding, storing and removing constraints.

use std::fmt;

use super::any_machine::erased;
use super::program::{Compiled, Hosts, Program};
use super::{Active, AnyMachine, Cause, Control, Core, Flow, RuleId};
use crate::ids::{Address, Slot, TableId, Time};
use crate::store::print::write_tables;
use crate::store::{AnyTable, AnyTables, Arguments, List, Table};
use crate::term::brief::Cut;
use crate::term::print::Numbering;

/// Everything that a solver keeps between calls.
pub struct Machine<P: Program> {
    /// The stored constraints.
    pub tables: P::Tables,
    /// All that does not depend on the program.
    pub core: Core,
    /// The user's value for rules to read.
    pub context: P::Context,
}

/// Picks a table. As a value and not a type, it lets constraints with the same arguments share code.
pub type TableOf<P, A> = fn(&mut <P as Compiled>::Tables) -> &mut Table<A>;

impl<P: Program> Machine<P> {
    pub(crate) fn new(context: P::Context) -> Self {
        Self {
            tables: P::tables(),
            core: Core::new(P::RULES),
            context,
        }
    }

    /// Those that users know of.
    pub(crate) fn all_tables(&self) -> impl Iterator<Item = &dyn AnyTable> {
        erased(&self.tables).visible()
    }

    /// Stores an active constraint, unless it is stored.
    #[inline]
    pub(crate) fn store<A: Arguments + Clone>(
        &mut self,
        table: TableOf<P, A>,
        active: &mut Active<A>,
    ) -> Flow {
        if active.is_stored() {
            return Ok(());
        }
        let (table, args) = (table(&mut self.tables), active.give_args());
        let (slot, is_open) = self
            .core
            .insert(table, args, active.cause, active.address.serial)?;
        (active.address.slot, active.address.serial) = (slot, self.core.logic.trail.now());
        if A::may_have_variables() && is_open {
            return self.watch_new(active.cause, active.address.table, slot);
        }
        Ok(())
    }

    // An address would be passed through memory.
    #[inline(never)]
    fn watch_new(&mut self, cause: Cause, table: TableId, slot: Slot) -> Flow {
        let serial = self.core.logic.trail.now();
        self.parts().watch_new(
            cause,
            Address {
                table,
                slot,
                serial,
            },
        )
    }

    /// Stores an active constraint that has tried every occurrence.
    #[inline]
    pub(crate) fn rest<A: Arguments + Clone>(
        &mut self,
        table: TableOf<P, A>,
        active: &mut Active<A>,
    ) -> Flow {
        if active.is_stored() {
            table(&mut self.tables).shorten(active.address, &self.core.logic);
        }
        self.store(table, active)
    }

    /// Removes a partner and adds a constraint of its kind, which has only plain values.
    ///
    /// # Errors
    /// If the new constraint does not run to its end.
    #[inline]
    pub fn replace<const C: u64>(
        &mut self,
        control: &mut Control,
        cause: Cause,
        slot: Slot,
        args: P::Args,
    ) -> Flow
    where
        P: Hosts<C>,
    {
        let (table, logic) = (P::table_mut(&mut self.tables), &mut self.core.logic);
        let is_old = logic.trail.is_old(table.rows.address(slot).serial);
        if is_old || !P::IS_PASSIVE || cause.is_observed() {
            return self.remove_and_call::<C>(control, cause, slot, args);
        }
        P::refile(&mut table.rows, slot, &args, logic);
        table.overwrite(slot, args, &mut logic.trail);
        Ok(())
    }

    #[inline(never)]
    fn remove_and_call<const C: u64>(
        &mut self,
        control: &mut Control,
        cause: Cause,
        slot: Slot,
        args: P::Args,
    ) -> Flow
    where
        P: Hosts<C>,
    {
        self.core.remove(P::table_mut(&mut self.tables), slot);
        P::call(self, control, cause, args)
    }

    /// Checks the limits and traces a firing on the constraints with these serials, of which the
    /// first `kept` stay. `None` at a limit.
    #[cold]
    #[inline(never)]
    pub fn fire_slowly(&mut self, rule: RuleId, heads: &[Time], kept: usize) -> Option<Cause> {
        self.parts().fire(rule, heads, kept).ok()
    }

    /// Counts a step that is not a firing.
    ///
    /// # Errors
    /// At a limit.
    #[inline]
    pub fn step(&mut self, cause: Cause) -> Flow {
        if self.core.meter.step() {
            return self.check_limits(cause);
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn check_limits(&mut self, cause: Cause) -> Flow {
        self.parts().check_limits(cause)
    }

    /// Whether a propagation rule has fired on `heads`.
    #[inline(never)]
    #[must_use]
    pub fn has_fired(&self, rule: RuleId, heads: &[Address]) -> bool {
        self.core.has_fired(erased(&self.tables), rule, heads)
    }

    /// As [`Core::note_firing`], where `heads[partner]` was found in `list`.
    #[inline(never)]
    pub fn note_pair(&mut self, rule: RuleId, heads: &[Address; 2], partner: usize, list: List) {
        let rows = self.tables.rows(heads[partner].table);
        let Core {
            history,
            logic,
            log,
            ..
        } = &mut self.core;
        history.insert_pair(rule, heads, partner, (rows, list), &mut logic.trail, log);
    }

    pub(crate) fn write_store(
        &self,
        out: &mut dyn fmt::Write,
        numbering: &mut Numbering,
    ) -> fmt::Result {
        write_tables(out, erased(&self.tables), &self.core.logic, numbering)
    }
}

/// Prints the store.
impl<P: Program> fmt::Display for Machine<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_store(f, &mut Numbering::default())
    }
}

/// The same, with terms that repeat their parts in outline.
impl<P: Program> fmt::Debug for Machine<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_store(f, &mut Numbering::cutting(Cut::Repetitive))
    }
}

impl<P: Program<Context: Clone>> Clone for Machine<P> {
    fn clone(&self) -> Self {
        Self {
            tables: self.tables.clone(),
            core: self.core.clone(),
            context: self.context.clone(),
        }
    }
}
