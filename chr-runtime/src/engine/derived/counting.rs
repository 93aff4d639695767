//! Counting an instance of a rule for or against the row that it derives.

use super::super::program::Hosts;
use super::super::{Active, Flow, Machine, Program};
use super::stratum::{Change, Pass};
use super::view::Conclusion;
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
#[inline]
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
    /// See [`rank_of`].
    pub(super) ranks: &'a [Time],
    pub(super) change: Change,
}

/// Room for the look-ups of one batch.
#[derive(Default)]
pub(super) struct Lookups {
    hashes: Vec<u32>,
    slots: Vec<Slot>,
    /// The results that need more than two additions.
    left: Vec<usize>,
}

/// Changes the counts of the rows of one constraint, among the results of a batch.
pub struct Counter<P: Program>(pub(super) fn(&mut Batch<P>, &[Conclusion<P>]) -> Flow);

impl<P: Program> Counter<P> {
    /// That for the constraint `C`.
    #[must_use]
    pub const fn of<const C: u64>() -> Self
    where
        P: Hosts<C>,
    {
        Self(count::<P, C>)
    }
}

/// Each step is done for all results in a short loop, so that their cache misses overlap.
fn count<P: Hosts<C>, const C: u64>(batch: &mut Batch<P>, derived: &[Conclusion<P>]) -> Flow {
    let Pass {
        update,
        lookups,
        no_bindings,
        ..
    } = &mut *batch.pass;
    let (table, core) = (P::table(&update.machine.tables), &mut update.machine.core);
    lookups.left.clear();
    if batch.change == Change::Add {
        let hash =
            |(_, call): &Conclusion<P>| P::of_call(call).map_or(0, |args| args.key().short());
        lookups.hashes.clear();
        lookups.hashes.extend(derived.iter().map(hash));
        table
            .rows
            .firsts_with_own_hashes(&lookups.hashes, &mut lookups.slots);
        let (supports, mark) = (core.supports.of_table(P::TABLE), core.logic.trail.boundary);
        for (at, ((position, call), &slot)) in derived.iter().zip(&lookups.slots).enumerate() {
            let Some(args) = P::of_call(call) else {
                continue;
            };
            let is_found = table
                .get(slot)
                .is_some_and(|row| row.is_same(args, no_bindings));
            if !(is_found && supports[slot.index()].add_quietly(batch.ranks[*position], mark)) {
                lookups.left.push(at);
            }
        }
    } else {
        lookups.left.extend(0..derived.len());
    }
    for at in 0..batch.pass.lookups.left.len() {
        let (position, call) = &derived[batch.pass.lookups.left[at]];
        let Some(args) = P::of_call(call) else {
            continue;
        };
        let table = P::table(&batch.pass.update.machine.tables);
        match (find(table, args, &batch.pass.no_bindings), batch.change) {
            (Some(slot), _) => batch.count(*position, (P::TABLE, slot)),
            (None, Change::Add) => batch.insert::<C>(*position, args.clone())?,
            // Only a guard that is not pure can lead here.
            (None, Change::Withdraw) => {}
        }
    }
    Ok(())
}

impl<'a, P: Program> Batch<'a, '_, '_, P> {
    fn tuple(&self, position: usize) -> &'a [Slot] {
        let width = self.rule.heads.len();
        &self.tuples[position * width..][..width]
    }

    #[inline]
    fn count(&mut self, position: usize, row: RowId) {
        let rank = self.ranks[position];
        let support = self.pass.update.support(row);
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

    /// Adds a row, with its first instance.
    fn insert<const C: u64>(&mut self, position: usize, args: P::Args) -> Flow
    where
        P: Hosts<C>,
    {
        let id = P::TABLE;
        let (tuple, update, key) = (self.tuple(position), &mut *self.pass.update, args.key());
        let mut cause = update.cause(self.rule.rule);
        if update.machine.core.tracer.is_some() {
            let premises = premises(update.machine, self.rule, tuple);
            cause = update
                .machine
                .core
                .trace_firing(self.rule.rule, &premises, &[]);
        }
        let mut active = Active::new(id, cause, args);
        update.machine.enter(&mut active);
        let table = P::table_mut(&mut update.machine.tables);
        let (args, traced_as) = (active.give_args(), active.address.serial);
        let (slot, _) = update.machine.core.insert(table, args, cause, traced_as)?;
        let row = table.rows.address(slot);
        table
            .rows
            .index(table.rows.own_index(), row.slot, Some(key));
        update.machine.core.supports.create(row, row.serial, 1);
        update.changes[id.index()].added.push(row.slot);
        if P::DERIVATION.is_some_and(|derivation| derivation.active.contains(&id)) {
            update.new.push(row);
        }
        self.pass.queue.push_back((id, slot));
        Ok(())
    }
}
