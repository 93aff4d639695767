//! Built-in goals, and waking the constraints on the variables that they bind.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::agenda::{Addresses, Agenda, oldest_last};
use super::{Cause, Control, Flow, Machine, Stop};
use crate::fd::Formula;
use crate::logic::Fault;
use crate::program::Program;
use crate::store::Address;
use crate::term::Term;
use crate::term::repr::VarId;

impl<P: Program> Machine<P> {
    /// The goal `a = b`.
    ///
    /// # Errors
    /// If it, or a constraint that it wakes, does not run to its end.
    pub fn unify(&mut self, control: &mut Control<P>, cause: Cause, a: &Term, b: &Term) -> Flow {
        if self.core.tracer.is_none() && self.core.logic.assign(a, b) {
            return Ok(());
        }
        self.unify_and_wake(control, cause, a, b)
    }

    #[inline(never)]
    fn unify_and_wake(
        &mut self,
        control: &mut Control<P>,
        cause: Cause,
        a: &Term,
        b: &Term,
    ) -> Flow {
        if let Some(tracer) = &mut self.core.tracer {
            tracer.unified(a, b, cause.firing(), &self.core.logic);
        }
        let result = self.core.logic.unify(a, b);
        self.after_builtin(control, cause, result)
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
        let agenda = self
            .follow_bindings()
            .map_err(|fault| self.core.fault(cause, fault))?;
        if !agenda.is_empty() && control.is_deep() {
            return control.suspend(move |machine, control| machine.wake_all(control, agenda));
        }
        self.wake_all(control, agenda)
    }

    /// Brings indexes and watchers up to date with the new bindings, before any rule runs.
    fn follow_bindings(&mut self) -> Result<Agenda, Fault> {
        let (mut changed, mut aliased) = (Addresses::new(), Vec::new());
        let now = self.core.logic.trail.tick();
        let vars = &self.core.logic.vars;
        for &id in &vars.bound {
            let before = changed.len();
            changed.extend(
                vars.watchers_before(id, now)
                    .filter(|row| self.contains(*row)),
            );
            // Aliasing with a variable that no constraint mentions is only a renaming.
            if changed.len() > before
                && let Some(other) = vars.value(id)
                && vars.id(other)?.is_some_and(|other| vars.is_watched(other))
            {
                aliased.push(other.clone());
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
            table.reindex(row, &mut core.logic, &mut core.log);
        }
        for &row in &changed {
            self.watch(row)?;
        }
        Ok(Agenda::new(changed, aliased, now))
    }

    /// Makes each unbound variable of a stored constraint wake it.
    pub(super) fn watch(&mut self, row: Address) -> Result<(), Fault> {
        let logic = &mut self.core.logic;
        let mut variables: SmallVec<[VarId; 4]> = SmallVec::new();
        let mut result = Ok(());
        P::any_table(&self.tables, row.table).each_term(row.slot, &mut |term| {
            let _: ControlFlow<()> = logic.vars.each_unbound(term, |variable| {
                match logic.vars.id(variable) {
                    Ok(id) => variables.extend(id),
                    Err(fault) => result = Err(fault),
                }
                ControlFlow::Continue(())
            });
        });
        let exists = |row: Address| P::any_table(&self.tables, row.table).rows().exists(row);
        for id in variables {
            logic.vars.watch(id, row, &mut logic.trail, &exists);
        }
        result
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
