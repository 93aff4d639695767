//! The stored constraints of one declaration, and how changes to them are undone.

use super::{Address, Arguments, Log, Rows, Slot, TableId, Undo};
use crate::argument::Argument;
use crate::logic::Logic;
use crate::logic::trail::{Boundary, Time, Trail};
use crate::term::Term;
use crate::term::memory::TermMemory;

/// What a table is to the deriving rules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// They do not read it.
    Ordinary,
    /// They read it, through its mirror.
    Source,
    /// A hidden copy of a source as it was at the latest update. Its last hash index is on the
    /// serial of the row that is mirrored.
    Mirror,
    /// They fill it. Its last hash index is on all of a row.
    Derived,
}

/// What the compiler decided about a table whose rows hold `A`.
pub struct Layout<A> {
    /// The table's position in its program.
    pub id: TableId,
    /// The constraint's name.
    pub name: &'static str,
    /// How many hash, term and ordered indexes it has.
    pub indexes: [usize; 3],
    /// Enters the newest row in each of them.
    pub index: fn(&mut Rows, Slot, &A, &Logic),
    /// Whether a binding can change a row's keys.
    pub has_open_keys: bool,
    /// False if waking a row could fire no rule.
    pub is_woken: bool,
    /// Whether a rule takes its rows in an order that it asks for.
    pub is_read_by_age: bool,
    /// What it is to the deriving rules.
    pub role: Role,
}

/// The stored constraints of one declaration. `A` is the tuple of its arguments.
#[derive(Clone)]
pub struct Table<A: 'static> {
    /// Everything but the arguments.
    pub rows: Rows,
    pub(super) args: Vec<Option<A>>,
    pub(crate) layout: &'static Layout<A>,
    /// What rows held before the terms inside their Rust values were resolved, by the time of that.
    unresolved: Vec<(Time, Option<A>)>,
}

impl<A: Arguments + Clone> Table<A> {
    /// An empty table.
    #[must_use]
    #[inline(never)]
    pub fn new(layout: &'static Layout<A>) -> Self {
        Self {
            rows: Rows::new(layout.id, layout.indexes),
            args: Vec::new(),
            layout,
            unresolved: Vec::new(),
        }
    }

    /// Adds a row. `None` if the table is full.
    #[inline]
    pub(crate) fn push(&mut self, args: A, logic: &mut Logic, log: &mut Log) -> Option<Address> {
        let trail = &mut logic.trail;
        let now = trail.tick();
        if trail.is_old(self.rows.grew_at) {
            let before = std::mem::replace(&mut self.rows.grew_at, now);
            log.push(Undo::Grew(self.rows.table, before));
        }
        let slot = self.rows.push(now)?;
        (self.layout.index)(&mut self.rows, slot, &args, logic);
        match self.args.get_mut(slot.index()) {
            Some(place) => *place = Some(args),
            None => self.args.push(Some(args)),
        }
        Some(Address {
            table: self.rows.table,
            slot,
            serial: now,
        })
    }

    /// Removes a row that is newer than the latest mark, and adds one in its place.
    #[inline]
    pub(crate) fn overwrite(&mut self, slot: Slot, args: A, trail: &mut Trail) {
        self.rows.renew(slot, trail.tick());
        self.args[slot.index()] = Some(args);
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

    /// Removes a row. Returns its arguments unless a rollback may need them.
    #[inline]
    pub(crate) fn remove(&mut self, slot: Slot, trail: &Trail, log: &mut Log) -> Option<A> {
        if self.rows.remove(slot, trail, log) {
            self.args[slot.index()].take()
        } else {
            None
        }
    }

    /// The arguments of a row that exists.
    ///
    /// # Panics
    /// If it does not.
    #[inline]
    #[must_use]
    pub fn at(&self, slot: Slot) -> &A {
        self.get(slot).expect("a row that exists has arguments")
    }

    #[inline]
    pub(crate) fn get(&self, slot: Slot) -> Option<&A> {
        self.args.get(slot.index())?.as_ref()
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
    /// Frees the slot of an unlinked row.
    fn release(&mut self, slot: Slot);
    /// Brings a row's Rust values and keys up to date after a binding.
    fn reindex(&mut self, row: Address, logic: &mut Logic, log: &mut Log);
    /// See [`Layout::is_read_by_age`].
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
        self.get(slot).map(A::describe).unwrap_or_default()
    }

    fn each_term(&self, slot: Slot, visit: &mut dyn FnMut(&Term)) {
        if let Some(args) = self.get(slot) {
            args.each_term(visit);
            args.each_nested(visit);
        }
    }

    #[inline]
    fn release(&mut self, slot: Slot) {
        self.rows.free(slot);
        self.args[slot.index()] = None;
    }

    fn reindex(&mut self, row: Address, logic: &mut Logic, log: &mut Log) {
        let Some(args) = &mut self.args[row.slot.index()] else {
            return;
        };
        if A::may_nest() {
            if logic.trail.is_old(row.serial) {
                let now = logic.trail.tick();
                self.unresolved.push((now, Some(args.clone())));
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
        if let Some(args) = &self.args[row.slot.index()] {
            move_to_end(&mut self.rows, row, &mut logic.trail, log);
            (self.layout.index)(&mut self.rows, row.slot, args, logic);
        }
    }

    fn unresolve(&mut self, time: Time, slot: Option<Slot>) {
        if A::may_nest()
            && let Ok(at) = self.unresolved.binary_search_by_key(&time, |entry| entry.0)
        {
            let args = self.unresolved[at].1.take();
            slot.into_iter()
                .zip(args)
                .for_each(|(slot, args)| self.args[slot.index()] = Some(args));
            while self.unresolved.pop_if(|entry| entry.1.is_none()).is_some() {}
        }
    }

    fn memory(&self, terms: &mut TermMemory) -> usize {
        let heap = self.args.iter().flatten().map(|args| {
            args.each_term(&mut |term| terms.add(term));
            args.heap()
        });
        heap.sum::<usize>() + self.args.capacity() * size_of::<Option<A>>() + self.rows.memory()
    }
}

fn move_to_end(rows: &mut Rows, row: Address, trail: &mut Trail, log: &mut Log) {
    if trail.is_old(rows.stamp(row.slot)) {
        log.push(Undo::Moved(row, Box::new(rows.position(row.slot))));
    }
    rows.unlink(row.slot);
    rows.append_unindexed(row.slot, trail.tick());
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
        let stamp = self.rows_mut().unlink(row.slot);
        if trail.is_old(row.serial) {
            log.push(Undo::Removed(row, stamp));
        } else {
            self.release(row.slot);
        }
    }

    /// The table as the type that it has.
    #[inline]
    pub(crate) fn typed<A: 'static>(&self) -> &Table<A> {
        let any: &dyn std::any::Any = self;
        any.downcast_ref()
            .expect("a call has the arguments of its table")
    }

    #[inline]
    pub(crate) fn typed_mut<A: 'static>(&mut self) -> &mut Table<A> {
        let any: &mut dyn std::any::Any = self;
        any.downcast_mut()
            .expect("a call has the arguments of its table")
    }

    /// Makes a change final.
    pub(crate) fn forget(&mut self, entry: &Undo) {
        match entry {
            Undo::Removed(row, _) => self.release(row.slot),
            Undo::Resolved(_, time) => self.unresolve(*time, None),
            _ => {}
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
