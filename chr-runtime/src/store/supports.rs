//! What is kept beside the rows that deriving rules read and write.

use super::{Address, Log, Slot, TableId, Undo, grown};
use crate::ids::Time;
use crate::logic::trail::{Boundary, Trail};

/// Why a derived row, or the mirror of an ordinary one, is there.
#[derive(Clone, Copy, Default)]
pub(crate) struct Support {
    /// When it was last derived anew. For a mirror, the serial of the row that it mirrors.
    pub(crate) rank: Time,
    /// How many instances of rules derive it.
    pub(crate) instances: u64,
    /// How many of those have only premises of a lower rank, and so cannot rest on the row itself.
    /// A derived row lives while there are any.
    pub(crate) founded: u64,
}

impl Support {
    /// Counts an instance of that rank, unless the row is dead or the change may have to be logged.
    /// One that has got its rank since the mark is new, or has been logged.
    #[inline]
    pub(crate) fn add_quietly(&mut self, rank: Time, mark: Boundary) -> bool {
        let is_quiet = self.founded > 0 && self.rank >= mark.time;
        if is_quiet {
            self.instances += 1;
            self.founded += u64::from(rank < self.rank);
        }
        is_quiet
    }
}

/// How far the derived constraints are up to date.
#[derive(Clone, Default)]
pub(crate) struct Progress {
    /// The rows with a later stamp have no mirror yet.
    pub(crate) at: Time,
    /// The version of the context that they were derived from.
    pub(crate) context: u64,
    /// The rows with a mirror that have since been removed, or changed by a binding.
    pub(crate) changed: Vec<Address>,
}

#[derive(Clone, Default)]
pub struct Supports {
    /// By table and slot.
    rows: Vec<Vec<Support>>,
    /// When each was last written to the log. That of an earlier row in the slot is before the serial.
    logged_at: Vec<Vec<Time>>,
    pub(crate) progress: Progress,
    /// How often the context has been lent out to be changed. No rollback undoes that.
    pub(crate) context: u64,
}

impl Supports {
    #[inline]
    pub(crate) fn get(&self, table: TableId, slot: Slot) -> &Support {
        &self.rows[table.index()][slot.index()]
    }

    /// Enters a new row, with so many instances.
    #[inline]
    pub(crate) fn create(&mut self, row: Address, rank: Time, instances: u64) {
        *grown(grown(&mut self.rows, row.table.index()), row.slot.index()) = Support {
            rank,
            instances,
            founded: instances,
        };
    }

    /// The support of a row, to change.
    #[inline]
    pub(crate) fn change(
        &mut self,
        Address {
            table,
            slot,
            serial,
        }: Address,
        trail: &mut Trail,
        log: &mut Log,
    ) -> &mut Support {
        let support = &mut self.rows[table.index()][slot.index()];
        if trail.is_old(serial) {
            let logged_at = grown(grown(&mut self.logged_at, table.index()), slot.index());
            if trail.is_old(*logged_at) {
                let before = std::mem::replace(logged_at, trail.tick()).max(serial);
                log.push(Undo::Supported(table, slot, Box::new((*support, before))));
            }
        }
        support
    }

    #[inline]
    pub(crate) fn of_table(&mut self, table: TableId) -> &mut [Support] {
        grown(&mut self.rows, table.index()).as_mut_slice()
    }

    /// Notes that a row which deriving rules read is removed or changed.
    #[inline(never)]
    pub(crate) fn note(&mut self, row: Address, log: &mut Log) {
        if row.serial < self.progress.at {
            self.progress.changed.push(row);
            log.push(Undo::Noted);
        }
    }

    /// Begins an update at the time `now`, and returns how far the one before had come.
    pub(crate) fn advance(&mut self, now: Time, log: &mut Log) -> Progress {
        let progress = Progress {
            at: now,
            context: self.context,
            changed: Vec::new(),
        };
        let before = std::mem::replace(&mut self.progress, progress);
        log.push(Undo::Updated(Box::new(before.clone())));
        before
    }

    pub(crate) fn undo(&mut self, entry: Undo) {
        match entry {
            Undo::Supported(table, slot, before) => {
                self.rows[table.index()][slot.index()] = before.0;
                self.logged_at[table.index()][slot.index()] = before.1;
            }
            Undo::Updated(progress) => self.progress = *progress,
            _ => drop(self.progress.changed.pop()),
        }
    }

    pub(crate) fn memory(&self) -> usize {
        self.rows.iter().map(Vec::capacity).sum::<usize>() * size_of::<(Support, Time)>()
    }
}
