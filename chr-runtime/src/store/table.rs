//! The stored constraints of one declaration, and how changes to them are undone.

use super::{Address, Log, Rows, Slot, TableId, Undo};
use crate::argument::Argument;
use crate::logic::Logic;
use crate::logic::trail::{Boundary, Time, Trail};
use crate::term::Term;

/// The arguments of a constraint, whatever their types.
pub trait Arguments: std::any::Any {
    /// The arguments, for printing.
    fn describe(&self) -> Vec<Argument>;
    /// Visits those that are terms.
    fn each_term(&self, visit: &mut dyn FnMut(&Term));
    /// The same, to change.
    fn each_term_mut(&mut self, visit: &mut dyn FnMut(&mut Term));
}

/// What the compiler decided about a table whose rows hold `A`.
pub struct Layout<A> {
    /// The table's position in its program.
    pub id: TableId,
    /// The constraint's name.
    pub name: &'static str,
    /// How many hash indexes it has.
    pub hash_indexes: usize,
    /// How many term indexes it has.
    pub term_indexes: usize,
    /// Enters a row in the indexes again, if a binding can change its keys.
    pub reindex: Option<Reindex<A>>,
}

type Reindex<A> = fn(&mut Rows, Slot, &A, &Logic);

/// The stored constraints of one declaration. `A` is the tuple of its arguments.
#[derive(Clone)]
pub struct Table<A> {
    /// Everything but the arguments.
    pub rows: Rows,
    pub(super) args: Vec<Option<A>>,
    name: &'static str,
    reindex: Option<Reindex<A>>,
}

impl<A: Arguments> Table<A> {
    /// An empty table.
    #[must_use]
    #[inline(never)]
    pub fn new(layout: &Layout<A>) -> Self {
        Self {
            rows: Rows::new(layout.id, layout.hash_indexes, layout.term_indexes),
            args: Vec::new(),
            name: layout.name,
            reindex: layout.reindex,
        }
    }

    /// Adds a row that is as yet in no index. `None` if the table is full.
    #[inline]
    pub(crate) fn push(
        &mut self,
        args: A,
        trail: &mut Trail,
        log: &mut Log,
    ) -> Option<(&mut Rows, Slot, &A)> {
        let now = trail.tick();
        if trail.is_old(self.rows.grew_at) {
            let before = std::mem::replace(&mut self.rows.grew_at, now);
            log.push(Undo::Grew(self.rows.table, before));
        }
        let slot = self.rows.push(now)?;
        if slot.index() == self.args.len() {
            self.args.push(None);
        }
        Some((&mut self.rows, slot, self.args[slot.index()].insert(args)))
    }

    /// Removes a row that is newer than the latest mark, and adds one in its place. Returns its serial.
    #[inline]
    pub(crate) fn overwrite(&mut self, slot: Slot, args: A, trail: &mut Trail) -> Time {
        let now = trail.tick();
        self.rows.renew(slot, now);
        self.args[slot.index()] = Some(args);
        now
    }

    /// Replaces the arguments that are bound variables by their values. An old row keeps them,
    /// as it could outlive the bindings.
    #[inline]
    pub(crate) fn shorten(&mut self, row: Address, logic: &Logic) {
        if !logic.trail.is_old(row.serial)
            && let Some(Some(args)) = self.args.get_mut(row.slot.index())
        {
            args.each_term_mut(&mut |term| logic.shorten(term));
        }
    }

    pub(crate) fn remove(&mut self, slot: Slot, trail: &Trail, log: &mut Log) {
        let row = self.rows.address(slot);
        let stamp = self.rows.unlink(slot);
        if trail.is_old(row.serial) {
            log.push(Undo::Removed(row, stamp));
        } else {
            self.release(slot);
        }
    }

    #[inline]
    pub(crate) fn get(&self, slot: Slot) -> Option<&A> {
        self.args.get(slot.index())?.as_ref()
    }
}

/// A table of any argument types.
pub trait AnyTable {
    /// The constraint's name.
    fn name(&self) -> &'static str;
    /// Everything but the arguments.
    fn rows(&self) -> &Rows;
    /// The same, to change.
    fn rows_mut(&mut self) -> &mut Rows;
    /// The arguments of a row, for printing.
    fn describe(&self, slot: Slot) -> Vec<Argument>;
    /// Visits the terms of a row.
    fn each_term(&self, slot: Slot, visit: &mut dyn FnMut(&Term));
    /// Frees the slot of an unlinked row.
    fn release(&mut self, slot: Slot);
    /// Files a row under the keys that it has after a binding.
    fn reindex(&mut self, row: Address, logic: &mut Logic, log: &mut Log);
}

impl<A: Arguments> AnyTable for Table<A> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn rows(&self) -> &Rows {
        &self.rows
    }

    fn rows_mut(&mut self) -> &mut Rows {
        &mut self.rows
    }

    fn describe(&self, slot: Slot) -> Vec<Argument> {
        self.get(slot).map(A::describe).unwrap_or_default()
    }

    fn each_term(&self, slot: Slot, visit: &mut dyn FnMut(&Term)) {
        if let Some(args) = self.get(slot) {
            args.each_term(visit);
        }
    }

    #[inline]
    fn release(&mut self, slot: Slot) {
        self.rows.free(slot);
        self.args[slot.index()] = None;
    }

    fn reindex(&mut self, row: Address, logic: &mut Logic, log: &mut Log) {
        if let (Some(reindex), Some(args)) = (self.reindex, &self.args[row.slot.index()]) {
            move_to_end(&mut self.rows, row, &mut logic.trail, log);
            reindex(&mut self.rows, row.slot, args, logic);
        }
    }
}

fn move_to_end(rows: &mut Rows, row: Address, trail: &mut Trail, log: &mut Log) {
    if trail.is_old(rows.stamp(row.slot)) {
        log.push(Undo::Moved(row, Box::new(rows.position(row.slot))));
    }
    rows.unlink(row.slot);
    rows.append_unindexed(row.slot, trail.tick());
}

impl dyn AnyTable + '_ {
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
            Undo::Fired(..) => {}
        }
    }

    /// Makes a change final.
    pub(crate) fn forget(&mut self, entry: &Undo) {
        if let Undo::Removed(row, _) = entry {
            self.release(row.slot);
        }
    }

    fn discard_rows_from(&mut self, time: Time) -> usize {
        let mut discarded = 0;
        let mut slot = self.rows().last();
        while let Some(row) = self
            .rows()
            .slots
            .get(slot.index())
            .copied()
            .filter(|row| row.stamp >= time)
        {
            if row.serial >= time {
                self.rows_mut().unlink(slot);
                self.release(slot);
                discarded += 1;
            }
            slot = row.previous;
        }
        discarded
    }
}
