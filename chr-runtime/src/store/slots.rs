//! The identity of each row of a table, and the list of all rows in the order of their stamps.

use super::Slot;
use crate::ids::Time;

/// The serial of a free slot, and the stamp of a row that is not linked.
pub(super) const NEVER: Time = 0;

// The clock never gets as far as these bits.
const UNLINKED: u64 = 1 << 63;
/// The row's stamp is not its serial.
const MOVED: u64 = 1 << 62;

#[derive(Clone, Copy)]
struct Row {
    /// The serial, with [`UNLINKED`] or [`MOVED`].
    time: u64,
    previous: Slot,
    next: Slot,
}

#[derive(Clone)]
pub(super) struct Slots {
    rows: Vec<Row>,
    /// The stamps of the rows that have moved. Most tables have none.
    stamps: Vec<Time>,
    pub(super) first: Slot,
    pub(super) last: Slot,
    /// Free slots are chained through `next`.
    free: Slot,
}

impl Slots {
    pub(super) const EMPTY: Self = Self {
        rows: Vec::new(),
        stamps: Vec::new(),
        first: Slot::NONE,
        last: Slot::NONE,
        free: Slot::NONE,
    };

    /// How many there are, in use or not.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub(super) fn serial(&self, slot: Slot) -> Time {
        self.rows[slot.index()].time & (MOVED - 1)
    }

    /// Whether the row with this serial is linked in `slot`.
    #[inline]
    pub(super) fn holds(&self, slot: Slot, serial: Time) -> bool {
        self.rows[slot.index()].time & !MOVED == serial
    }

    /// [`NEVER`] for [`Slot::NONE`] too.
    #[inline]
    pub(super) fn stamp(&self, slot: Slot) -> Time {
        match self.rows.get(slot.index()) {
            Some(row) if row.time < MOVED => row.time,
            Some(_) => self.stamp_of_marked(slot),
            None => NEVER,
        }
    }

    #[inline(never)]
    fn stamp_of_marked(&self, slot: Slot) -> Time {
        if self.rows[slot.index()].time < UNLINKED {
            self.stamps[slot.index()]
        } else {
            NEVER
        }
    }

    /// An unlinked row remembers the one that was before it.
    #[inline]
    pub(super) fn previous(&self, slot: Slot) -> Slot {
        self.rows[slot.index()].previous
    }

    #[inline]
    pub(super) fn next(&self, slot: Slot) -> Slot {
        self.rows[slot.index()].next
    }

    /// Adds a last row. `None` if the table is full.
    #[inline]
    pub(super) fn push(&mut self, serial: Time) -> Option<Slot> {
        let row = Row {
            time: serial,
            previous: self.last,
            next: Slot::NONE,
        };
        let mut slot = self.free;
        if let Some(free) = self.rows.get_mut(slot.index()) {
            self.free = std::mem::replace(free, row).next;
        } else {
            slot = Slot(u32::try_from(self.rows.len()).ok()?);
            if slot == Slot::NONE {
                return None;
            }
            self.rows.push(row);
        }
        self.set_next(row.previous, slot);
        self.last = slot;
        Some(slot)
    }

    /// With [`Slot::NONE`], it sets the first row.
    #[inline]
    fn set_next(&mut self, slot: Slot, next: Slot) {
        match self.rows.get_mut(slot.index()) {
            Some(row) => row.next = next,
            None => self.first = next,
        }
    }

    #[inline]
    fn set_previous(&mut self, slot: Slot, previous: Slot) {
        match self.rows.get_mut(slot.index()) {
            Some(row) => row.previous = previous,
            None => self.last = previous,
        }
    }

    /// Puts an unlinked row back into the list.
    #[inline]
    pub(super) fn link_after(&mut self, previous: Slot, slot: Slot, stamp: Time) {
        let next = self
            .rows
            .get(previous.index())
            .map_or(self.first, |row| row.next);
        self.set_next(previous, slot);
        self.set_previous(next, slot);
        let mut time = self.serial(slot);
        if stamp != time {
            if self.stamps.len() <= slot.index() {
                self.stamps.resize(self.rows.len(), NEVER);
            }
            (self.stamps[slot.index()], time) = (stamp, time | MOVED);
        }
        self.rows[slot.index()] = Row {
            time,
            previous,
            next,
        };
    }

    #[inline]
    pub(super) fn unlink(&mut self, slot: Slot) {
        let row = &mut self.rows[slot.index()];
        row.time |= UNLINKED;
        let Row { previous, next, .. } = *row;
        self.set_next(previous, next);
        self.set_previous(next, previous);
    }

    /// Frees the slot of an unlinked row.
    #[inline]
    pub(super) fn free(&mut self, slot: Slot) {
        let row = &mut self.rows[slot.index()];
        (row.time, row.next) = (UNLINKED, self.free);
        self.free = slot;
    }

    /// Makes the row in `slot` the last, under a new identity.
    #[inline]
    pub(super) fn renew(&mut self, slot: Slot, serial: Time) {
        if self.last != slot {
            self.unlink(slot);
            let previous = std::mem::replace(&mut self.last, slot);
            self.set_next(previous, slot);
            let row = &mut self.rows[slot.index()];
            (row.previous, row.next) = (previous, Slot::NONE);
        }
        self.rows[slot.index()].time = serial;
    }

    pub(super) fn memory(&self) -> usize {
        self.rows.capacity() * size_of::<Row>() + self.stamps.capacity() * size_of::<Time>()
    }
}
