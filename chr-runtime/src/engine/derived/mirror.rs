//! The start of an update: making the mirrors like their sources.

use super::super::program::CallVisitor;
use super::super::{Cause, Flow, Machine, Program, RuleId};
use super::lives::{ALIVE, Life};
use super::{Derivation, RowId, Update};
use crate::error::ErrorKind;
use crate::ids::{Slot, TableId, Time};
use crate::store::supports::Support;
use crate::store::{AnyTables, Arguments, Key, List, Role};

/// Adds the mirror of the row with this serial.
struct Mirror<'a, P: Program>(&'a mut Machine<P>, Time);

impl<P: Program> CallVisitor for Mirror<'_, P> {
    type Output = Option<Slot>;

    fn visit<A: Arguments + Clone>(self, table: TableId, mut args: A) -> Option<Slot> {
        let Self(Machine { tables, core, .. }, origin) = self;
        args.each_term_mut(&mut |term| *term = core.logic.resolve(term).into_owned());
        let table = tables.table_mut(table).typed_mut();
        let row = table.push(args, &mut core.logic, &mut core.log)?;
        table.rows.index(
            table.rows.own_index(),
            row.slot,
            Some(Key::EMPTY.value(&origin)),
        );
        core.supports.create(row, origin, 0);
        Some(row.slot)
    }
}

impl<P: Program> Update<'_, P> {
    pub(super) fn mirror(&mut self, derivation: &Derivation<P>) -> Flow {
        let core = &mut self.machine.core;
        let mut before = core.supports.advance(self.epoch, &mut core.log);
        if self.is_from_scratch {
            self.forget_all();
            (before.at, before.changed) = (0, Vec::new());
        }
        for &(source, constraint, mirror) in derivation.mirrors {
            let mut slots = Vec::new();
            for row in before.changed.iter().filter(|row| row.table == source) {
                let had_mirror = self.drop_mirror(mirror, row.serial);
                let rows = self.machine.tables.table(source).rows();
                // A binding has changed it, and has not made it one of the latest.
                let is_changed =
                    had_mirror && rows.contains(*row) && rows.stamp(row.slot) <= before.at;
                slots.extend(is_changed.then_some(row.slot));
            }
            slots.extend(self.machine.tables.table(source).rows().since(before.at));
            for slot in slots {
                let table = self.machine.tables.table(source);
                let (call, origin) = (
                    P::repack(constraint, table.arguments(slot)),
                    table.rows().address(slot).serial,
                );
                let added = call.and_then(|call| P::dispatch(call, Mirror(self.machine, origin)));
                let full = || {
                    self.machine
                        .core
                        .stop(Cause::untraced(RuleId::NONE), ErrorKind::StoreLimit)
                };
                self.changes[mirror.index()]
                    .added
                    .push(added.ok_or_else(full)?);
            }
        }
        Ok(())
    }

    /// False if the row with the serial `origin` has no living mirror.
    fn drop_mirror(&mut self, mirror: TableId, origin: Time) -> bool {
        let (rows, supports) = (
            self.machine.tables.table(mirror).rows(),
            &self.machine.core.supports,
        );
        let is_its = |slot: &Slot| {
            supports.get(mirror, *slot).rank == origin && self.life((mirror, *slot)).died == ALIVE
        };
        let (index, first) = rows.first_with_own_key(Key::EMPTY.value(&origin));
        let found = rows.walk(List::Chain(index), first).find(is_its);
        found.inspect(|slot| self.kill((mirror, *slot))).is_some()
    }

    #[inline]
    pub(super) fn support(&mut self, (table, slot): RowId) -> &mut Support {
        let row = self.machine.tables.rows(table).address(slot);
        let core = &mut self.machine.core;
        core.supports
            .change(row, &mut core.logic.trail, &mut core.log)
    }

    pub(super) fn kill(&mut self, row @ (table, slot): RowId) {
        let (born, died) = (self.life(row).born, self.machine.core.logic.trail.tick());
        let changes = &mut self.changes[table.index()];
        changes.lives.set(slot, Life { born, died });
        changes.removed.push(slot);
    }

    /// Kills every row, without withdrawing anything.
    fn forget_all(&mut self) {
        for id in (0..P::TABLES).map(TableId) {
            let table = self.machine.tables.table(id);
            if matches!(table.role(), Role::Mirror | Role::Derived) {
                for slot in table.rows().since(0) {
                    let row = (id, slot);
                    self.kill(row);
                    let support = self.support(row);
                    (support.instances, support.founded) = (0, 0);
                }
            }
        }
    }
}
