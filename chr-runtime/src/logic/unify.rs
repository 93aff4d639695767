//! Unification, with the occurs check.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::resolve::Fuel;
use super::variables::Undo;
use super::{Fault, Logic};
use crate::term::Term;
use crate::term::repr::{VarCell, VarId};

/// The pairs of a unification that its recursion had no fuel for, the leftmost first.
struct Later {
    fuel: Fuel,
    pairs: Vec<(Term, Term)>,
}

impl Logic {
    /// Unifies two terms and propagates finite domains. After a fault, roll back.
    #[inline]
    pub(crate) fn unify(&mut self, a: &Term, b: &Term) -> Result<(), Fault> {
        let first = self.vars.bound.len();
        self.bind_to_agree(a, b)?;
        self.propagate_bindings(first)
    }

    /// Binds a variable to a ground term, if the goal is that and no constraint is on the variable.
    #[inline]
    pub(crate) fn assign(&mut self, a: &Term, b: &Term) -> bool {
        let (a, b) = (self.walk(a), self.walk(b));
        let (variable, value) = if a.is_var() { (a, b) } else { (b, a) };
        let is_idle = |id: &VarId| {
            value.is_ground() && !self.vars.is_watched(*id) && !self.domains.may_constrain(*id)
        };
        let Some(id) = self.vars.id(variable).ok().flatten().filter(is_idle) else {
            return value.is_ground() && a.is(b);
        };
        self.vars.bind_quietly(id, value.share(), &mut self.trail);
        true
    }

    /// Unifies two terms, leaving finite domains to the caller.
    #[inline]
    pub(crate) fn bind_to_agree(&mut self, a: &Term, b: &Term) -> Result<(), Fault> {
        let (fuel, pairs) = (Fuel::FULL, Vec::new());
        let mut later = Later { fuel, pairs };
        self.unify_some(a, b, &mut later)?;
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

    fn unify_some(&mut self, left: &Term, right: &Term, later: &mut Later) -> Result<(), Fault> {
        let (a, b) = (self.walk(left), self.walk(right));
        let (id, value) = match (self.vars.id(a)?, self.vars.id(b)?) {
            (Some(x), Some(y)) => {
                self.alias(x, y);
                return Ok(());
            }
            (Some(x), None) => (x, self.value_for(a, b)?),
            (None, Some(y)) => (y, self.value_for(b, a)?),
            (None, None) => {
                let is_open = !(a.is(b) || (a.is_ground() && b.is_ground()));
                let nodes = a.node().zip(b.node());
                let Some((node, _)) = nodes.filter(|(x, y)| is_open && x.same_shape(y)) else {
                    return if a == b { Ok(()) } else { Err(Fault::Fail) };
                };
                if later.fuel.enter(node).is_none() {
                    later.pairs.push((a.share(), b.share()));
                    return Ok(());
                }
                // What the table lends must be held, as the table changes.
                let held = [(a, left), (b, right)]
                    .map(|(walked, own)| (!walked.is(own)).then(|| walked.share()));
                let (a, b) = (
                    held[0].as_ref().unwrap_or(left),
                    held[1].as_ref().unwrap_or(right),
                );
                for (a, b) in a.args().iter().zip(b.args()) {
                    if later.pairs.is_empty() {
                        self.unify_some(a, b, later)?;
                    } else {
                        later.pairs.push((a.share(), b.share()));
                    }
                }
                return Ok(());
            }
        };
        self.vars.bind(id, value, &mut self.trail);
        Ok(())
    }

    /// By rank, so that a chain of aliases is short, and a constraint seldom on its losing side.
    #[inline]
    fn alias(&mut self, x: VarId, y: VarId) {
        if x == y {
            return;
        }
        let seniority = |id: VarId| (self.vars.table[id.index()].rank, Reverse(self.vars.age(id)));
        let (of_x, of_y) = (seniority(x), seniority(y));
        let (child, root) = if of_x < of_y { (x, y) } else { (y, x) };
        if of_x.0 == of_y.0 {
            self.vars.table[root.index()].rank += 1;
            self.vars.record(root, Undo::Ranked(root), &mut self.trail);
        }
        let value = self.vars.term(root);
        value.cell().inspect(|cell| cell.nest());
        self.vars.bind(child, value, &mut self.trail);
    }

    /// `value`, if `variable` can be bound to it without a cycle.
    #[inline]
    fn value_for(&self, variable: &Term, value: &Term) -> Result<Term, Fault> {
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
        found
            .and_then(ControlFlow::break_value)
            .map_or_else(|| Ok(value.share()), Err)
    }
}
