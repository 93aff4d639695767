//! What is kept beside the rows that deriving rules read and write.

use super::{grown, Address, Log, Slot, TableId, Undo};
use crate::ids::Time;
use crate::logic::trail::Trail;

/// The time of death of a row that lives.
pub(crate) const ALIVE: Time = Time::MAX;

/// When a derived row, or the mirror of an ordinary one, is there.
#[derive(Clone, Copy, Default)]
pub(crate) struct Life {
    /// When it came, as the strata above see it. For a mirror and at rest, it is the row's serial.
    pub(crate) born: Time,
    /// When it went. It stays in its table until the update is over.
    pub(crate) died: Time,
    /// When it was made, or last written to the log.
    pub(super) logged_at: Time,
}

/// Why it is there. Most instances touch nothing else, so it is kept apart.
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
    /// Both by table and slot.
    lives: Vec<Vec<Life>>,
    rows: Vec<Vec<Support>>,
    pub(crate) progress: Progress,
    /// How often the context has been lent out to be changed. No rollback undoes that.
    pub(crate) context: u64,
}

impl Supports {
    #[inline]
    pub(crate) fn get(&self, table: TableId, slot: Slot) -> &Support {
        &self.rows[table.index()][slot.index()]
    }

    #[inline]
    pub(crate) fn life(&self, table: TableId, slot: Slot) -> &Life {
        &self.lives[table.index()][slot.index()]
    }

    /// Enters a new row, as yet dead.
    #[inline]
    pub(crate) fn create(&mut self, row: Address) -> (&mut Life, &mut Support) {
        let (table, slot) = (row.table.index(), row.slot.index());
        let life = grown(grown(&mut self.lives, table), slot);
        let support = grown(grown(&mut self.rows, table), slot);
        (*life, *support) = Default::default();
        life.logged_at = row.serial;
        (life, support)
    }

    /// Both, to change.
    #[inline]
    pub(crate) fn change(
        &mut self,
        (table, slot): (TableId, Slot),
        trail: &mut Trail,
        log: &mut Log,
    ) -> (&mut Life, &mut Support) {
        let life = &mut self.lives[table.index()][slot.index()];
        let support = &mut self.rows[table.index()][slot.index()];
        if trail.is_old(life.logged_at) {
            log.push(Undo::Supported(table, slot, Box::new((*life, *support))));
            life.logged_at = trail.tick();
        }
        (life, support)
    }

    /// The support of a derived row alone. It has been logged if it got its rank since the mark.
    #[inline]
    pub(crate) fn count(
        &mut self,
        row @ (table, slot): (TableId, Slot),
        trail: &mut Trail,
        log: &mut Log,
    ) -> &mut Support {
        if trail.is_old(self.get(table, slot).rank) {
            return self.change(row, trail, log).1;
        }
        &mut self.rows[table.index()][slot.index()]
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
                self.lives[table.index()][slot.index()] = before.0;
                self.rows[table.index()][slot.index()] = before.1;
            }
            Undo::Updated(progress) => self.progress = *progress,
            _ => drop(self.progress.changed.pop()),
        }
    }

    pub(crate) fn memory(&self) -> usize {
        self.rows.iter().map(Vec::capacity).sum::<usize>() * size_of::<(Life, Support)>()
    }
}
