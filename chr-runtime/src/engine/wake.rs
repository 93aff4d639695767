//! Built-in goals, and waking the constraints on the variables that they bind.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::agenda::{Addresses, Agenda, oldest_last};
use super::{AnyMachine, Cause, Control, Core, Flow, Machine, Parts, Program, Stop};
use crate::fd::Formula;
use crate::ids::Time;
use crate::logic::variables::Variables;
use crate::logic::watchers::Wake;
use crate::logic::{Fault, Report};
use crate::store::{Address, Role};
use crate::term::Term;
use crate::term::repr::VarId;

type Ids = SmallVec<[VarId; 8]>;

/// Adds the unbound variables of `term`.
#[inline]
fn unbound(vars: &Variables, term: &Term, ids: &mut Ids) -> Result<(), Fault> {
    match vars.find(term)? {
        (_, Some(id)) => ids.push(id),
        (value, None) if value.is_ground() => {}
        (value, None) => return unbound_inside(vars, value, ids),
    }
    Ok(())
}

#[inline(never)]
fn unbound_inside(vars: &Variables, term: &Term, ids: &mut Ids) -> Result<(), Fault> {
    let found = vars.each_unbound(term, |variable| match vars.id(variable) {
        Ok(id) => {
            id.inspect(|id| ids.push(*id));
            ControlFlow::Continue(())
        }
        Err(fault) => ControlFlow::Break(fault),
    });
    found.break_value().map_or(Ok(()), Err)
}

impl<P: Program> Machine<P> {
    /// The goal `a = b`.
    ///
    /// # Errors
    /// If it, or a constraint that it wakes, does not run to its end.
    #[inline(never)]
    pub fn unify(&mut self, control: &mut Control, cause: Cause, a: Term, b: Term) -> Flow {
        if self.core.unify(cause, a, b)? {
            self.erased().wake_watchers(control, cause)?;
        }
        Ok(())
    }

    /// A finite-domain goal.
    ///
    /// # Errors
    /// As for [`Self::unify`].
    pub fn post(&mut self, control: &mut Control, cause: Cause, formula: &Formula) -> Flow {
        let wakes = self.core.post(cause, formula);
        self.erased().after_builtin(control, cause, wakes)
    }
}

/// Whether a built-in goal has bound a variable that a constraint watches.
type Wakes = Result<bool, Stop>;

impl Core {
    #[expect(
        clippy::needless_pass_by_value,
        reason = "its callers then need no code to drop them"
    )]
    pub(super) fn unify(&mut self, cause: Cause, a: Term, b: Term) -> Wakes {
        let (logic, mut report) = (&mut self.logic, Report::Constrained);
        if let Some(tracer) = &mut self.tracer {
            tracer.unified(&a, &b, cause.firing(), logic);
            report = Report::All;
        }
        match logic.unify_reporting(&a, &b, report) {
            Ok(()) if logic.vars.bound.is_empty() => Ok(false),
            result => self.wakes(cause, result),
        }
    }

    fn post(&mut self, cause: Cause, formula: &Formula) -> Wakes {
        if let Some(tracer) = &mut self.tracer {
            tracer.posted(formula, cause.firing(), &self.logic);
        }
        let result = self.logic.post(formula);
        self.wakes(cause, result)
    }

    #[inline(never)]
    fn wakes(&mut self, cause: Cause, result: Result<(), Fault>) -> Wakes {
        if let Err(fault) = result {
            if let Some(tracer) = &mut self.tracer {
                tracer.blame_builtin();
            }
            return Err(self.fault(cause, fault));
        }
        if let Some(tracer) = self
            .tracer
            .as_mut()
            .filter(|_| !self.logic.vars.bound.is_empty())
        {
            tracer.bound(cause.firing(), &self.logic);
        }
        let vars = &mut self.logic.vars;
        let wakes = vars.bound.iter().any(|id| vars.is_watched(*id));
        if !wakes {
            vars.bound.clear();
        }
        Ok(wakes)
    }
}

impl dyn AnyMachine {
    #[inline]
    pub(super) fn after_builtin(
        &mut self,
        control: &mut Control,
        cause: Cause,
        wakes: Wakes,
    ) -> Flow {
        if wakes? {
            self.wake_watchers(control, cause)
        } else {
            Ok(())
        }
    }

    fn wake_watchers(&mut self, control: &mut Control, cause: Cause) -> Flow {
        let mut parts = self.parts();
        let mut agenda = parts
            .follow_bindings()
            .map_err(|fault| parts.core.fault(cause, fault))?;
        if parts.core.shuffle.is_some() {
            parts.shuffle_wake_ups(&mut agenda);
        }
        if !agenda.is_empty() && control.is_deep() {
            return control
                .suspend(move |machine: &mut Self, control| machine.wake_all(control, agenda));
        }
        self.wake_all(control, agenda)
    }

    fn wake_all(&mut self, control: &mut Control, mut agenda: Agenda) -> Flow {
        loop {
            let Parts { core, tables } = self.parts();
            let Some(row) = agenda.pop(&core.logic.vars, |row| tables.contains(row)) else {
                return Ok(());
            };
            if let Some(tracer) = &mut core.tracer {
                tracer.woken(row.serial, &core.logic);
            }
            match self.wake(control, row) {
                Err(Stop::Suspend) if !agenda.is_empty() => {
                    return control.suspend(move |machine: &mut Self, control| {
                        machine.wake_all(control, agenda)
                    });
                }
                flow => flow?,
            }
        }
    }
}

impl Parts<'_> {
    /// Brings indexes and watchers up to date with the new bindings, before any rule runs.
    fn follow_bindings(&mut self) -> Result<Agenda, Fault> {
        let (mut changed, mut aliased) = (Addresses::new(), Vec::new());
        let mut heirs: SmallVec<[_; 2]> = SmallVec::new();
        let now = self.core.logic.trail.tick();
        for at in 0..self.core.logic.vars.bound.len() {
            let vars = &self.core.logic.vars;
            let (id, before) = (vars.bound[at], changed.len());
            for wake in [Wake::Bound, Wake::Joined] {
                for row in vars.watchers(id, wake, Time::MAX) {
                    if self.tables.contains(row) {
                        changed.push(row);
                    }
                }
            }
            let Some(value) = vars.value(id).filter(|_| changed.len() > before) else {
                continue;
            };
            // Those on the variable that is left see no change, and the others will find them.
            if let Some(other) = vars.id(value)?
                && vars.watchers(other, Wake::Joined, now).next().is_some()
            {
                aliased.push(value.share());
            }
            let mut inside = Ids::new();
            unbound(vars, value, &mut inside)?;
            for &heir in &inside {
                heirs.push((heir, before..changed.len()));
            }
        }
        // Only the new parts of a constraint are looked at, however large the rest is.
        for (heir, rows) in heirs {
            self.core.logic.vars.fence(heir, now);
            for &row in &changed[rows] {
                self.watch_variable(heir, row);
            }
        }
        aliased.sort_unstable();
        aliased.dedup();
        self.core.logic.vars.bound.clear();
        oldest_last(&mut changed);
        for &row in changed.iter().rev() {
            let (table, core) = (self.tables.table_mut(row.table), &mut *self.core);
            core.history
                .note_move(row, table.rows(), &mut core.logic.trail);
            if table.role() == Role::Source {
                core.supports.note(row, &mut core.log);
            }
            table.reindex(row, &mut core.logic, &mut core.log);
        }
        Ok(Agenda::new(changed, aliased, now))
    }

    /// Makes each unbound variable of a stored constraint wake it.
    pub(super) fn watch(&mut self, row: Address) -> Result<(), Fault> {
        let (vars, mut inside, mut result) = (&self.core.logic.vars, Ids::new(), Ok(()));
        self.tables
            .table(row.table)
            .each_term(row.slot, &mut |term| {
                result = result.and_then(|()| unbound(vars, term, &mut inside));
            });
        for &id in &inside {
            self.watch_variable(id, row);
        }
        result
    }

    #[inline]
    fn watch_variable(&mut self, id: VarId, row: Address) {
        let wake = if self.tables.can_miss(row.table) {
            Wake::Joined
        } else {
            Wake::Bound
        };
        let exists = |row: Address| self.tables.rows(row.table).exists(row);
        let logic = &mut self.core.logic;
        logic.vars.watch(id, (row, wake), &mut logic.trail, exists);
    }
}
