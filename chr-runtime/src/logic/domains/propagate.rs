//! Posts constraints and runs propagators until nothing changes.

use std::sync::Arc;

use super::constraint::{Constraint, Operand, Var};
use super::linear::{LONG_CYCLE, SHORT_CYCLE};
use super::narrow::{Refuted, Scope};
use super::state::Propagator;
use crate::fd::claim::Connective;
use crate::fd::interval::Interval;
use crate::fd::set::Set;
use crate::fd::{Domain, Formula};
use crate::logic::{Fault, Logic};
use crate::term::Term;

/// Propagation may always run this many propagators before it is said to diverge.
const PATIENCE: u64 = 300_000;
/// After this many rounds, and again at growing intervals, it looks for a cycle such as `x < y < x`.
const FIRST_SUSPICION: usize = 32;
/// A propagator of more variables is replaced only once half of them are gone. A copy for every
/// binding would fill the trail with quadratic memory.
const LARGE: usize = 32;

impl From<Refuted> for Fault {
    fn from(_: Refuted) -> Self {
        Self::Fail
    }
}

impl Logic {
    /// Adds `formula` and propagates it. After a fault, roll back.
    #[inline]
    pub(crate) fn post(&mut self, formula: &Formula) -> Result<(), Fault> {
        match formula.truth() {
            Some(true) => Ok(()),
            Some(false) => Err(Fault::Fail),
            None if formula.is_searched => self.post_and_search(formula),
            None => self.post_in_general(formula),
        }
    }

    fn post_in_general(&mut self, formula: &Formula) -> Result<(), Fault> {
        let constraint = self.compile(formula, true)?;
        if matches!(constraint, Constraint::Within(..) | Constraint::Decided(_)) {
            return self.enforce(constraint);
        }
        let mut unbounded = constraint.variables(&self.vars);
        self.enforce(constraint)?;
        // With no bound to pass around, propagation never notices a cycle.
        unbounded.retain(|var| {
            let domain = self.domains.of(*var);
            domain.has_only_integers()
                && domain.integers.bounds() == Some(Interval::ALL)
                && self.domains.watchers(*var).nth(1).is_some()
        });
        if unbounded.len() > 1 && self.is_linearly_refuted(&unbounded, SHORT_CYCLE) {
            return Err(Fault::Fail);
        }
        Ok(())
    }

    /// The values left to `term`. `None` if it is unconstrained, or only known to differ from some.
    pub(crate) fn domain_of(&self, term: &Term) -> Option<Domain> {
        match self.operand(&self.resolve(term)).ok()? {
            Operand::Var(var) => {
                let set = self.domains.of(var);
                (!set.is_open).then(|| Domain(set.clone()))
            }
            Operand::Term(term) => term.is_ground().then(|| Domain(Set::only(&term))),
        }
    }

    /// Reacts to the bindings in `vars.bound[first..]`. After a fault, roll back.
    #[inline]
    pub(crate) fn propagate_bindings(&mut self, first: usize) -> Result<(), Fault> {
        if self.vars.bound[first..]
            .iter()
            .any(|id| self.domains.may_constrain(*id))
        {
            self.settle(first, Constraint::Decided(true))
        } else {
            Ok(())
        }
    }

    /// Adds a constraint in normal form and propagates it.
    pub(super) fn enforce(&mut self, constraint: Constraint) -> Result<(), Fault> {
        self.settle(self.vars.bound.len(), constraint)
    }

    fn settle(&mut self, first: usize, constraint: Constraint) -> Result<(), Fault> {
        let result = self
            .impose(constraint)
            .and_then(|()| self.run_rounds(first));
        while self.domains.queue.pop().is_some() {}
        result
    }

    fn run_rounds(&mut self, mut next_binding: usize) -> Result<(), Fault> {
        let (mut runs, mut rounds, mut suspicion) = (0, 0, FIRST_SUSPICION);
        self.absorb_bindings(&mut next_binding)?;
        while !self.domains.queue.order.is_empty() {
            for _ in 0..self.domains.queue.order.len() {
                self.check_cancelled()?;
                let birth = self.domains.queue.pop();
                if let Some(propagator) =
                    birth.and_then(|birth| self.domains.propagators.get(&birth))
                {
                    self.run(&Arc::clone(propagator))?;
                    self.absorb_bindings(&mut next_binding)?;
                    runs += 1;
                }
            }
            rounds += 1;
            if rounds == suspicion {
                suspicion *= 16;
                if self.is_linearly_refuted(&self.queued_variables(), LONG_CYCLE) {
                    return Err(Fault::Fail);
                }
            }
            // Without a cycle, news passes each propagator within as many rounds as there are of them.
            if runs > PATIENCE && rounds > 2 * self.domains.propagators.len() + 1000 {
                return Err(Fault::Diverged);
            }
        }
        Ok(())
    }

    fn queued_variables(&self) -> Vec<Var> {
        let queued = self
            .domains
            .queue
            .order
            .iter()
            .filter_map(|birth| self.domains.propagators.get(birth));
        queued
            .flat_map(|propagator| &propagator.variables)
            .copied()
            .collect()
    }

    /// Passes the domain of each newly bound variable on to its value, and wakes its propagators.
    fn absorb_bindings(&mut self, next: &mut usize) -> Result<(), Fault> {
        while let Some(&id) = self.vars.bound.get(*next) {
            *next += 1;
            if self.domains.may_constrain(id) {
                let var = Var::new(id, &self.vars);
                self.impose(self.membership(self.current(var)?, self.domains.of(var))?)?;
                self.domains.wake(id, true);
            }
        }
        Ok(())
    }

    /// Acts on a constraint in normal form, or queues a propagator for it.
    fn impose(&mut self, constraint: Constraint) -> Result<(), Fault> {
        match constraint {
            Constraint::Decided(truth) => truth.then_some(()).ok_or(Fault::Fail),
            Constraint::Within(var, set) => {
                self.set_domain(var, self.domains.of(var).intersection(&set))
            }
            Constraint::Equality {
                left,
                right,
                holds: true,
            } => {
                let left = self.vars.term(left.id);
                let right = match right {
                    Operand::Var(var) => self.vars.term(var.id),
                    Operand::Term(term) => term,
                };
                self.bind_to_agree(&left, &right)
            }
            Constraint::Group(Connective::And, parts) => parts
                .into_iter()
                .try_for_each(|part| self.impose(self.revised(part)?)),
            _ => {
                if let Some(birth) = self.store_propagator(constraint) {
                    self.domains.queue.push(birth);
                }
                Ok(())
            }
        }
    }

    /// Gives the unbound `var` a smaller domain, or binds it.
    fn set_domain(&mut self, var: Var, set: Set) -> Result<(), Fault> {
        if let Some(value) = set.single() {
            self.vars.bind(var.id, value, &mut self.trail);
        } else if set.has_only_integers() && !set.integers.has_i64() {
            return Err(if set.is_empty() {
                Fault::Fail
            } else {
                Fault::Overflow
            });
        } else {
            self.store_domain(var, set);
            self.domains.wake(var.id, false);
        }
        Ok(())
    }

    fn run(&mut self, propagator: &Arc<Propagator>) -> Result<(), Fault> {
        self.domains.work += 1 + propagator.variables.len() as u64 / 4;
        let revised = match self.revise(&propagator.constraint)? {
            Some(revised) if !self.can_stand_for(propagator, &revised) => {
                return self.replace(propagator, revised);
            }
            revised => revised,
        };
        let mut scope = Scope::new(self);
        match revised.as_ref().unwrap_or(&propagator.constraint) {
            Constraint::Group(Connective::Or, branches) => {
                let open = scope.disjunction(branches)?;
                if open.len() < branches.len() {
                    let rest = self.group(Connective::Or, open.into_iter().cloned().collect());
                    if !self.can_stand_for(propagator, &rest) {
                        return self.replace(propagator, rest);
                    }
                }
            }
            constraint => scope.narrow(constraint)?,
        }
        scope
            .narrowed
            .into_iter()
            .try_for_each(|(var, set)| self.set_domain(var, set))
    }

    fn replace(&mut self, propagator: &Arc<Propagator>, simpler: Constraint) -> Result<(), Fault> {
        self.remove_propagator(propagator);
        self.impose(simpler)
    }

    /// Whether `propagator` is better kept, and revised on each run, than replaced by `simpler`.
    fn can_stand_for(&self, propagator: &Propagator, simpler: &Constraint) -> bool {
        let watched = &propagator.variables;
        let is_alike = match (&*propagator.constraint, simpler) {
            (Constraint::Arithmetic(..), Constraint::Arithmetic(..)) => true,
            (Constraint::Group(old, _), Constraint::Group(new, _)) => old == new,
            _ => false,
        };
        is_alike && watched.len() > LARGE && {
            let needed = simpler.variables(&self.vars);
            let is_settled = |var: &Var| self.vars.value(var.id).is_none_or(Term::is_ground);
            2 * needed.len() > watched.len() && watched.iter().all(is_settled)
        }
    }
}
