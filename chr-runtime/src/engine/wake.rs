//! Built-in goals, and waking the constraints on the variables that they bind.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::agenda::{Addresses, Agenda, oldest_last};
use super::{Cause, Control, Flow, Machine, Program, Stop};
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
    pub fn unify(&mut self, control: &mut Control<P>, cause: Cause, a: &Term, b: &Term) -> Flow {
        let (logic, mut report) = (&mut self.core.logic, Report::Constrained);
        if let Some(tracer) = &mut self.core.tracer {
            tracer.unified(a, b, cause.firing(), logic);
            report = Report::All;
        }
        match logic.unify_reporting(a, b, report) {
            Ok(()) if logic.vars.bound.is_empty() => Ok(()),
            result => self.after_builtin(control, cause, result),
        }
    }

    /// A finite-domain goal.
    ///
    /// # Errors
    /// As for [`Self::unify`].
    pub fn post(&mut self, control: &mut Control<P>, cause: Cause, formula: &Formula) -> Flow {
        if let Some(tracer) = &mut self.core.tracer {
            tracer.posted(formula, cause.firing(), &self.core.logic);
        }
        let result = self.core.logic.post(formula);
        self.after_builtin(control, cause, result)
    }

    #[inline(never)]
    fn after_builtin(
        &mut self,
        control: &mut Control<P>,
        cause: Cause,
        result: Result<(), Fault>,
    ) -> Flow {
        if let Err(fault) = result {
            if let Some(tracer) = &mut self.core.tracer {
                tracer.blame_builtin();
            }
            return Err(self.core.fault(cause, fault));
        }
        if self.core.logic.vars.bound.is_empty() {
            return Ok(());
        }
        if let Some(tracer) = &mut self.core.tracer {
            tracer.bound(cause.firing(), &self.core.logic);
        }
        let vars = &mut self.core.logic.vars;
        if vars.bound.iter().all(|id| !vars.is_watched(*id)) {
            vars.bound.clear();
            return Ok(());
        }
        let mut agenda = self
            .follow_bindings()
            .map_err(|fault| self.core.fault(cause, fault))?;
        if self.core.shuffle.is_some() {
            self.shuffle_wake_ups(&mut agenda);
        }
        if !agenda.is_empty() && control.is_deep() {
            return control.suspend(move |machine, control| machine.wake_all(control, agenda));
        }
        self.wake_all(control, agenda)
    }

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
                    if self.contains(row) {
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
            heirs.extend(inside.into_iter().map(|heir| (heir, before..changed.len())));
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
            let (table, core) = (
                P::any_table_mut(&mut self.tables, row.table),
                &mut self.core,
            );
            core.history
                .note_move(row, table.rows(), &mut core.logic.trail);
            if P::DERIVATION.is_some() && table.role() == Role::Source {
                core.supports.note(row, &mut core.log);
            }
            table.reindex(row, &mut core.logic, &mut core.log);
        }
        Ok(Agenda::new(changed, aliased, now))
    }

    /// Makes each unbound variable of a stored constraint wake it.
    pub(super) fn watch(&mut self, row: Address) -> Result<(), Fault> {
        let (vars, mut inside, mut result) = (&self.core.logic.vars, Ids::new(), Ok(()));
        P::any_table(&self.tables, row.table).each_term(row.slot, &mut |term| {
            result = result.and_then(|()| unbound(vars, term, &mut inside));
        });
        for &id in &inside {
            self.watch_variable(id, row);
        }
        result
    }

    #[inline]
    fn watch_variable(&mut self, id: VarId, row: Address) {
        let wake = if P::can_miss(row.table) {
            Wake::Joined
        } else {
            Wake::Bound
        };
        let exists = |row: Address| P::any_table(&self.tables, row.table).rows().exists(row);
        let logic = &mut self.core.logic;
        logic.vars.watch(id, (row, wake), &mut logic.trail, exists);
    }

    fn wake_all(&mut self, control: &mut Control<P>, mut agenda: Agenda) -> Flow {
        while let Some(row) = agenda.pop(&self.core.logic.vars, |row| self.contains(row)) {
            if let Some(tracer) = &mut self.core.tracer {
                tracer.woken(row.serial, &self.core.logic);
            }
            match P::wake(self, control, row) {
                Err(Stop::Suspend) if !agenda.is_empty() => {
                    return control
                        .suspend(move |machine, control| machine.wake_all(control, agenda));
                }
                flow => flow?,
            }
        }
        Ok(())
    }
}
