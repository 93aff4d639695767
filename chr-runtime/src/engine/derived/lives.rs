//! When rows come and go within one update, and which of them a search sees.

use rustc_hash::FxHashMap;

use crate::ids::{Slot, Time};
use crate::store::Rows;

/// The time of death of a row that lives.
pub(super) const ALIVE: Time = Time::MAX;

/// A row that has died stays in its table until the update is over.
#[derive(Clone, Copy)]
pub(super) struct Life {
    pub(super) born: Time,
    pub(super) died: Time,
}

/// Those of one table. A row that has not died in this update was born at its serial.
#[derive(Clone, Default)]
pub(super) struct Lives(FxHashMap<Slot, Life>);

impl Lives {
    #[inline]
    pub(super) fn of(&self, rows: &Rows, slot: Slot) -> Life {
        let changed = (!self.0.is_empty()).then(|| self.changed(slot));
        changed.flatten().unwrap_or_else(|| Life {
            born: rows.address(slot).serial,
            died: ALIVE,
        })
    }

    #[inline(never)]
    fn changed(&self, slot: Slot) -> Option<Life> {
        self.0.get(&slot).copied()
    }

    pub(super) fn set(&mut self, slot: Slot, life: Life) {
        self.0.insert(slot, life);
    }

    /// From now on the row has never been gone.
    pub(super) fn reset(&mut self, slot: Slot) {
        self.0.remove(&slot);
    }
}

/// Which rows a search sees: those born before one time, that did not die by another.
#[derive(Clone, Copy)]
pub(super) struct Sight {
    pub(super) born_before: Time,
    pub(super) alive_after: Time,
}

impl Sight {
    /// All that live.
    pub(super) const PRESENT: Self = Self {
        born_before: Time::MAX,
        alive_after: ALIVE - 1,
    };

    /// All that lived when the update began at `epoch`.
    pub(super) fn past(epoch: Time) -> Self {
        Self {
            born_before: epoch,
            alive_after: 0,
        }
    }

    #[inline]
    pub(super) fn sees(self, life: Life) -> bool {
        life.born < self.born_before && life.died > self.alive_after
    }
}
