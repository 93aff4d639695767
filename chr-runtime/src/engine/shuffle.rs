//! Varies the orders that the semantics leaves open, for the order check.
//!
//! A search meets rows in the order of their table, so partners are varied by moving rows to its
//! end, as a binding does. All this hangs on the slow path of a traced solver.

use rustc_hash::FxHashSet;

use super::agenda::Agenda;
use super::{Core, Parts};
use crate::store::{AnyTable, TableId};
use crate::trace::{Constraint, Event};

/// How many of a table's first rows may move each time a constraint is added.
const MOVED_ROWS: usize = 8;

/// `SplitMix64`, which gives the same numbers on every platform.
#[derive(Clone)]
pub(crate) struct Random(u64);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub(crate) fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for end in (1..items.len()).rev() {
            let other = usize::try_from(self.next() % (end as u64 + 1));
            items.swap(end, other.unwrap_or(end));
        }
    }
}

#[derive(Clone)]
pub(crate) struct Shuffle {
    random: Random,
    varies_partners: bool,
    varies_wake_ups: bool,
    /// The constraints that a propagation rule may be in the middle of. If it keeps no history,
    /// it would fire again on a row that moved.
    searched: FxHashSet<&'static str>,
    /// Those of earlier goals, into which a failure can return.
    searched_before: FxHashSet<&'static str>,
}

impl Shuffle {
    pub(crate) fn new(seed: u64, varies_partners: bool, varies_wake_ups: bool) -> Self {
        Self {
            random: Random::new(seed),
            varies_partners,
            varies_wake_ups,
            searched: FxHashSet::default(),
            searched_before: FxHashSet::default(),
        }
    }

    pub(super) fn fired(&mut self, latest: Option<&Event>) {
        if let Some(Event::Fired { firing }) = latest
            && firing.removed().is_empty()
            && firing.kept().len() > 1
        {
            self.searched
                .extend(firing.kept().iter().map(Constraint::name));
        }
    }

    pub(super) fn rolled_back(&mut self) {
        self.searched.extend(&self.searched_before);
    }
}

impl Parts<'_> {
    #[cold]
    #[inline(never)]
    pub(super) fn shuffle_wake_ups(&mut self, agenda: &mut Agenda) {
        if let Some(mut shuffle) = self.core.shuffle.take_if(|it| it.varies_wake_ups) {
            let is_stored = |row| self.tables.contains(row);
            agenda.shuffle(&self.core.logic.vars, &is_stored, &mut shuffle.random);
            self.core.shuffle = Some(shuffle);
        }
    }

    /// A constraint is about to look for partners. If it `is_told`, no search is under way.
    pub(super) fn shuffle_partners(&mut self, is_told: bool) {
        let core = &mut *self.core;
        let Some(shuffle) = core.shuffle.as_mut().filter(|it| it.varies_partners) else {
            return;
        };
        if is_told {
            shuffle.searched_before.extend(shuffle.searched.drain());
        }
        for id in (0..self.tables.count()).map(TableId) {
            core.shuffle_rows(self.tables.table_mut(id));
        }
    }
}

impl Core {
    fn shuffle_rows(&mut self, table: &mut dyn AnyTable) {
        let is_free =
            |it: &&mut Box<Shuffle>| !table.is_read_by_age() && !it.searched.contains(table.name());
        let Some(shuffle) = self.shuffle.as_mut().filter(is_free) else {
            return;
        };
        let rows = table.rows();
        let first = rows.linked().take(MOVED_ROWS);
        let mut first: Vec<_> = first.map(|slot| rows.address(slot)).collect();
        shuffle.random.shuffle(&mut first);
        // The one that stays comes first from now on.
        for &row in first.iter().skip(1) {
            self.history
                .note_move(row, table.rows(), &mut self.logic.trail);
            table.move_to_end(row, &mut self.logic, &mut self.log);
        }
    }
}
