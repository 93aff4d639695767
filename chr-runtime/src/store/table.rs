//! The stored constraints of one declaration, and how changes to them are undone.

use super::{Address, Arguments, Log, Place, Rows, Slot, TableId};
use crate::ids::Time;
use crate::logic::Logic;
use crate::logic::trail::Trail;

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
pub struct Table<A: Arguments> {
    /// Everything but the arguments.
    pub rows: Rows,
    pub(super) args: Vec<A::Place>,
    pub(crate) layout: &'static Layout<A>,
    /// What rows held before the terms inside their Rust values were resolved, and when that was.
    pub(super) unresolved: Vec<Option<A>>,
    pub(super) resolved_at: Vec<Time>,
}

impl<A: Arguments> Table<A> {
    /// An empty table.
    #[must_use]
    #[inline(never)]
    pub fn new(layout: &'static Layout<A>) -> Self {
        Self {
            rows: Rows::new(layout.id, layout.indexes),
            args: Vec::new(),
            layout,
            unresolved: Vec::new(),
            resolved_at: Vec::new(),
        }
    }

    /// Adds a row. `None` if the table is full.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "it is most of an insertion")]
    pub(crate) fn push(&mut self, args: A, logic: &mut Logic, log: &mut Log) -> Option<Address> {
        let row = self.open_row(&args, logic, log)?;
        self.fill(row.slot, args);
        Some(row)
    }

    /// The first half of [`Self::push`]. To move arguments that have just been written stalls.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "it is most of an insertion")]
    pub(crate) fn open_row(
        &mut self,
        args: &A,
        logic: &mut Logic,
        log: &mut Log,
    ) -> Option<Address> {
        let row = self.rows.push(&mut logic.trail, log)?;
        (self.layout.index)(&mut self.rows, row.slot, args, logic);
        Some(row)
    }

    /// The second half.
    #[inline]
    pub(crate) fn fill(&mut self, slot: Slot, args: A) {
        match self.args.get_mut(slot.index()) {
            Some(place) => *place = Place::of(args),
            None => self.args.push(Place::of(args)),
        }
    }

    /// Removes a row that is newer than the latest mark, and adds one in its place.
    #[inline]
    pub(crate) fn overwrite(&mut self, slot: Slot, args: A, trail: &mut Trail) {
        self.rows.slots.renew(slot, trail.tick());
        self.args[slot.index()] = Place::of(args);
    }

    /// Replaces the arguments that are bound variables by their values. An old row keeps them,
    /// as it could outlive the bindings.
    #[inline]
    pub(crate) fn shorten(&mut self, row: Address, logic: &Logic) {
        if !logic.trail.is_old(row.serial)
            && let Some(args) = self
                .args
                .get_mut(row.slot.index())
                .and_then(Place::args_mut)
        {
            args.each_term_mut(&mut |term| logic.shorten(term));
        }
    }

    /// Takes the arguments of a row whose slot is free.
    #[inline]
    pub(crate) fn vacate(&mut self, slot: Slot) -> Option<A> {
        self.args[slot.index()].vacate()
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

    /// The arguments of a row, or `None` at the end of a list.
    #[inline]
    #[must_use]
    pub fn get(&self, slot: Slot) -> Option<&A> {
        self.args.get(slot.index())?.args()
    }
}
