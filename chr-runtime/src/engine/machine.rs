//! A program's tables joined with the core: adding, storing and removing constraints.

use std::fmt;
use std::hint::black_box;

use super::program::{Hosts, Program};
use super::{Active, Cause, Control, Core, Flow, RuleId, Stop};
use crate::error::ErrorKind;
use crate::ids::{Address, Slot, TableId, Time};
use crate::store::print::write_table;
use crate::store::{AnyTable, Arguments, List, Role};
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
        (0..P::TABLES)
            .map(|id| P::any_table(&self.tables, TableId(id)))
            .filter(|table| table.role() != Role::Mirror)
    }

    /// Makes a new constraint active.
    #[inline]
    pub fn add<A: Arguments + Clone>(
        &mut self,
        table: TableId,
        cause: Cause,
        mut args: A,
    ) -> Active<A> {
        if A::may_nest() && self.core.has_nested {
            args.resolve_nested(&self.core.logic);
        }
        // Until it is stored it is newer than all others, and needs an identity only for a trace.
        let mut serial = Time::MAX;
        if cause.observed.is_some() {
            // Lending them from another place lets the caller keep its own in registers.
            let lent = black_box(args);
            serial = self.observe_added(cause, table, &lent);
            args = lent;
        }
        Active::new(args, cause, table, serial)
    }

    #[cold]
    #[inline(never)]
    fn observe_added(&mut self, cause: Cause, table: TableId, args: &dyn Arguments) -> Time {
        self.charge(Some(args));
        self.shuffle_partners(cause.rule == RuleId::NONE);
        let name = P::any_table(&self.tables, table).name();
        self.core.trace_added(cause, name, args)
    }

    /// Stores an active constraint, unless it is stored.
    ///
    /// # Errors
    /// At the limit on the size of the store, or on a foreign variable.
    #[inline]
    pub fn store<const C: u64>(&mut self, active: &mut Active<P::Args>) -> Flow
    where
        P: Hosts<C>,
    {
        if active.is_stored() {
            return Ok(());
        }
        let (table, args) = (P::table_mut(&mut self.tables), active.give_args());
        let (row, is_open) = self
            .core
            .insert(table, args, active.cause, active.address.serial)?;
        (active.address.slot, active.address.serial) = (row.slot, row.serial);
        if P::Args::may_have_variables() && is_open {
            return self.watch_new(active.cause, row);
        }
        Ok(())
    }

    /// Stores an active constraint that has tried every occurrence.
    ///
    /// # Errors
    /// As for [`Self::store`].
    #[inline]
    pub fn rest<const C: u64>(&mut self, mut active: Active<P::Args>) -> Flow
    where
        P: Hosts<C>,
    {
        if active.is_stored() {
            P::table_mut(&mut self.tables).shorten(active.address, &self.core.logic);
        }
        self.store::<C>(&mut active)
    }

    #[inline(never)]
    fn watch_new(&mut self, cause: Cause, row: Address) -> Flow {
        self.watch(row)
            .map_err(|fault| self.core.fault(cause, fault))
    }

    /// Removes a partner and adds a constraint of its kind, which has only plain values.
    ///
    /// # Errors
    /// If the new constraint does not run to its end.
    #[inline]
    pub fn replace<const C: u64>(
        &mut self,
        control: &mut Control<P>,
        cause: Cause,
        slot: Slot,
        args: P::Args,
    ) -> Flow
    where
        P: Hosts<C>,
    {
        let (table, logic) = (P::table_mut(&mut self.tables), &mut self.core.logic);
        let is_old = logic.trail.is_old(table.rows.address(slot).serial);
        if is_old || !P::IS_PASSIVE || cause.observed.is_some() {
            return self.remove_and_call::<C>(control, cause, slot, args);
        }
        P::refile(&mut table.rows, slot, &args, logic);
        table.overwrite(slot, args, &mut logic.trail);
        Ok(())
    }

    #[inline(never)]
    fn remove_and_call<const C: u64>(
        &mut self,
        control: &mut Control<P>,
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

    /// Removes a constraint that no rule has matched.
    pub(crate) fn retract(&mut self, row: Address) {
        let (table, core) = (
            P::any_table_mut(&mut self.tables, row.table),
            &mut self.core,
        );
        if table.role() == Role::Source {
            core.supports.note(row, &mut core.log);
        }
        if let Some(tracer) = &mut core.tracer {
            tracer.removed(row.serial, &core.logic);
        }
        core.size -= 1;
        table.remove_row(row, &core.logic.trail, &mut core.log);
    }

    /// Checks the limits and traces a firing on the constraints with these serials, of which the
    /// first `kept` stay.
    ///
    /// # Errors
    /// At a limit.
    #[cold]
    #[inline(never)]
    pub fn fire_slowly(
        &mut self,
        rule: RuleId,
        heads: &[Time],
        kept: usize,
    ) -> Result<Cause, Stop> {
        self.check_limits(Cause::untraced(rule))?;
        let (kept, removed) = heads.split_at(kept);
        Ok(self.core.trace_firing(rule, kept, removed))
    }

    /// Counts a step that is not a firing.
    ///
    /// # Errors
    /// At a limit.
    #[inline]
    pub fn step(&mut self, cause: Cause) -> Flow {
        if self.core.meter.step() {
            self.check_limits(cause)
        } else {
            Ok(())
        }
    }

    #[cold]
    #[inline(never)]
    fn check_limits(&mut self, cause: Cause) -> Flow {
        let one_by_one = self.core.is_observed();
        let flow = self.core.meter.refill(cause.rule, one_by_one);
        flow.map_err(|_| self.core.report_abort(cause))?;
        self.charge(None);
        self.check_memory(cause)
    }

    #[inline]
    pub(super) fn check_memory(&mut self, cause: Cause) -> Flow {
        if self.core.memory.is_exceeded {
            return Err(self.core.stop(cause, ErrorKind::MemoryLimit));
        }
        Ok(())
    }

    /// Whether a propagation rule has fired on `heads`.
    #[inline]
    #[must_use]
    pub fn has_fired(&self, rule: RuleId, heads: &[Address]) -> bool {
        let rows = |table| P::any_table(&self.tables, table).rows();
        heads.iter().all(|head| head.slot != Slot::NONE)
            && self.core.history.contains(rule, heads, &rows)
    }

    /// As [`Core::note_firing`], where `heads[partner]` was found in `list`.
    #[inline(never)]
    pub fn note_pair(&mut self, rule: RuleId, heads: &[Address; 2], partner: usize, list: List) {
        let rows = P::any_table(&self.tables, heads[partner].table).rows();
        let Core {
            history,
            logic,
            log,
            ..
        } = &mut self.core;
        history.insert_pair(rule, heads, partner, (rows, list), &mut logic.trail, log);
    }

    pub(super) fn contains(&self, row: Address) -> bool {
        P::any_table(&self.tables, row.table).rows().contains(row)
    }

    pub(crate) fn write_store(
        &self,
        out: &mut dyn fmt::Write,
        numbering: &mut Numbering,
    ) -> fmt::Result {
        self.all_tables()
            .try_for_each(|table| write_table(out, table, &self.core.logic, numbering))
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
