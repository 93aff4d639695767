//! The three phases that bring one stratum up to date.

use std::collections::{BTreeSet, VecDeque};

use super::super::program::CallVisitor;
use super::super::{Flow, Machine, Program, Stop};
use super::view::{Sight, View, ViewCore};
use super::{Deriver, Join, RowId, Stratum, Update};
use crate::ids::{Slot, TableId, Time};
use crate::logic::Logic;
use crate::store::supports::{ALIVE, Supports};
use crate::store::{AnyTables, Arguments, Role, Table};

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Withdraw,
    Add,
}

/// The work on one stratum.
struct Pass<'a, 'b, P: Program> {
    update: &'a mut Update<'b, P>,
    stratum: &'a Stratum<P>,
    /// The rows that have died, or come, and whose instances are yet to be found.
    queue: VecDeque<RowId>,
    /// By rule: the tuples of before the update whose `absent` or aggregate reads a changed row.
    touched: Vec<BTreeSet<Box<[Slot]>>>,
    no_bindings: Logic,
    tuples: Vec<Slot>,
    derived: Vec<P::Call>,
    /// For each of `derived`, where its tuple starts.
    origins: Vec<usize>,
}

/// The highest rank among the premises of an instance that are in the stratum.
pub(super) fn rank_of<P: Program>(
    stratum: &Stratum<P>,
    rule: &Deriver<P>,
    tuple: &[Slot],
    supports: &Supports,
) -> Time {
    let own = rule
        .heads
        .iter()
        .zip(tuple)
        .filter(|((table, _), _)| stratum.tables.contains(table));
    own.map(|((table, _), slot)| supports.get(*table, *slot).rank)
        .max()
        .unwrap_or(0)
}

/// The serials of the premises of an instance, as users know them.
pub(super) fn premises<P: Program>(
    machine: &Machine<P>,
    rule: &Deriver<P>,
    tuple: &[Slot],
) -> Vec<Time> {
    let serial = |((id, _), slot): (&(TableId, _), &Slot)| {
        let table = machine.tables.table(*id);
        match table.role() {
            Role::Mirror => machine.core.supports.get(*id, *slot).rank,
            _ => table.rows().address(*slot).serial,
        }
    };
    rule.heads.iter().zip(tuple).map(serial).collect()
}

/// The row of a derived table that has these arguments, dead or alive.
#[inline]
pub(super) fn find<A: Arguments + Clone>(
    table: &Table<A>,
    args: &A,
    logic: &Logic,
) -> Option<Slot> {
    let mut alike = table.rows.with_own_key(args.key());
    alike.find(|slot| table.at(*slot).is_same(args, logic))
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
            origins: Vec::new(),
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
                    let support = self.update.machine.core.supports.get(*table, *slot);
                    support.born < self.update.epoch && support.died == ALIVE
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
                let support = self.update.support((table, slot));
                if support.died != ALIVE {
                    self.update.changes[table.index()].removed.push(slot);
                } else if is_from_scratch {
                    self.update.changes[table.index()].added.push(slot);
                } else {
                    support.born = row.serial;
                }
            }
        }
        Ok(())
    }

    /// Changes the instances that each queued row is in. One with several such rows is found once:
    /// with the first to die, or the last to come.
    fn spread(&mut self, change: Change) -> Flow {
        while let Some((table, slot)) = self.queue.pop_front() {
            let support = self.update.machine.core.supports.get(table, slot);
            // A row of the stratum that has just come outranks all that it sees.
            let is_highest = change == Change::Add && self.stratum.tables.contains(&table);
            let rank = is_highest.then_some(support.rank);
            let sight = match change {
                Change::Withdraw => Sight {
                    alive_after: support.died,
                    ..Sight::past(self.update.epoch)
                },
                Change::Add => Sight {
                    born_before: support.born,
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
                    self.apply(rule, &tuples, change, rank)?;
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
        for _ in 0..tuples.len() / width {
            self.update.machine.step(cause)?;
        }
        let (mut origins, mut start) = (std::mem::take(&mut self.origins), 0);
        let mut view = self.view(sight);
        while let Some(tuple) = tuples.get(start..start + width) {
            let flow = view.core.meter.poll(rule.rule);
            if let Err(stop) = flow.and_then(|()| (rule.evaluate)(&mut view, tuple)) {
                self.update.machine.core.report_abort(cause);
                return Err(stop);
            }
            while origins.len() < view.derived.len() {
                origins.push(start);
            }
            start += width;
        }
        let mut derived = std::mem::take(&mut self.derived);
        for (call, start) in derived.drain(..).zip(origins.drain(..)) {
            let tuple = &tuples[start..start + width];
            P::dispatch(
                call,
                Instance {
                    pass: self,
                    rule,
                    tuple,
                    rank,
                    change,
                },
            )?;
        }
        (self.derived, self.origins) = (derived, origins);
        Ok(())
    }

    /// All instances that it has left rest on rows that live, and so are now founded.
    fn revive(&mut self, row: RowId) {
        let now = self.update.machine.core.logic.trail.tick();
        let support = self.update.support(row);
        (support.born, support.rank, support.died) = (now, now, ALIVE);
        support.founded = support.instances;
        self.queue.push_back(row);
    }
}

/// Changes the counts of what one instance derives.
struct Instance<'a, 'b, 'c, P: Program> {
    pass: &'a mut Pass<'b, 'c, P>,
    rule: &'a Deriver<P>,
    tuple: &'a [Slot],
    /// See [`rank_of`], if that is known.
    rank: Option<Time>,
    change: Change,
}

impl<P: Program> CallVisitor for Instance<'_, '_, '_, P> {
    type Output = Flow;

    #[inline]
    fn visit<A: Arguments + Clone>(mut self, table: TableId, args: A) -> Flow {
        // A rule that derives for several strata is run in each.
        if !self.pass.stratum.tables.contains(&table) {
            return Ok(());
        }
        let rows = self.pass.update.machine.tables.table(table).typed();
        let row = match (find(rows, &args, &self.pass.no_bindings), self.change) {
            (Some(slot), _) => (table, slot),
            (None, Change::Add) => (table, self.insert(table, args)?),
            // Only a guard that is not pure can lead here.
            (None, Change::Withdraw) => return Ok(()),
        };
        let supports = &self.pass.update.machine.core.supports;
        let rank = (self.rank)
            .unwrap_or_else(|| rank_of(self.pass.stratum, self.rule, self.tuple, supports));
        let support = self.pass.update.support(row);
        let (founded, is_alive) = (u64::from(rank < support.rank), support.died == ALIVE);
        if self.change == Change::Add {
            (support.instances, support.founded) =
                (support.instances + 1, support.founded + founded);
            if !is_alive {
                self.pass.revive(row);
            }
        } else {
            support.instances = support.instances.saturating_sub(1);
            support.founded = support.founded.saturating_sub(founded);
            if is_alive && support.founded == 0 {
                self.pass.update.kill(row);
                self.pass.queue.push_back(row);
            }
        }
        Ok(())
    }
}

impl<P: Program> Instance<'_, '_, '_, P> {
    /// Adds a row, as yet dead.
    #[inline(never)]
    fn insert<A: Arguments + Clone>(&mut self, id: TableId, args: A) -> Result<Slot, Stop> {
        let (update, key) = (&mut *self.pass.update, args.key());
        let mut cause = update.cause(self.rule.rule);
        if update.machine.core.tracer.is_some() {
            cause = update.machine.core.trace_firing(
                self.rule.rule,
                &premises(update.machine, self.rule, self.tuple),
                &[],
            );
        }
        let mut active = update.machine.add(id, cause, args);
        let table = update.machine.tables.table_mut(id).typed_mut();
        let (args, traced_as) = (active.give_args(), active.address.serial);
        let (row, _) = update.machine.core.insert(table, args, cause, traced_as)?;
        table
            .rows
            .index(table.rows.own_index(), row.slot, Some(key));
        update.machine.core.supports.create(row);
        update.changes[id.index()].added.push(row.slot);
        update.new.push(row);
        Ok(row.slot)
    }
}
