//! Unification, with the occurs check.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::variables::Undo;
use super::{Fault, Logic};
use crate::term::Term;
use crate::term::repr::VarId;
use crate::term::seen::{Seen, address};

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
            return false;
        };
        self.vars.bind_quietly(id, value.clone(), &mut self.trail);
        true
    }

    /// Unifies two terms, leaving finite domains to the caller.
    pub(crate) fn bind_to_agree(&mut self, a: &Term, b: &Term) -> Result<(), Fault> {
        let mut pending: SmallVec<[(Term, Term); 2]> = SmallVec::new();
        let mut seen = Seen::new();
        self.unify_roots(a, b, &mut pending, &mut seen)?;
        while let Some((a, b)) = pending.pop() {
            self.unify_roots(&a, &b, &mut pending, &mut seen)?;
        }
        Ok(())
    }

    #[inline]
    fn unify_roots(
        &mut self,
        a: &Term,
        b: &Term,
        pending: &mut SmallVec<[(Term, Term); 2]>,
        seen: &mut Seen<(usize, usize)>,
    ) -> Result<(), Fault> {
        let (a, b) = (self.walk(a), self.walk(b));
        let (id, value) = match (self.vars.id(a)?, self.vars.id(b)?) {
            (Some(x), Some(y)) if x == y => return Ok(()),
            (Some(x), Some(y)) => {
                let seniority = |id: VarId| {
                    let variable = &self.vars.table[id.index()];
                    (variable.rank, Reverse(variable.age))
                };
                let (child, root, value) = if seniority(x) < seniority(y) {
                    (x, y, b.clone())
                } else {
                    (y, x, a.clone())
                };
                if seniority(x).0 == seniority(y).0 {
                    self.vars.table[root.index()].rank += 1;
                    self.vars.record(root, Undo::Ranked(root), &mut self.trail);
                }
                (child, value)
            }
            (Some(x), None) => (x, self.value_for(x, b)?),
            (None, Some(y)) => (y, self.value_for(y, a)?),
            (None, None) => {
                return match (a.node(), b.node()) {
                    (Some(x), Some(y)) if (x.has_vars || y.has_vars) && x.same_shape(y) => {
                        if address(x) != address(y) && seen.visit((address(x), address(y))) {
                            pending
                                .extend(x.args.iter().cloned().zip(y.args.iter().cloned()).rev());
                        }
                        Ok(())
                    }
                    _ if a == b => Ok(()),
                    _ => Err(Fault::Fail),
                };
            }
        };
        self.vars.bind(id, value, &mut self.trail);
        Ok(())
    }

    /// `value`, if `id` can be bound to it without a cycle.
    fn value_for(&self, id: VarId, value: &Term) -> Result<Term, Fault> {
        let check = self
            .vars
            .each_unbound(value, |variable| match self.vars.id(variable) {
                Ok(other) if other == Some(id) => ControlFlow::Break(Fault::Fail),
                Ok(_) => ControlFlow::Continue(()),
                Err(fault) => ControlFlow::Break(fault),
            });
        check.break_value().map_or_else(|| Ok(value.clone()), Err)
    }
}
