//! Counting an instance of a rule for or against the row that it derives.

use super::super::program::CallVisitor;
use super::super::{Flow, Machine, Program, Stop};
use super::stratum::{Change, Pass};
use super::{Deriver, RowId, Stratum};
use crate::ids::{Slot, TableId, Time};
use crate::logic::Logic;
use crate::store::supports::Supports;
use crate::store::{AnyTables, Arguments, List, Role, Table};

/// The highest rank among the premises of an instance that are in the stratum.
pub(super) fn rank_of<P: Program>(
    stratum: &Stratum<P>,
    rule: &Deriver<P>,
    tuple: &[Slot],
    supports: &Supports,
) -> Time {
    let own = rule
        .heads
        .iter()
        .zip(tuple)
        .filter(|((table, _), _)| stratum.tables.contains(table));
    own.map(|((table, _), slot)| supports.get(*table, *slot).rank)
        .max()
        .unwrap_or(0)
}

/// The serials of the premises of an instance, as users know them.
pub(super) fn premises<P: Program>(
    machine: &Machine<P>,
    rule: &Deriver<P>,
    tuple: &[Slot],
) -> Vec<Time> {
    let serial = |((id, _), slot): (&(TableId, _), &Slot)| {
        let table = machine.tables.table(*id);
        match table.role() {
            Role::Mirror => machine.core.supports.get(*id, *slot).rank,
            _ => table.rows().address(*slot).serial,
        }
    };
    rule.heads.iter().zip(tuple).map(serial).collect()
}

/// The row of a derived table that has these arguments, dead or alive.
#[inline(always)]
#[expect(clippy::inline_always, reason = "it is most of the loop that calls it")]
pub(super) fn find<A: Arguments + Clone>(
    table: &Table<A>,
    args: &A,
    logic: &Logic,
) -> Option<Slot> {
    let (index, mut slot) = table.rows.first_with_own_key(args.key());
    while !table.get(slot)?.is_same(args, logic) {
        slot = table.rows.next_in(List::Chain(index), slot);
    }
    Some(slot)
}

/// Tuples of one rule, whose instances are all added or all withdrawn.
pub(super) struct Batch<'a, 'b, 'c, P: Program> {
    pub(super) pass: &'a mut Pass<'b, 'c, P>,
    pub(super) rule: &'a Deriver<P>,
    pub(super) tuples: &'a [Slot],
    /// See [`rank_of`], if that is known and the same for all.
    pub(super) rank: Option<Time>,
    pub(super) change: Change,
}

/// Changes the counts of what the tuple at `position` derives.
pub(super) struct Instance<'a, B> {
    pub(super) batch: &'a mut B,
    pub(super) position: usize,
}

impl<P: Program> CallVisitor for Instance<'_, Batch<'_, '_, '_, P>> {
    type Output = Flow;

    #[inline]
    fn visit<A: Arguments + Clone>(self, table: TableId, args: A) -> Flow {
        let Self { batch, position } = self;
        // A rule that derives for several strata is run in each.
        if !batch.pass.stratum.tables.contains(&table) {
            return Ok(());
        }
        let rows = batch.pass.update.machine.tables.table(table).typed();
        let slot = match (find(rows, &args, &batch.pass.no_bindings), batch.change) {
            (Some(slot), _) => slot,
            (None, Change::Add) => batch.insert(position, table, args)?,
            // Only a guard that is not pure can lead here.
            (None, Change::Withdraw) => return Ok(()),
        };
        batch.count(position, (table, slot));
        Ok(())
    }
}

impl<'a, P: Program> Batch<'a, '_, '_, P> {
    fn tuple(&self, position: usize) -> &'a [Slot] {
        let width = self.rule.heads.len();
        &self.tuples[position * width..][..width]
    }

    #[inline(never)]
    fn rank_of(&self, position: usize) -> Time {
        let supports = &self.pass.update.machine.core.supports;
        rank_of(self.pass.stratum, self.rule, self.tuple(position), supports)
    }

    #[inline]
    fn count(&mut self, position: usize, row: RowId) {
        let rank = self.rank.unwrap_or_else(|| self.rank_of(position));
        let core = &mut self.pass.update.machine.core;
        let support = core.supports.count(row, &mut core.logic.trail, &mut core.log);
        let (founded, is_alive) = (u64::from(rank < support.rank), support.founded > 0);
        if self.change == Change::Add {
            support.instances += 1;
            support.founded += founded;
            if !is_alive {
                self.pass.revive(row);
            }
        } else {
            support.instances = support.instances.saturating_sub(1);
            support.founded = support.founded.saturating_sub(founded);
            if is_alive && support.founded == 0 {
                self.pass.kill(row);
            }
        }
    }

    /// Adds a row, as yet dead.
    #[inline(never)]
    fn insert<A: Arguments + Clone>(
        &mut self,
        position: usize,
        id: TableId,
        args: A,
    ) -> Result<Slot, Stop> {
        let (tuple, update, key) = (self.tuple(position), &mut *self.pass.update, args.key());
        let mut cause = update.cause(self.rule.rule);
        if update.machine.core.tracer.is_some() {
            let premises = premises(update.machine, self.rule, tuple);
            cause = update
                .machine
                .core
                .trace_firing(self.rule.rule, &premises, &[]);
        }
        let mut active = update.machine.add(id, cause, args);
        let table = update.machine.tables.table_mut(id).typed_mut();
        let (args, traced_as) = (active.give_args(), active.address.serial);
        let (slot, _) = update.machine.core.insert(table, args, cause, traced_as)?;
        let row = table.rows.address(slot);
        table
            .rows
            .index(table.rows.own_index(), row.slot, Some(key));
        update.machine.core.supports.create(row);
        update.changes[id.index()].added.push(row.slot);
        if P::DERIVATION.is_some_and(|derivation| derivation.active.contains(&id)) {
            update.new.push(row);
        }
        Ok(row.slot)
    }
}
