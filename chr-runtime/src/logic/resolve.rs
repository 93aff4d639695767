//! Reading terms under the current bindings.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Logic;
use super::variables::Variables;
use crate::term::Term;
use crate::term::repr::{Args, Repr};
use crate::term::seen::{Seen, address};

impl Variables {
    /// Visits the unbound variables of `term`, perhaps more than once.
    #[inline]
    pub(crate) fn each_unbound<B>(
        &self,
        term: &Term,
        mut visit: impl FnMut(&Term) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let term = self.walk(term);
        if term.is_ground() {
            return ControlFlow::Continue(());
        }
        if term.is_var() {
            return visit(term);
        }
        let mut pending: SmallVec<[&Term; 8]> = smallvec![term];
        let mut seen = Seen::new();
        while let Some(term) = pending.pop() {
            let term = self.walk(term);
            match term.node() {
                Some(node) if node.has_vars && seen.visit(address(node)) => {
                    pending.extend(node.args.iter().rev());
                }
                None if term.is_var() => visit(term)?,
                _ => {}
            }
        }
        ControlFlow::Continue(())
    }

    /// Whether `term` has a variable that is not this solver's.
    pub(crate) fn has_foreign(&self, term: &Term) -> bool {
        let check = |variable: &Term| {
            self.id(variable)
                .map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
        };
        self.each_unbound(term, check).is_break()
    }

    /// `term` with every bound variable replaced by its value. Unchanged parts are shared.
    #[inline(never)]
    fn substitute<'a>(&'a self, root: &'a Term) -> Cow<'a, Term> {
        let walks_to_itself = |term: &Term| std::ptr::eq(self.walk(term), term);
        if root
            .find(|term| !term.is_ground(), |term| !walks_to_itself(term))
            .is_none()
        {
            return Cow::Borrowed(root);
        }
        let mut done: FxHashMap<usize, Term> = FxHashMap::default();
        let mut parents: Vec<(&Term, Args)> = Vec::new();
        let (mut term, mut args) = (root, Args::new());
        while let Some(node) = term.node() {
            if let Some(next) = node.args.get(args.len()).map(|next| self.walk(next)) {
                match next
                    .node()
                    .filter(|node| node.has_vars)
                    .map(|node| done.get(&address(node)))
                {
                    None => args.push(next.clone()),
                    Some(Some(result)) => args.push(result.clone()),
                    Some(None) => parents.push((
                        std::mem::replace(&mut term, next),
                        std::mem::take(&mut args),
                    )),
                }
                continue;
            }
            let result = Term::from_parts(node.functor.clone(), args);
            let Some(parent) = parents.pop() else {
                return Cow::Owned(result);
            };
            done.insert(address(node), result.clone());
            (term, args) = parent;
            args.push(result);
        }
        Cow::Borrowed(root)
    }
}

impl Logic {
    /// Follows bindings at the root of `term`.
    #[inline]
    #[must_use]
    pub fn walk<'a>(&'a self, term: &'a Term) -> &'a Term {
        self.vars.walk(term)
    }

    /// `term` with every bound variable replaced by its value.
    #[inline]
    #[must_use]
    pub fn resolve<'a>(&'a self, term: &'a Term) -> Cow<'a, Term> {
        let term = self.walk(term);
        match term.node() {
            Some(node) if node.has_vars => self.vars.substitute(term),
            _ => Cow::Borrowed(term),
        }
    }

    /// Replaces a bound variable by its value, so that the variable can be reclaimed.
    #[inline]
    pub(crate) fn shorten(&self, term: &mut Term) {
        let value = self.walk(term);
        if !std::ptr::eq(value, term) {
            *term = value.clone();
        }
    }

    /// The digest of `term` as it is bound now.
    #[inline(never)]
    pub(crate) fn digest(&self, term: &Term) -> u64 {
        let term = self.walk(term);
        match term.node() {
            Some(node) if node.has_vars => self.resolved_digest(term),
            _ => term.digest(),
        }
    }

    #[inline(never)]
    fn resolved_digest(&self, term: &Term) -> u64 {
        self.vars.substitute(term).digest()
    }

    /// Whether the two terms are the same under the current bindings.
    #[inline]
    #[must_use]
    pub fn identical(&self, a: &Term, b: &Term) -> bool {
        // A partner that an index has found most often has the very same variable.
        matches!((&a.0, &b.0), (Repr::Var(x), Repr::Var(y)) if Arc::ptr_eq(x, y))
            || self.walk_alike(a, b)
    }

    #[inline(never)]
    fn walk_alike(&self, a: &Term, b: &Term) -> bool {
        let (a, b) = (self.walk(a), self.walk(b));
        match (&a.0, &b.0) {
            (Repr::Var(x), Repr::Var(y)) => Arc::ptr_eq(x, y),
            (Repr::Node(x), Repr::Node(y)) if x.has_vars || y.has_vars => {
                address(x) == address(y) || (x.same_shape(y) && self.resolve_alike(a, b))
            }
            _ => a == b,
        }
    }

    #[inline(never)]
    fn resolve_alike(&self, a: &Term, b: &Term) -> bool {
        self.resolve(a) == self.resolve(b)
    }
}
