//! Posts constraints and runs propagators until nothing changes.

use super::constraint::{Constraint, Operand, Var};
use super::linear::{LONG_CYCLE, SHORT_CYCLE};
use super::revise::split;
use crate::fd::claim::{Claim, Connective};
use crate::fd::deep::with_room;
use crate::fd::interval::Interval;
use crate::fd::set::Set;
use crate::fd::{Domain, Formula, Values};
use crate::logic::{Fault, Logic};
use crate::term::Term;

/// Propagation may always run this many propagators before it is said to diverge.
const PATIENCE: u64 = 300_000;
/// After this many rounds, and again at growing intervals, it looks for a cycle such as
/// `x < y < x`.
const FIRST_SUSPICION: usize = 32;

impl Logic {
    /// Adds `formula` and propagates it. After a fault, roll back.
    #[inline]
    pub(crate) fn post(&mut self, formula: &Formula) -> Result<(), Fault> {
        match formula.truth() {
            Some(true) => Ok(()),
            Some(false) => Err(Fault::Fail),
            None => with_room(formula.is_deep() || self.domains.is_deep(), || {
                if formula.is_searched {
                    self.post_and_search(formula)
                } else {
                    self.post_in_general(formula)
                }
            }),
        }
    }

    fn post_in_general(&mut self, formula: &Formula) -> Result<(), Fault> {
        if let (Claim::Distinct(terms), false) = (&formula.claim, formula.is_negated)
            && terms
                .iter()
                .map(|term| self.walk(term))
                .all(|term| term.is_var() || term.is_ground())
        {
            return self.post_distinct(terms);
        }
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
        if unbounded.len() > 1 && self.is_linearly_refuted(&unbounded, SHORT_CYCLE)? {
            return Err(Fault::Fail);
        }
        Ok(())
    }

    /// Takes the known values from the variables at once, with no constraint built for each.
    fn post_distinct(&mut self, terms: &[Term]) -> Result<(), Fault> {
        let members = terms.iter().map(|term| self.operand(term));
        let mut members = members.collect::<Result<Vec<_>, _>>()?;
        let (unknown, known) = split(&mut members).ok_or(Fault::Fail)?;
        self.domains.compact_if_due();
        self.settle(self.vars.bound.len(), |logic| {
            unknown
                .iter()
                .try_for_each(|var| logic.exclude(*var, &known))?;
            match unknown.len() {
                0..3 => logic.impose(logic.distinct(logic.all_current(&unknown)?)?),
                _ => logic.impose(Constraint::Distinct(unknown)),
            }
        })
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

    /// The first unbound one of `variables` with the fewest values, and those if they are finite.
    pub(crate) fn first_fail<'a>(
        &'a self,
        variables: &'a [Term],
    ) -> Option<(&'a Term, Option<Values>)> {
        let mut best: Option<(&Term, Option<&Set>, u64)> = None;
        for variable in variables
            .iter()
            .map(|term| self.walk(term))
            .filter(|term| term.is_var())
        {
            let domain = self
                .vars
                .id(variable)
                .ok()
                .flatten()
                .map(|id| self.domains.of(id));
            let size = domain.and_then(Set::size).unwrap_or(u64::MAX);
            if best.is_none_or(|(.., fewest)| size < fewest) {
                best = Some((variable, domain, size));
            }
            // A variable with one value is bound.
            if size == 2 {
                break;
            }
        }
        best.map(|(variable, domain, _)| (variable, domain.and_then(Set::values)))
    }

    /// Reacts to the bindings in `vars.bound[first..]`. After a fault, roll back.
    #[inline]
    pub(crate) fn propagate_bindings(&mut self, first: usize) -> Result<(), Fault> {
        if self.vars.bound[first..]
            .iter()
            .any(|id| self.domains.may_constrain(*id))
        {
            with_room(self.domains.is_deep(), || self.settle(first, |_| Ok(())))
        } else {
            Ok(())
        }
    }

    /// Adds a constraint in normal form and propagates it.
    pub(super) fn enforce(&mut self, constraint: Constraint) -> Result<(), Fault> {
        self.domains.compact_if_due();
        self.settle(self.vars.bound.len(), |logic| logic.impose(constraint))
    }

    fn settle(
        &mut self,
        first: usize,
        change: impl FnOnce(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let result = change(self).and_then(|()| self.run_rounds(first));
        while self.domains.dequeue() {}
        result
    }

    fn run_rounds(&mut self, mut next_binding: usize) -> Result<(), Fault> {
        let (mut runs, mut rounds, mut suspicion) = (0, 0, FIRST_SUSPICION);
        self.absorb_bindings(&mut next_binding)?;
        while !self.domains.queue.is_empty() {
            for _ in 0..self.domains.queue.len() {
                self.check_cancelled()?;
                self.run_next(&mut next_binding)?;
                runs += 1;
            }
            rounds += 1;
            if rounds == suspicion {
                suspicion *= 16;
                if self.is_linearly_refuted(&self.queued_variables(), LONG_CYCLE)? {
                    return Err(Fault::Fail);
                }
            }
            // Without a cycle, news needs at most one round for each propagator.
            if runs > PATIENCE && rounds > 2 * self.domains.entries.len() + 1000 {
                return Err(Fault::Diverged);
            }
        }
        Ok(())
    }

    fn queued_variables(&self) -> Vec<Var> {
        let queued = self.domains.queue.iter();
        let variables = queued.flat_map(|place| &self.domains.entries[*place].propagator.variables);
        variables.copied().collect()
    }

    /// Passes the domain of each newly bound variable on to its value, and wakes its propagators.
    pub(super) fn absorb_bindings(&mut self, next: &mut usize) -> Result<(), Fault> {
        while let Some(&id) = self.vars.bound.get(*next) {
            *next += 1;
            match self.vars.value(id).and_then(Term::as_int) {
                _ if !self.domains.may_constrain(id) => continue,
                Some(value) if self.domains.of(id).integers.contains(value) => {}
                Some(_) => return Err(Fault::Fail),
                None => {
                    let value = self.current(Var::new(id, &self.vars))?;
                    self.impose(self.membership(value, self.domains.of(id))?)?;
                }
            }
            self.domains.wake(id, true);
        }
        Ok(())
    }

    /// Acts on a constraint in normal form, or queues a propagator for it.
    pub(super) fn impose(&mut self, constraint: Constraint) -> Result<(), Fault> {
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
                self.store_propagator(constraint, true);
                Ok(())
            }
        }
    }

    /// Gives the unbound `var` a smaller domain, or binds it.
    #[inline]
    pub(super) fn set_domain(&mut self, var: Var, set: Set) -> Result<(), Fault> {
        if let Some(value) = set.single() {
            self.vars.bind(var.id, value, &mut self.trail);
        } else if set.is_empty() {
            return Err(Fault::Fail);
        } else if set.has_only_integers() && set.integers.is_beyond_i64() {
            return Err(Fault::Overflow);
        } else {
            self.store_domain(var, set);
            self.domains.wake(var.id, false);
        }
        Ok(())
    }

    /// Removes `values` from the unbound `var`.
    #[inline]
    pub(super) fn exclude(&mut self, var: Var, values: &Set) -> Result<(), Fault> {
        let domain = self.domains.of(var);
        let left = domain.without(values);
        if left == *domain {
            return Ok(());
        }
        self.set_domain(var, left)
    }
}
