//! Tables whatever their types, so that the engine is compiled once for all programs.

use super::{Address, Arguments, Log, Place, Role, Rows, Slot, Table, TableId, Undo};
use crate::argument::Argument;
use crate::ids::Time;
use crate::logic::Logic;
use crate::logic::trail::{Boundary, Trail};
use crate::term::Term;
use crate::term::memory::TermMemory;

/// The tables of a program.
pub trait AnyTables {
    /// How many there are.
    fn count(&self) -> u32;
    /// One of them.
    fn table(&self, id: TableId) -> &dyn AnyTable;
    /// One of them, to change.
    fn table_mut(&mut self, id: TableId) -> &mut dyn AnyTable;
    /// Whether a rule can come to apply to a constraint of this table with no other head trying
    /// it: one with a passive head, or whose guard reads the store or the domains.
    fn can_miss(&self, id: TableId) -> bool;
    /// The rows of one, in a single dynamic call.
    fn rows(&self, id: TableId) -> &Rows;
}

impl dyn AnyTables + '_ {
    /// Those that users know of.
    pub(crate) fn visible(&self) -> impl Iterator<Item = &dyn AnyTable> {
        let all = (0..self.count()).map(|id| self.table(TableId(id)));
        all.filter(|table| table.role() != Role::Mirror)
    }

    #[inline]
    pub(crate) fn contains(&self, row: Address) -> bool {
        self.rows(row.table).contains(row)
    }
}

/// A table of any argument types.
pub trait AnyTable: std::any::Any {
    /// The constraint's name.
    fn name(&self) -> &'static str;
    /// What it is to the deriving rules.
    fn role(&self) -> Role;
    /// The arguments of a row that exists.
    fn arguments(&self, slot: Slot) -> &dyn std::any::Any;
    /// Everything but the arguments.
    fn rows(&self) -> &Rows;
    /// The same, to change.
    fn rows_mut(&mut self) -> &mut Rows;
    /// The arguments of a row, for printing.
    fn describe(&self, slot: Slot) -> Vec<Argument>;
    /// Visits the terms of a row, also those inside Rust values.
    fn each_term(&self, slot: Slot, visit: &mut dyn FnMut(&Term));
    /// Drops the arguments of a row that is gone, and returns the rows.
    fn drop_arguments(&mut self, slot: Slot) -> &mut Rows;
    /// Brings a row's Rust values and keys up to date after a binding.
    fn reindex(&mut self, row: Address, logic: &mut Logic, log: &mut Log);
    /// See [`Layout::is_read_by_age`](super::Layout::is_read_by_age).
    fn is_read_by_age(&self) -> bool;
    /// Makes a row the last that a search meets, and files it under its present keys.
    fn move_to_end(&mut self, row: Address, logic: &mut Logic, log: &mut Log);
    /// Drops what a row held before `time`, after giving it back to the row in `slot`, if any.
    fn unresolve(&mut self, time: Time, slot: Option<Slot>);
    /// The bytes that it takes. Its terms go to `terms`.
    fn memory(&self, terms: &mut TermMemory) -> usize;
}

impl<A: Arguments + Clone> AnyTable for Table<A> {
    fn name(&self) -> &'static str {
        self.layout.name
    }

    fn role(&self) -> Role {
        self.layout.role
    }

    fn arguments(&self, slot: Slot) -> &dyn std::any::Any {
        self.at(slot)
    }

    fn rows(&self) -> &Rows {
        &self.rows
    }

    fn rows_mut(&mut self) -> &mut Rows {
        &mut self.rows
    }

    fn describe(&self, slot: Slot) -> Vec<Argument> {
        self.get(slot).map_or(Vec::new(), A::describe)
    }

    fn each_term(&self, slot: Slot, visit: &mut dyn FnMut(&Term)) {
        if let Some(args) = self.get(slot) {
            args.each_term(visit);
            args.each_nested(visit);
        }
    }

    #[inline]
    fn drop_arguments(&mut self, slot: Slot) -> &mut Rows {
        self.vacate(slot);
        &mut self.rows
    }

    fn reindex(&mut self, row: Address, logic: &mut Logic, log: &mut Log) {
        let Some(args) = self.args[row.slot.index()].args_mut() else {
            return;
        };
        if A::may_nest() {
            if logic.trail.is_old(row.serial) {
                let now = logic.trail.tick();
                self.unresolved.push(Some(args.clone()));
                self.resolved_at.push(now);
                log.push(Undo::Resolved(row, now));
            }
            args.resolve_nested(logic);
        }
        if self.layout.has_open_keys {
            self.move_to_end(row, logic, log);
        }
    }

    fn is_read_by_age(&self) -> bool {
        self.layout.is_read_by_age
    }

    fn move_to_end(&mut self, row: Address, logic: &mut Logic, log: &mut Log) {
        if let Some(args) = self.args[row.slot.index()].args() {
            move_to_end(&mut self.rows, row, &mut logic.trail, log);
            (self.layout.index)(&mut self.rows, row.slot, args, logic);
        }
    }

    fn unresolve(&mut self, time: Time, slot: Option<Slot>) {
        let (true, Ok(at)) = (A::may_nest(), self.resolved_at.binary_search(&time)) else {
            return;
        };
        if let (Some(slot), Some(args)) = (slot, self.unresolved[at].take()) {
            self.args[slot.index()] = Place::of(args);
        }
        while let [.., None] = *self.unresolved {
            self.unresolved.truncate(self.unresolved.len() - 1);
            self.resolved_at.pop();
        }
    }

    fn memory(&self, terms: &mut TermMemory) -> usize {
        let mut bytes = self.args.capacity() * size_of::<A::Place>() + self.rows.memory();
        for at in 0..self.args.len() {
            if let Some(args) = self.args[at].args() {
                bytes += (args as &dyn Arguments).memory(terms);
            }
        }
        bytes
    }
}

fn move_to_end(rows: &mut Rows, row: Address, trail: &mut Trail, log: &mut Log) {
    if trail.is_old(rows.stamp(row.slot)) {
        log.push(Undo::Moved(row, Box::new(rows.position(row.slot))));
    }
    rows.unlink(row.slot);
    let last = rows.slots.last;
    rows.slots.link_after(last, row.slot, trail.tick());
}

impl dyn AnyTable {
    /// Undoes one change on the way back to `boundary`, and keeps `size` the store's size.
    pub(crate) fn undo(&mut self, entry: Undo, boundary: Boundary, size: &mut usize) {
        if !entry.is_needed(boundary) {
            return self.forget(&entry);
        }
        match entry {
            Undo::Grew(_, before) => {
                self.rows_mut().grew_at = before;
                *size -= self.discard_rows_from(boundary.time);
            }
            Undo::Removed(row, stamp) => {
                // With a new stamp, an earlier `Moved` entry has the row's true place.
                self.rows_mut()
                    .relink(row.slot, stamp, stamp < boundary.time);
                *size += 1;
            }
            Undo::Moved(row, position) => self.rows_mut().move_back(row.slot, *position),
            Undo::Resolved(row, time) => self.unresolve(time, Some(row.slot)),
            _ => {}
        }
    }

    /// Removes a row.
    pub(crate) fn remove_row(&mut self, row: Address, trail: &Trail, log: &mut Log) {
        if self.rows_mut().remove(row.slot, trail, log) {
            self.drop_arguments(row.slot);
        }
    }

    /// The table as the type that it has.
    #[inline]
    pub(crate) fn typed<A: Arguments>(&self) -> &Table<A> {
        let any: &dyn std::any::Any = self;
        any.downcast_ref()
            .expect("a call has the arguments of its table")
    }

    #[inline]
    pub(crate) fn typed_mut<A: Arguments>(&mut self) -> &mut Table<A> {
        let any: &mut dyn std::any::Any = self;
        any.downcast_mut()
            .expect("a call has the arguments of its table")
    }

    /// Makes a change final.
    pub(crate) fn forget(&mut self, entry: &Undo) {
        match entry {
            Undo::Removed(row, _) => self.drop_arguments(row.slot).free(row.slot),
            Undo::Resolved(_, time) => self.unresolve(*time, None),
            _ => {}
        }
    }

    fn discard_rows_from(&mut self, time: Time) -> usize {
        let mut discarded = 0;
        let mut rows = self.rows_mut();
        let mut slot = rows.slots.last;
        while rows.stamp(slot) >= time {
            let previous = rows.slots.previous(slot);
            if rows.slots.serial(slot) >= time {
                rows.discard(slot);
                rows = self.drop_arguments(slot);
                discarded += 1;
            }
            slot = previous;
        }
        discarded
    }
}
