//! The three phases that bring one stratum up to date.

use std::collections::{BTreeSet, VecDeque};

use super::super::{AnyMachine, Flow, Machine, Program};
use super::counting::{Batch, Instance};
use super::view::{Derived, Sight, View, ViewCore};
use super::{Deriver, Join, RowId, Stratum, Update};
use crate::ids::{Slot, Time};
use crate::logic::Logic;
use crate::store::supports::ALIVE;

/// How many tuples are evaluated before their results are counted, and the limits see them.
const BATCH: usize = 64;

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
    tuples: Vec<Slot>,
    derived: Vec<Derived<P>>,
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
            tuples: Vec::new(),
            derived: Vec::new(),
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
                supports: &core.supports,
                sight,
            },
            tuples: &mut self.tuples,
            derived: &mut self.derived,
            position: 0,
        }
    }

    fn join(&mut self, join: Join<P>, slot: Slot, sight: Sight) -> Flow {
        self.tuples.clear();
        join(&mut self.view(sight), slot)
    }

    /// Follows the rows that the strata below have added or removed. Each is followed to its end
    /// before the next, which keeps the work on rows that are in the cache.
    fn follow_below(&mut self, change: Change) -> Flow {
        self.spread(change)?;
        let heads = self.stratum.rules.iter().flat_map(|rule| rule.heads);
        let mut tables: Vec<_> = heads
            .map(|(table, _)| *table)
            .filter(|table| !self.stratum.tables.contains(table))
            .collect();
        tables.sort_unstable_by_key(|table| table.0);
        tables.dedup();
        for table in tables {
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
                    self.join(join, slot, past)?;
                    self.touched[at].extend(self.tuples.chunks(rule.heads.len()).map(Box::from));
                }
            }
        }
        for (rule, touched) in self.stratum.rules.iter().zip(self.touched.clone()) {
            touched
                .iter()
                .try_for_each(|tuple| self.apply(rule, tuple, Change::Withdraw, None))?;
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
        for (rule, touched) in self
            .stratum
            .rules
            .iter()
            .zip(std::mem::take(&mut self.touched))
        {
            for tuple in touched {
                // Any other has died, or comes up with the row that has come back.
                let is_as_it_was = rule.heads.iter().zip(&tuple).all(|((table, _), slot)| {
                    let life = self.update.machine.core.supports.life(*table, *slot);
                    life.born < self.update.epoch && life.died == ALIVE
                });
                if is_as_it_was {
                    self.apply(rule, &tuple, Change::Add, None)?;
                }
            }
        }
        self.follow_below(Change::Add)?;
        // To the strata above, a row that has come back was never gone.
        for &table in self.stratum.tables {
            for slot in std::mem::take(&mut self.update.changes[table.index()].removed) {
                let (row, is_from_scratch) = (
                    self.update.address(table, slot),
                    self.update.is_from_scratch,
                );
                let (life, _) = self.update.change((table, slot));
                if life.died != ALIVE {
                    self.update.changes[table.index()].removed.push(slot);
                } else if is_from_scratch {
                    self.update.changes[table.index()].added.push(slot);
                } else {
                    life.born = row.serial;
                }
            }
        }
        Ok(())
    }

    /// Changes the instances that each queued row is in. One with several such rows is found once:
    /// with the first to die, or the last to come.
    fn spread(&mut self, change: Change) -> Flow {
        while let Some((table, slot)) = self.queue.pop_front() {
            let supports = &self.update.machine.core.supports;
            let life = supports.life(table, slot);
            // A row of the stratum that has just come outranks all that it sees.
            let is_highest = change == Change::Add && self.stratum.tables.contains(&table);
            let rank = is_highest.then(|| supports.get(table, slot).rank);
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
            for (at, rule) in self.stratum.rules.iter().enumerate() {
                for (_, join) in rule.heads.iter().filter(|(own, _)| *own == table) {
                    self.join(*join, slot, sight)?;
                    if self.tuples.is_empty() {
                        continue;
                    }
                    let mut tuples = std::mem::take(&mut self.tuples);
                    if let Some(done) = self.touched.get(at).filter(|done| !done.is_empty()) {
                        let all = tuples.chunks(rule.heads.len());
                        tuples = all
                            .filter(|one| !done.contains(*one))
                            .flatten()
                            .copied()
                            .collect();
                    }
                    for batch in tuples.chunks(BATCH * rule.heads.len()) {
                        self.apply(rule, batch, change, rank)?;
                    }
                    self.tuples = tuples;
                }
            }
        }
        Ok(())
    }

    /// Changes the counts of what `rule` derives from each of `tuples`. All are evaluated first, so
    /// that the look-ups of the results can overlap.
    fn apply(
        &mut self,
        rule: &Deriver<P>,
        tuples: &[Slot],
        change: Change,
        rank: Option<Time>,
    ) -> Flow {
        let (cause, width) = (self.update.cause(rule.rule), rule.heads.len());
        let sight = if change == Change::Add {
            Sight::PRESENT
        } else {
            Sight::past(self.update.epoch)
        };
        self.update
            .machine
            .parts()
            .steps(cause, tuples.len() / width)?;
        if let Err(stop) = (rule.evaluate)(&mut self.view(sight), tuples) {
            self.update.machine.core.report_abort(cause);
            return Err(stop);
        }
        let mut derived = std::mem::take(&mut self.derived);
        let mut batch = Batch {
            pass: self,
            rule,
            tuples,
            rank,
            change,
        };
        for (position, call) in derived.drain(..) {
            P::dispatch(
                call,
                Instance {
                    batch: &mut batch,
                    position,
                },
            )?;
        }
        self.derived = derived;
        Ok(())
    }

    /// All instances that it has left rest on rows that live, and so are now founded.
    pub(super) fn revive(&mut self, row: RowId) {
        let now = self.update.machine.core.logic.trail.tick();
        let (life, support) = self.update.change(row);
        (life.born, life.died) = (now, ALIVE);
        (support.rank, support.founded) = (now, support.instances);
        self.queue.push_back(row);
    }

    pub(super) fn kill(&mut self, row: RowId) {
        self.update.kill(row);
        self.queue.push_back(row);
    }
}
