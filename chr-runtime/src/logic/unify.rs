//! Unification, with the occurs check.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::resolve::Fuel;
use super::variables::Undo;
use super::{Fault, Logic};
use crate::term::Term;
use crate::term::repr::{VarCell, VarId};

/// Which bindings are listed in `vars.bound`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Report {
    All,
    /// Those of variables with constraints or a domain.
    Constrained,
}

/// The pairs of a unification that its recursion had no fuel for, the leftmost first.
struct Later {
    report: Report,
    fuel: Fuel,
    pairs: Vec<(Term, Term)>,
}

impl Logic {
    /// Unifies two terms and propagates finite domains. After a fault, roll back.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "most unifications end at the roots")]
    pub(crate) fn unify_reporting(
        &mut self,
        a: &Term,
        b: &Term,
        report: Report,
    ) -> Result<(), Fault> {
        let first = self.vars.bound.len();
        self.unify_roots(a, b, report)?;
        self.propagate_bindings(first)
    }

    #[cfg(test)]
    pub(crate) fn unify(&mut self, a: &Term, b: &Term) -> Result<(), Fault> {
        self.unify_reporting(a, b, Report::All)
    }

    /// Unifies two terms, leaving finite domains to the caller.
    pub(crate) fn bind_to_agree(&mut self, a: &Term, b: &Term) -> Result<(), Fault> {
        self.unify_roots(a, b, Report::All)
    }

    #[inline(always)]
    #[expect(clippy::inline_always, reason = "most unifications end at the roots")]
    fn unify_roots(&mut self, a: &Term, b: &Term, report: Report) -> Result<(), Fault> {
        if self.bind_roots(a, b, report)? {
            Ok(())
        } else {
            self.unify_compounds(a, b, report)
        }
    }

    #[inline(never)]
    fn unify_compounds(&mut self, a: &Term, b: &Term, report: Report) -> Result<(), Fault> {
        let (fuel, pairs) = (Fuel::FULL, Vec::new());
        let mut later = Later {
            report,
            fuel,
            pairs,
        };
        self.unify_args(a, b, &mut later)?;
        if later.pairs.is_empty() {
            Ok(())
        } else {
            self.unify_large(later)
        }
    }

    #[cold]
    fn unify_large(&mut self, mut later: Later) -> Result<(), Fault> {
        let (mut pending, mut seen) = (Vec::new(), FxHashSet::default());
        loop {
            pending.extend(later.pairs.drain(..).rev());
            let Some((a, b)) = pending.pop() else {
                return Ok(());
            };
            let (a, b) = (self.walk(&a).share(), self.walk(&b).share());
            // With fuel for one node at a time, a pair that shared parts repeat is seen again.
            later.fuel = Fuel::for_root(&a);
            if a.node().is_none() || seen.insert((a.bits(), b.bits())) {
                self.unify_some(&a, &b, &mut later)?;
            }
        }
    }

    #[inline(never)]
    fn unify_some(&mut self, a: &Term, b: &Term, later: &mut Later) -> Result<(), Fault> {
        if self.bind_roots(a, b, later.report)? {
            Ok(())
        } else {
            self.unify_args(a, b, later)
        }
    }

    /// False if neither is a variable, and they must be compared part by part.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "most unifications end at the roots")]
    fn bind_roots(&mut self, left: &Term, right: &Term, report: Report) -> Result<bool, Fault> {
        let ((a, x), (b, y)) = (self.vars.find(left)?, self.vars.find(right)?);
        let (id, value) = match (x, y) {
            _ if a.is(b) => return Ok(true),
            (Some(x), Some(y)) => self.alias(x, y),
            (Some(x), None) => (x, self.value_for(a, b)?),
            (None, Some(y)) => (y, self.value_for(b, a)?),
            (None, None) if !(a.is_ground() && b.is_ground()) => return Ok(false),
            (None, None) => return if a == b { Ok(true) } else { Err(Fault::Fail) },
        };
        if report == Report::All || self.vars.is_watched(id) || self.domains.may_constrain(id) {
            self.vars.bound.push(id);
        }
        self.vars.bind_quietly(id, value, &mut self.trail);
        Ok(true)
    }

    #[inline(never)]
    fn unify_args(&mut self, left: &Term, right: &Term, later: &mut Later) -> Result<(), Fault> {
        // What the table lends must be held, as the table changes.
        let held = |own: &Term| self.vars.binding(own).map(|value| self.walk(value).share());
        let (a, b) = (held(left), held(right));
        let (a, b) = (a.as_ref().unwrap_or(left), b.as_ref().unwrap_or(right));
        let (x, y) = a
            .node()
            .zip(b.node())
            .filter(|(x, y)| x.same_shape(y))
            .ok_or(Fault::Fail)?;
        let Some(args) = later.fuel.enter(x) else {
            later.pairs.push((a.share(), b.share()));
            return Ok(());
        };
        for (a, b) in args.iter().zip(&y.args) {
            if later.pairs.is_empty() {
                self.unify_some(a, b, later)?;
            } else {
                later.pairs.push((a.share(), b.share()));
            }
        }
        Ok(())
    }

    /// Which variable to bind, and to what. It goes by rank, so that a chain of aliases is short,
    /// and a constraint is seldom on the side that is bound.
    #[inline]
    fn alias(&mut self, x: VarId, y: VarId) -> (VarId, Term) {
        let seniority = |id: VarId| (self.vars.table[id.index()].rank, Reverse(self.vars.age(id)));
        let (of_x, of_y) = (seniority(x), seniority(y));
        let (child, root) = if of_x < of_y { (x, y) } else { (y, x) };
        if of_x.0 == of_y.0 {
            self.vars.table[root.index()].rank += 1;
            self.vars.record(root, Undo::Ranked(root), &mut self.trail);
        }
        let value = self.vars.term(root);
        value.cell().inspect(|cell| cell.nest());
        (child, value)
    }

    /// `value`, if `variable` can be bound to it without a cycle.
    #[inline]
    fn value_for(&self, variable: &Term, value: &Term) -> Result<Term, Fault> {
        if !value.is_ground() {
            self.check_occurrence(variable, value)?;
        }
        Ok(value.share())
    }

    #[inline(never)]
    fn check_occurrence(&self, variable: &Term, value: &Term) -> Result<(), Fault> {
        let mut check = |inner: &Term| match self.vars.id(inner) {
            _ if inner.is(variable) => ControlFlow::Break(Fault::Fail),
            Ok(_) => ControlFlow::Continue(()),
            Err(fault) => ControlFlow::Break(fault),
        };
        let found = if variable.cell().is_some_and(VarCell::is_nested) {
            Some(self.vars.each_unbound(value, check))
        } else {
            // There can be no cycle, so this is only a look for a foreign variable near the root.
            self.vars
                .visit_small(value, &mut { Fuel::GLANCE }, &mut check)
        };
        found.and_then(ControlFlow::break_value).map_or(Ok(()), Err)
    }
}
