//! Derived constraints: what the deriving rules give on the store as it is now.
//!
//! They are brought up to date one stratum at a time, by counting. Each derived row knows how many
//! instances of rules derive it, and how many of those are *founded*: all their premises in its own
//! stratum are older than it, so they cannot rest on it. An update has three phases.
//!
//! 1. Each instance that has lost a premise, or whose `absent` or aggregate reads a changed row, is
//!    withdrawn. A row that is left with no founded instance dies, which withdraws more.
//! 2. A dead row that still has an instance comes back, as the youngest.
//! 3. Each instance with a new premise, or that was withdrawn for what it reads, is added.
//!
//! So no rule is ever run backwards, and rows that support only each other go. Dead rows stay in
//! their tables to the end, and each search says which rows it sees: those of before the update,
//! or those of after. For the same reason the rules read ordinary constraints through *mirrors*.

mod counting;
mod lives;
mod mirror;
mod reasons;
mod stratum;
mod view;

pub use counting::Counter;
pub use view::View;

use super::{Cause, Control, Flow, Machine, Program, RuleId, Stop};
use crate::ids::{Address, Slot, TableId, Time};
use crate::store::{AnyTables, Role};
use lives::{ALIVE, Life, Lives};

/// The deriving rules of a program.
pub struct Derivation<P: Program> {
    /// Each source table, with the id of its mirror's constraint and its mirror.
    pub mirrors: &'static [(TableId, u64, TableId)],
    /// The derived tables that are heads of ordinary rules.
    pub active: &'static [TableId],
    /// Lowest first.
    pub strata: &'static [Stratum<P>],
}

/// Derived constraints that depend on each other, and the rules that add any of them.
pub struct Stratum<P: Program> {
    /// Their tables.
    pub tables: &'static [TableId],
    /// The rules.
    pub rules: &'static [Deriver<P>],
}

/// Finds the tuples of heads that a row has a part in.
pub type Join<P> = fn(&mut View<P>, Slot) -> Flow;

/// One deriving rule.
pub struct Deriver<P: Program> {
    /// Its position in the program.
    pub rule: RuleId,
    /// The table of each head, and the join that starts there.
    pub heads: &'static [(TableId, Join<P>)],
    /// The same for each `absent` and aggregate.
    pub queries: &'static [(TableId, Join<P>)],
    /// Runs the guard and the body on tuples, given one after the other.
    pub evaluate: fn(&mut View<P>, &[Slot]) -> Flow,
    /// One for each constraint of the stratum that it derives.
    pub results: &'static [Counter<P>],
}

/// A row, for as long as an update lasts.
type RowId = (TableId, Slot);

/// The rows of one table that an update has added and removed.
#[derive(Clone, Default)]
struct Changes {
    added: Vec<Slot>,
    removed: Vec<Slot>,
    lives: Lives,
}

/// One update.
struct Update<'a, P: Program> {
    machine: &'a mut Machine<P>,
    /// When it began. The rows of before it were born earlier.
    epoch: Time,
    /// By table.
    changes: Vec<Changes>,
    /// The new derived rows that an ordinary rule may match, in the order they came.
    new: Vec<Address>,
    /// Whether nothing is taken to follow from the earlier rows.
    is_from_scratch: bool,
}

impl<P: Program> Machine<P> {
    /// Brings the derived constraints up to date, makes each new one active in turn, and so on until
    /// nothing changes.
    pub(crate) fn settle(&mut self, control: &mut Control) -> Flow {
        let Some(derivation) = P::DERIVATION else {
            return Ok(());
        };
        loop {
            let supports = &self.core.supports;
            let is_from_scratch = supports.context != supports.progress.context;
            let new = self.update(derivation, is_from_scratch)?;
            if new.is_empty() {
                return Ok(());
            }
            let activate =
                |machine: &mut Self, control: &mut Control, row, ()| P::wake(machine, control, row);
            let new: std::rc::Rc<[Address]> = new.into();
            match self.for_each(
                control,
                None,
                (0..new.len()).map(move |at| new[at]),
                (),
                activate,
            ) {
                Err(Stop::Suspend) => return control.suspend(Self::settle),
                flow => flow?,
            }
        }
    }

    /// Makes the mirrors and the counts anew for the rows that there are, and returns the derived rows
    /// that were missing. It fires no ordinary rule.
    #[cfg(feature = "serde")]
    pub(super) fn rederive(&mut self, derivation: &Derivation<P>) -> Result<Vec<Address>, Stop> {
        self.core.start()?;
        for id in (0..P::TABLES).map(TableId) {
            let table = self.tables.table(id);
            if table.role() == Role::Derived {
                for row in table.rows().existing() {
                    self.core.supports.create(row, 0, 0);
                }
            }
        }
        self.update(derivation, true)
    }

    fn update(
        &mut self,
        derivation: &Derivation<P>,
        is_from_scratch: bool,
    ) -> Result<Vec<Address>, Stop> {
        let progress = &self.core.supports.progress;
        let has_grown = |(source, ..): &(TableId, _, _)| {
            self.tables.table(*source).rows().latest_stamp() > progress.at
        };
        if !is_from_scratch
            && progress.changed.is_empty()
            && !derivation.mirrors.iter().any(has_grown)
        {
            return Ok(Vec::new());
        }
        let mut update = Update {
            epoch: self.core.logic.trail.tick(),
            machine: self,
            changes: vec![Changes::default(); P::TABLES as usize],
            new: Vec::new(),
            is_from_scratch,
        };
        let mut flow = update.mirror(derivation);
        for stratum in derivation.strata {
            flow = flow.and_then(|()| update.stratum(stratum));
        }
        flow?;
        update.bury();
        Ok(update.new)
    }
}

impl<P: Program> Update<'_, P> {
    #[inline]
    fn life(&self, (table, slot): RowId) -> Life {
        let lives = &self.changes[table.index()].lives;
        lives.of(self.machine.tables.rows(table), slot)
    }

    /// Takes the dead rows out of their tables.
    fn bury(&mut self) {
        let Machine { tables, core, .. } = &mut *self.machine;
        for (id, changes) in (0..).map(TableId).zip(&self.changes) {
            let table = tables.table_mut(id);
            for slot in &changes.removed {
                if changes.lives.of(table.rows(), *slot).died == ALIVE {
                    continue;
                }
                let row = table.rows().address(*slot);
                if table.role() == Role::Derived {
                    core.size -= 1;
                    core.tracer
                        .iter_mut()
                        .for_each(|tracer| tracer.removed(row.serial, &core.logic));
                }
                table.remove_row(row, &core.logic.trail, &mut core.log);
            }
        }
    }

    fn cause(&self, rule: RuleId) -> Cause {
        self.machine.core.cause(rule)
    }
}
