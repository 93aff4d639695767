//! A program's tables joined with the core: adding, storing and removing constraints.

use std::fmt;

use super::{Active, Cause, Control, Core, Flow, RuleId, Stop};
use crate::ErrorKind;
use crate::logic::trail::{Mark, Time};
use crate::program::{Hosts, Program};
use crate::store::print::write_table;
use crate::store::{self, Address, AnyTable, Arguments, List, Slot, TableId};
use crate::term::print::Numbering;
use crate::trace::{MarkId, MarkKind};

/// Everything that a solver keeps between calls.
pub struct Machine<P: Program> {
    /// The stored constraints.
    pub tables: P::Tables,
    /// All that does not depend on the program.
    pub core: Core,
    /// The user's value for rules to read.
    pub context: P::Context,
}

/// A point to roll back to, and its name in the trace.
#[derive(Clone, Copy)]
pub(crate) struct Savepoint(Mark, Option<MarkId>, usize);

impl<P: Program> Machine<P> {
    pub(crate) fn new(context: P::Context) -> Self {
        Self {
            tables: P::tables(),
            core: Core::new(P::RULES),
            context,
        }
    }

    pub(crate) fn all_tables(&self) -> impl Iterator<Item = &dyn AnyTable> {
        (0..P::TABLES).map(|id| P::any_table(&self.tables, TableId(id)))
    }

    /// Makes a new constraint active.
    #[inline]
    pub fn add<const C: u64>(&mut self, cause: Cause, args: P::Args) -> Active<P::Args>
    where
        P: Hosts<C>,
    {
        let table = P::table(&self.tables);
        // Until it is stored it is newer than all others, and needs an identity only for a trace.
        let mut serial = Time::MAX;
        if P::TRACED && cause.is_traced() {
            serial = self.core.trace_added(cause, table, args.clone());
        }
        Active {
            args,
            cause,
            address: Address {
                table: P::TABLE,
                slot: Slot::NONE,
                serial,
            },
        }
    }

    /// The stored constraint at `row`, to be woken.
    #[inline]
    pub fn reactivate<const C: u64>(&self, address: Address) -> Option<Active<P::Args>>
    where
        P: Hosts<C>,
    {
        P::table(&self.tables).get(address.slot).map(|args| Active {
            args: args.clone(),
            address,
            cause: Cause::untraced(RuleId::NONE),
        })
    }

    /// Stores an active constraint that goes on running.
    ///
    /// # Errors
    /// At the limit on the size of the store, or on a foreign variable.
    #[inline]
    pub fn store<const C: u64>(&mut self, active: &mut Active<P::Args>) -> Flow
    where
        P: Hosts<C>,
    {
        if !active.is_stored() {
            active.address =
                self.insert::<C>(active.cause, active.address.serial, active.args.clone())?;
        }
        Ok(())
    }

    /// Stores an active constraint that has tried every occurrence.
    ///
    /// # Errors
    /// As for [`Self::store`].
    #[inline]
    pub fn rest<const C: u64>(&mut self, active: Active<P::Args>) -> Flow
    where
        P: Hosts<C>,
    {
        if active.is_stored() {
            P::table_mut(&mut self.tables).shorten(active.address, &self.core.logic);
        } else {
            self.insert::<C>(active.cause, active.address.serial, active.args)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn insert<const C: u64>(
        &mut self,
        cause: Cause,
        traced_as: Time,
        mut args: P::Args,
    ) -> Result<Address, Stop>
    where
        P: Hosts<C>,
    {
        args.each_term_mut(&mut |term| self.core.logic.shorten(term));
        let (rows, address, args) =
            self.core
                .push_row(P::table_mut(&mut self.tables), cause, traced_as, args)?;
        P::index(rows, address.slot, args, &self.core.logic);
        if has_variables(args) && self.is_woken::<C>() {
            self.watch_new(cause, address)?;
        }
        Ok(address)
    }

    /// Whether a constraint that is stored now may be woken. A trace shows even idle wake-ups.
    #[inline]
    pub fn is_woken<const C: u64>(&self) -> bool
    where
        P: Hosts<C>,
    {
        P::IS_WOKEN || self.core.tracer.is_some()
    }

    fn watch_new(&mut self, cause: Cause, row: Address) -> Flow {
        self.watch(row)
            .map_err(|fault| self.core.fault(cause, fault))
    }

    /// Removes a partner.
    #[inline]
    pub fn remove<const C: u64>(&mut self, slot: Slot)
    where
        P: Hosts<C>,
    {
        self.core.size -= 1;
        P::table_mut(&mut self.tables).remove(slot, &self.core.logic.trail, &mut self.core.log);
    }

    /// Removes a partner and adds a constraint of its kind, which has no terms.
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
        let (rows, logic) = (&P::table(&self.tables).rows, &self.core.logic);
        if logic.trail.is_old(rows.address(slot).serial) || !P::IS_PASSIVE {
            self.remove::<C>(slot);
            return P::call(self, control, cause, args);
        }
        let Active { args, address, .. } = self.add::<C>(cause, args);
        let table = P::table_mut(&mut self.tables);
        P::refile(&mut table.rows, slot, &args, &self.core.logic);
        let serial = table.overwrite(slot, args, &mut self.core.logic.trail);
        if P::TRACED
            && let Some(tracer) = &mut self.core.tracer
        {
            tracer.stored(address.serial, serial);
        }
        Ok(())
    }

    /// Removes the active constraint.
    #[inline]
    pub fn retire<const C: u64>(&mut self, active: &Active<P::Args>)
    where
        P: Hosts<C>,
    {
        if active.is_stored() {
            self.remove::<C>(active.address.slot);
        }
    }

    /// Whether the active constraint has outlived the body of a rule that kept it.
    #[inline]
    pub fn is_alive<const C: u64>(&self, active: &Active<P::Args>) -> bool
    where
        P: Hosts<C>,
    {
        !active.is_stored() || P::table(&self.tables).rows.contains(active.address)
    }

    /// Whether a propagation rule has fired on `heads`.
    #[inline]
    #[must_use]
    pub fn has_fired(&self, rule: RuleId, heads: &[Address]) -> bool {
        let rows = |table| P::any_table(&self.tables, table).rows();
        heads.iter().all(|head| head.slot != Slot::NONE)
            && self.core.history.contains(rule, heads, &rows)
    }

    /// As [`Core::note_firing`], where `heads[partner]` is a `C` that was found in `list`.
    #[inline]
    pub fn note_pair<const C: u64>(
        &mut self,
        rule: RuleId,
        heads: &[Address; 2],
        partner: usize,
        list: List,
    ) where
        P: Hosts<C>,
    {
        let (rows, core) = (&P::table(&self.tables).rows, &mut self.core);
        core.history.insert_pair(
            rule,
            heads,
            partner,
            (rows, list),
            &mut core.logic.trail,
            &mut core.log,
        );
    }

    pub(super) fn contains(&self, row: Address) -> bool {
        P::any_table(&self.tables, row.table).rows().contains(row)
    }

    #[inline]
    pub(crate) fn save(&mut self, kind: MarkKind) -> Savepoint {
        Savepoint(
            self.core.logic.mark(),
            self.core.tracer.as_mut().map(|tracer| tracer.marked(kind)),
            self.core.log.len(),
        )
    }

    /// Rolls back to `point`, which can be used again.
    pub(super) fn restore(&mut self, &Savepoint(mark, id, logged): &Savepoint) {
        let Core {
            logic,
            history,
            log,
            size,
            tracer,
            ..
        } = &mut self.core;
        logic.vars.bound.clear();
        logic.undo(mark);
        while let Some(entry) = log.pop_above(logged) {
            match entry {
                store::Undo::Fired(owner, tuple) => history.remove(owner, &tuple),
                _ => P::any_table_mut(&mut self.tables, entry.table()).undo(
                    entry,
                    mark.boundary,
                    size,
                ),
            }
        }
        if let Some(tracer) = tracer {
            tracer.rolled_back(id);
        }
    }

    /// Rolls back to `point`, and gives it up.
    pub(crate) fn roll_back(&mut self, point: Savepoint) {
        self.restore(&point);
        self.leave(&point);
    }

    /// Gives up a point that has just been restored.
    pub(super) fn leave(&mut self, point: &Savepoint) {
        self.core.logic.trail.leave(point.0);
    }

    /// Gives up `point` and all later ones, and keeps the changes.
    pub(crate) fn commit(&mut self, point: Savepoint) {
        self.dissolve(point, []);
    }

    /// Gives up `point` and keeps the changes since. The `later` points stay in force.
    #[inline]
    pub(crate) fn dissolve<'a>(
        &mut self,
        Savepoint(mark, _, logged): Savepoint,
        later: impl IntoIterator<Item = &'a mut Savepoint>,
    ) {
        let (mut marks, lengths): (Vec<_>, Vec<_>) = later
            .into_iter()
            .map(|point| (&mut point.0, &mut point.2))
            .unzip();
        self.core.logic.dissolve(mark, &mut marks);
        let end = lengths
            .first()
            .map_or(self.core.log.len(), |length| **length);
        let dropped = self.core.log.commit(logged..end, mark.outer, |entry| {
            P::any_table_mut(&mut self.tables, entry.table()).forget(&entry);
        });
        for length in lengths {
            *length -= dropped;
        }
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

impl<P: Program<Context: Clone>> Clone for Machine<P> {
    fn clone(&self) -> Self {
        Self {
            tables: self.tables.clone(),
            core: self.core.clone(),
            context: self.context.clone(),
        }
    }
}

#[inline]
fn has_variables(args: &impl Arguments) -> bool {
    let mut has_variables = false;
    args.each_term(&mut |term| has_variables |= !term.is_ground());
    has_variables
}

/// These are generic over argument types alone, so constraints of the same types share their code.
impl Core {
    #[inline]
    fn push_row<'a, A: Arguments>(
        &mut self,
        table: &'a mut store::Table<A>,
        cause: Cause,
        traced_as: Time,
        args: A,
    ) -> Result<(&'a mut store::Rows, Address, &'a A), Stop> {
        let row = if self.size < self.size_limit {
            table.push(args, &mut self.logic.trail, &mut self.log)
        } else {
            None
        };
        let Some((rows, slot, args)) = row else {
            return Err(self.stop(cause, ErrorKind::StoreLimit));
        };
        let address = rows.address(slot);
        self.size += 1;
        if let Some(tracer) = &mut self.tracer {
            tracer.stored(traced_as, address.serial);
        }
        Ok((rows, address, args))
    }

    /// Takes the arguments by value, so that the caller can keep its own in registers.
    #[cold]
    #[inline(never)]
    #[expect(clippy::needless_pass_by_value)]
    fn trace_added<A: Arguments>(
        &mut self,
        cause: Cause,
        table: &store::Table<A>,
        args: A,
    ) -> Time {
        let serial = self.logic.trail.tick();
        if let Some(tracer) = &mut self.tracer {
            tracer.added(
                serial,
                table.name(),
                &args.describe(),
                cause.firing(),
                &self.logic,
            );
        }
        serial
    }
}
