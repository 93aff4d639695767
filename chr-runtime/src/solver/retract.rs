//! Taking a constraint back.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Outcome, Solver};
use crate::engine::program::CallVisitor;
use crate::engine::{Machine, Program};
use crate::error::Error;
use crate::goal::Goal;
use crate::ids::{Address, TableId, Time};
use crate::store::{AnyTables, Arguments, Table};

/// Finds the rows of one table by all their arguments. It is made by the first retraction from
/// that table, and catches up with the new rows at each later one, so rules pay nothing for it.
#[derive(Clone, Default)]
pub(super) struct Directory {
    /// By key, or `None` for those with variables. Rows that are gone are dropped lazily.
    rows: FxHashMap<Option<u32>, SmallVec<[Address; 1]>>,
    size: usize,
    /// The size at which that is next done.
    tidy_at: usize,
    /// It has every row with this stamp or an earlier one, also those that a rollback brings back.
    complete_to: Time,
}

struct Retraction<'a, P: Program> {
    machine: &'a mut Machine<P>,
    directories: &'a mut Vec<Directory>,
    /// The serials of the copies that earlier goals of the same call have claimed.
    claimed: &'a FxHashSet<Time>,
}

fn key<A: Arguments + Clone, P: Program>(args: &A, machine: &Machine<P>) -> Option<u32> {
    let (mut key, mut is_ground) = (
        args.key(),
        !(A::may_nest() && machine.core.has_nested && has_nested(args)),
    );
    args.each_term(&mut |term| {
        is_ground &= term.is_ground();
        key = key.term(term, &machine.core.logic);
    });
    is_ground.then(|| key.short())
}

fn has_nested(args: &dyn Arguments) -> bool {
    let mut has_any = false;
    args.each_nested(&mut |_| has_any = true);
    has_any
}

impl Directory {
    fn catch_up<A: Arguments + Clone, P: Program>(
        &mut self,
        table: &Table<A>,
        machine: &Machine<P>,
    ) {
        let rows = &table.rows;
        let mut new: Vec<_> = rows
            .since(self.complete_to)
            .into_iter()
            .map(|slot| rows.address(slot))
            .collect();
        // Only a row that is older than the latest checkpoint is kept for a rollback.
        if machine.core.logic.trail.is_old(self.complete_to) {
            new.extend(machine.core.log.removed_since(rows.table, self.complete_to));
        }
        for row in new {
            self.rows
                .entry(key(table.at(row.slot), machine))
                .or_default()
                .push(row);
            self.size += 1;
        }
        if self.size > self.tidy_at {
            self.rows.retain(|_, alike| {
                alike.retain(|row| rows.exists(*row));
                alike.sort_unstable_by_key(|row| row.serial);
                alike.dedup();
                !alike.is_empty()
            });
            self.size = self.rows.values().map(SmallVec::len).sum();
            self.tidy_at = 2 * self.size + 64;
        }
    }
}

impl<P: Program> CallVisitor for Retraction<'_, P> {
    type Output = Option<Address>;

    fn visit<A: Arguments + Clone>(self, id: TableId, mut args: A) -> Option<Address> {
        let now = self.machine.core.logic.trail.tick();
        let (machine, logic) = (&*self.machine, &self.machine.core.logic);
        self.directories
            .resize_with(P::TABLES as usize, Directory::default);
        let (directory, table) = (
            &mut self.directories[id.index()],
            machine.tables.table(id).typed::<A>(),
        );
        directory.catch_up(table, machine);
        directory.complete_to = now;
        args.each_term_mut(&mut |term| *term = logic.resolve(term).into_owned());
        args.resolve_nested(logic);
        let is_it = |row: &&Address| {
            table.rows.contains(**row)
                && !self.claimed.contains(&row.serial)
                && table.at(row.slot).is_same(&args, logic)
        };
        let mut found = None;
        for key in [key(&args, machine), None] {
            if let Some(alike) = directory.rows.get_mut(&key) {
                // The newest copy goes, so those that are gone are at the end.
                while alike.last().is_some_and(|row| !table.rows.exists(*row)) {
                    alike.pop();
                }
                found = found.or_else(|| alike.iter().rfind(is_it).copied());
            }
        }
        found
    }
}

impl<P: Program> Solver<P> {
    /// Removes one stored copy of a constraint, and tells whether there was one. The derived
    /// constraints follow. What ordinary rules did with it stays done.
    ///
    /// Of several constraints it removes a copy of each that is stored, in one step, and tells
    /// whether all were. Any other goal is never stored.
    ///
    /// # Errors
    /// If a rule on a new derived constraint fails, or the solver gives up. The store is then as
    /// it was.
    pub fn retract(&mut self, constraint: impl Into<Goal<P>>) -> Result<bool, Error> {
        let (mut rows, mut claimed, mut has_all) = (Vec::new(), FxHashSet::default(), true);
        for goal in constraint.into().into_list() {
            let retraction = Retraction {
                machine: &mut self.machine,
                directories: &mut self.directories,
                claimed: &claimed,
            };
            let found = goal
                .into_call()
                .and_then(|call| P::dispatch(call, retraction));
            has_all &= found.is_some();
            claimed.extend(found.map(|row| row.serial));
            rows.extend(found);
        }
        self.attempt(Goal::retraction(rows), Outcome::Keep)?;
        Ok(has_all)
    }
}
