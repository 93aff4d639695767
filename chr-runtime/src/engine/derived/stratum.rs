//! The three phases that bring one stratum up to date.

use std::collections::{BTreeSet, VecDeque};
use std::mem::take;

use super::super::{AnyMachine, Flow, Machine, Program};
use super::counting::{Batch, Lookups, rank_of};
use super::lives::{ALIVE, Life, Sight};
use super::view::{Conclusion, View, ViewCore};
use super::{Deriver, Join, RowId, Stratum, Update};
use crate::ids::{Slot, TableId, Time};
use crate::logic::Logic;

/// How many tuples are evaluated before their results are counted, and the limits see them.
const BATCH: usize = 256;
/// How many rows are joined before their tuples are evaluated. Most have too few for a batch.
const WAVE: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    Withdraw,
    Add,
}

/// The work on one stratum.
pub(super) struct Pass<'a, 'b, P: Program> {
    pub(super) update: &'a mut Update<'b, P>,
    pub(super) stratum: &'a Stratum<P>,
    /// The rows that have died, or come, and whose instances are yet to be found.
    pub(super) queue: VecDeque<RowId>,
    /// By rule: the tuples of before the update whose `absent` or aggregate reads a changed row.
    touched: Vec<BTreeSet<Box<[Slot]>>>,
    pub(super) no_bindings: Logic,
    wave: Vec<RowId>,
    /// What the joins have found, and the rank of each tuple if that is known.
    tuples: Vec<Slot>,
    ranks: Vec<Time>,
    derived: Vec<Conclusion<P>>,
    pub(super) lookups: Lookups,
}

impl<P: Program> Update<'_, P> {
    pub(super) fn stratum(&mut self, stratum: &Stratum<P>) -> Flow {
        let read = stratum
            .rules
            .iter()
            .flat_map(|rule| rule.heads.iter().chain(rule.queries));
        let mut changes = read.map(|(table, _)| &self.changes[table.index()]);
        if changes.all(|one| one.added.is_empty() && one.removed.is_empty()) {
            return Ok(());
        }
        let mut pass = Pass {
            update: self,
            stratum,
            queue: VecDeque::new(),
            touched: vec![BTreeSet::new(); stratum.rules.len()],
            no_bindings: Logic::default(),
            wave: Vec::new(),
            tuples: Vec::new(),
            ranks: Vec::new(),
            derived: Vec::new(),
            lookups: Lookups::default(),
        };
        if !pass.update.is_from_scratch {
            pass.withdraw()?;
        }
        pass.add()
    }
}

impl<P: Program> Pass<'_, '_, P> {
    fn view(&mut self, sight: Sight) -> View<'_, P> {
        let Machine {
            tables,
            core,
            context,
        } = &mut *self.update.machine;
        View {
            tables,
            context,
            core: ViewCore {
                logic: &self.no_bindings,
                meter: &mut core.meter,
                changes: &self.update.changes,
                sight,
            },
            tuples: &mut self.tuples,
            derived: &mut self.derived,
            position: 0,
        }
    }

    /// Follows the rows that the strata below have added or removed. Each is followed to its end
    /// before the next, which keeps the work on rows that are in the cache.
    fn follow_below(&mut self, change: Change) -> Flow {
        self.spread(change)?;
        for table in (0..P::TABLES).map(TableId) {
            let mut heads = self.stratum.rules.iter().flat_map(|rule| rule.heads);
            if !heads.any(|head| head.0 == table) || self.stratum.tables.contains(&table) {
                continue;
            }
            let changes = &self.update.changes[table.index()];
            let slots = if change == Change::Add {
                &changes.added
            } else {
                &changes.removed
            };
            for slot in slots.clone() {
                self.queue.push_back((table, slot));
                self.spread(change)?;
            }
        }
        Ok(())
    }

    fn withdraw(&mut self) -> Flow {
        let past = Sight::past(self.update.epoch);
        for (at, rule) in self.stratum.rules.iter().enumerate() {
            for &(table, join) in rule.queries {
                let changes = &self.update.changes[table.index()];
                for slot in [&changes.added[..], &changes.removed].concat() {
                    join(&mut self.view(past), slot)?;
                    self.touched[at].extend(self.tuples.chunks(rule.heads.len()).map(Box::from));
                    self.tuples.clear();
                }
            }
        }
        for (at, rule) in self.stratum.rules.iter().enumerate() {
            self.tuples.extend(self.touched[at].iter().flatten());
            self.apply(rule, Change::Withdraw)?;
        }
        self.follow_below(Change::Withdraw)
    }

    fn add(&mut self) -> Flow {
        for &table in self.stratum.tables {
            for slot in self.update.changes[table.index()].removed.clone() {
                if self.update.machine.core.supports.get(table, slot).instances > 0 {
                    self.revive((table, slot));
                }
            }
        }
        for (rule, touched) in self.stratum.rules.iter().zip(take(&mut self.touched)) {
            for tuple in touched {
                // Any other has died, or comes up with the row that has come back.
                let is_as_it_was = rule.heads.iter().zip(&tuple).all(|((table, _), slot)| {
                    let life = self.update.life((*table, *slot));
                    life.born < self.update.epoch && life.died == ALIVE
                });
                if is_as_it_was {
                    self.tuples.extend(tuple);
                }
            }
            self.apply(rule, Change::Add)?;
        }
        self.follow_below(Change::Add)?;
        // To the strata above, a row that has come back was never gone.
        for &table in self.stratum.tables {
            for slot in take(&mut self.update.changes[table.index()].removed) {
                let is_dead = self.update.life((table, slot)).died != ALIVE;
                let changes = &mut self.update.changes[table.index()];
                if is_dead {
                    changes.removed.push(slot);
                } else if self.update.is_from_scratch {
                    changes.added.push(slot);
                } else {
                    changes.lives.reset(slot);
                }
            }
        }
        Ok(())
    }

    /// Changes the instances that each queued row is in. One with several such rows is found once:
    /// with the first to die, or the last to come.
    fn spread(&mut self, change: Change) -> Flow {
        while !self.queue.is_empty() {
            let mut wave = take(&mut self.wave);
            wave.extend(self.queue.drain(..self.queue.len().min(WAVE)));
            for (at, rule) in self.stratum.rules.iter().enumerate() {
                for &(table, join) in rule.heads {
                    if wave.iter().any(|row| row.0 == table) {
                        self.follow(&wave, (at, table, join), change)?;
                    }
                }
            }
            wave.clear();
            self.wave = wave;
        }
        Ok(())
    }

    /// The same for the rows of `wave` as one head of the rule at `position`.
    fn follow(
        &mut self,
        wave: &[RowId],
        (position, table, join): (usize, TableId, Join<P>),
        change: Change,
    ) -> Flow {
        let rule = &self.stratum.rules[position];
        // A row of the stratum that has just come outranks all that it sees.
        let is_highest = change == Change::Add && self.stratum.tables.contains(&table);
        for &row @ (_, slot) in wave.iter().filter(|row| row.0 == table) {
            let life = self.update.life(row);
            let sight = match change {
                Change::Withdraw => Sight {
                    alive_after: life.died,
                    ..Sight::past(self.update.epoch)
                },
                Change::Add => Sight {
                    born_before: life.born,
                    ..Sight::PRESENT
                },
            };
            join(&mut self.view(sight), slot)?;
            if is_highest {
                let rank = self.update.machine.core.supports.get(table, slot).rank;
                self.ranks
                    .resize(self.tuples.len() / rule.heads.len(), rank);
            }
            if self.tuples.len() > WAVE * BATCH {
                self.apply_untouched(position, change)?;
            }
        }
        self.apply_untouched(position, change)
    }

    /// [`Self::apply`] for the rule at `position`, but for the tuples that have been withdrawn.
    fn apply_untouched(&mut self, position: usize, change: Change) -> Flow {
        let rule = &self.stratum.rules[position];
        if let Some(done) = self.touched.get(position).filter(|done| !done.is_empty()) {
            let all = self.tuples.chunks(rule.heads.len());
            self.tuples = all
                .filter(|one| !done.contains(*one))
                .flatten()
                .copied()
                .collect();
        }
        self.apply(rule, change)
    }

    /// Changes the counts of what `rule` derives from the tuples that have been found.
    fn apply(&mut self, rule: &Deriver<P>, change: Change) -> Flow {
        if self.tuples.is_empty() {
            return Ok(());
        }
        let (mut tuples, mut ranks) = (take(&mut self.tuples), take(&mut self.ranks));
        let (cause, width) = (self.update.cause(rule.rule), rule.heads.len());
        if ranks.is_empty() {
            let supports = &self.update.machine.core.supports;
            let rank = |tuple| rank_of(self.stratum, rule, tuple, supports);
            ranks.extend(tuples.chunks(width).map(rank));
        }
        let sight = match change {
            Change::Withdraw => Sight::past(self.update.epoch),
            Change::Add => Sight::PRESENT,
        };
        for (tuples, ranks) in tuples.chunks(BATCH * width).zip(ranks.chunks(BATCH)) {
            self.update.machine.parts().steps(cause, ranks.len())?;
            if let Err(stop) = (rule.evaluate)(&mut self.view(sight), tuples) {
                self.update.machine.core.report_abort(cause);
                return Err(stop);
            }
            let mut derived = take(&mut self.derived);
            let mut batch = Batch {
                pass: self,
                rule,
                tuples,
                ranks,
                change,
            };
            for counter in rule.results {
                counter.0(&mut batch, &derived)?;
            }
            derived.clear();
            self.derived = derived;
        }
        tuples.clear();
        ranks.clear();
        (self.tuples, self.ranks) = (tuples, ranks);
        Ok(())
    }

    /// All instances that it has left rest on rows that live, and so are now founded.
    pub(super) fn revive(&mut self, row: RowId) {
        let now = self.update.machine.core.logic.trail.tick();
        let life = Life {
            born: now,
            died: ALIVE,
        };
        self.update.changes[row.0.index()].lives.set(row.1, life);
        let support = self.update.support(row);
        (support.rank, support.founded) = (now, support.instances);
        self.queue.push_back(row);
    }

    pub(super) fn kill(&mut self, row: RowId) {
        self.update.kill(row);
        self.queue.push_back(row);
    }
}
