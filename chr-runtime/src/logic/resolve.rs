//! Reading terms under the current bindings.
//!
//! Each reading is a plain recursion that gives up on a large term, which is then left to
//! [`summary`](super::summary). So neither the stack nor shared subterms can make it blow up.

use std::borrow::Cow;
use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::Logic;
use super::variables::Variables;
use crate::term::Term;
use crate::term::repr::{Node, fold_digest};

/// How many more arguments a recursion may look at.
pub(super) struct Fuel(usize);

impl Fuel {
    pub(super) const FULL: Self = Self(96);
    pub(super) const GLANCE: Self = Self(8);

    pub(super) fn for_root(term: &Term) -> Self {
        Self(term.args().len())
    }

    /// The arguments of `node`, or `None` to give up.
    #[inline]
    pub(super) fn enter<'a>(&mut self, node: &'a Node) -> Option<&'a [Term]> {
        self.0 = self.0.checked_sub(node.args.len())?;
        Some(&node.args)
    }
}

impl Variables {
    /// Visits the unbound variables of `term`, perhaps more than once.
    #[inline]
    pub(crate) fn each_unbound<B>(
        &self,
        term: &Term,
        mut visit: impl FnMut(&Term) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let term = self.walk(term);
        self.visit_small(term, &mut { Fuel::FULL }, &mut visit)
            .unwrap_or_else(|| self.unbound_in_large(term).iter().try_for_each(visit))
    }

    /// `term` is walked, here and in the other recursions.
    #[inline]
    pub(super) fn visit_small<B>(
        &self,
        term: &Term,
        fuel: &mut Fuel,
        visit: &mut impl FnMut(&Term) -> ControlFlow<B>,
    ) -> Option<ControlFlow<B>> {
        match term.open_node() {
            Some(node) => self.visit_args(node, fuel, visit),
            None if term.is_var() => Some(visit(term)),
            None => Some(ControlFlow::Continue(())),
        }
    }

    fn visit_args<B>(
        &self,
        node: &Node,
        fuel: &mut Fuel,
        visit: &mut impl FnMut(&Term) -> ControlFlow<B>,
    ) -> Option<ControlFlow<B>> {
        for arg in fuel.enter(node)? {
            if let stop @ ControlFlow::Break(_) = self.visit_small(self.walk(arg), fuel, visit)? {
                return Some(stop);
            }
        }
        Some(ControlFlow::Continue(()))
    }

    /// Whether `term` has a variable that is not this solver's.
    #[inline]
    pub(crate) fn has_foreign(&self, term: &Term) -> bool {
        !term.is_ground() && self.has_foreign_variable(term)
    }

    fn has_foreign_variable(&self, term: &Term) -> bool {
        match self.find(term) {
            Ok((value, None)) => !value.is_ground() && self.has_foreign_inside(value),
            found => found.is_err(),
        }
    }

    #[inline(never)]
    fn has_foreign_inside(&self, term: &Term) -> bool {
        let check = |variable: &Term| {
            self.id(variable)
                .map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
        };
        self.each_unbound(term, check).is_break()
    }

    fn substitute<'a>(&'a self, term: &'a Term, fuel: &mut Fuel) -> Option<Cow<'a, Term>> {
        let Some(node) = term.open_node() else {
            return Some(Cow::Borrowed(term));
        };
        fuel.enter(node)?;
        let mut resolved = |arg: &'a Term| match self.walk(arg) {
            arg if arg.open_node().is_some() => self.substitute(arg, fuel),
            arg => Some(Cow::Borrowed(arg)),
        };
        // Nothing is built before an argument is seen to change.
        let mut args = node.args.iter().enumerate();
        let (changed, first) = loop {
            let Some((at, arg)) = args.next() else {
                return Some(Cow::Borrowed(term));
            };
            match resolved(arg)? {
                same if same.is(arg) => {}
                other => break (at, other),
            }
        };
        let (mut first, mut is_whole) = (Some(first), true);
        let built = Term::build(node.functor.share(), node.args.len(), |at| {
            let arg = match &node.args[at] {
                arg if at < changed => Some(Cow::Borrowed(arg)),
                arg => first.take().or_else(|| resolved(arg)),
            };
            is_whole &= arg.is_some();
            arg.map_or_else(Term::nil, owned)
        });
        is_whole.then_some(Cow::Owned(built))
    }

    #[inline(never)]
    fn resolve_node<'a>(&'a self, term: &'a Term) -> Cow<'a, Term> {
        self.substitute(term, &mut { Fuel::FULL })
            .unwrap_or_else(|| Cow::Owned(self.resolve_large(term)))
    }

    fn digest_small(&self, term: &Term, fuel: &mut Fuel) -> Option<u64> {
        let Some(node) = term.open_node() else {
            return Some(term.digest());
        };
        fuel.enter(node)?
            .iter()
            .try_fold(node.functor.digest(), |state, arg| {
                Some(fold_digest(state, self.digest_small(self.walk(arg), fuel)?))
            })
    }

    fn are_alike(&self, a: &Term, b: &Term, fuel: &mut Fuel) -> Option<bool> {
        let nodes = a.node().zip(b.node());
        let Some((x, y)) = nodes.filter(|_| !(a.is(b) || (a.is_ground() && b.is_ground()))) else {
            return Some(a == b);
        };
        if !x.same_shape(y) {
            return Some(false);
        }
        for (a, b) in fuel.enter(x)?.iter().zip(&y.args) {
            if !self.are_alike(self.walk(a), self.walk(b), fuel)? {
                return Some(false);
            }
        }
        Some(true)
    }
}

#[inline]
fn owned(term: Cow<'_, Term>) -> Term {
    match term {
        Cow::Borrowed(term) => term.share(),
        Cow::Owned(term) => term,
    }
}

impl Logic {
    /// Follows bindings at the root of `term`.
    #[inline]
    #[must_use]
    pub fn walk<'a>(&'a self, term: &'a Term) -> &'a Term {
        self.vars.walk(term)
    }

    /// `term` with every bound variable replaced by its value. Unchanged parts are shared.
    #[inline]
    #[must_use]
    pub fn resolve<'a>(&'a self, term: &'a Term) -> Cow<'a, Term> {
        match self.walk(term) {
            term if term.open_node().is_some() => self.vars.resolve_node(term),
            term => Cow::Borrowed(term),
        }
    }

    /// Whether `term` has no unbound variable.
    #[inline]
    #[must_use]
    pub fn is_ground(&self, term: &Term) -> bool {
        let term = self.walk(term);
        let found = self
            .vars
            .visit_small(term, &mut { Fuel::FULL }, &mut |_| ControlFlow::Break(()));
        found.map_or_else(
            || self.vars.is_large_ground(term),
            |found| found.is_continue(),
        )
    }

    /// The items of a list, up to its end or its unbound tail. They are not resolved.
    #[inline]
    pub fn members<'a>(&'a self, mut list: &'a Term) -> impl Iterator<Item = &'a Term> + Clone {
        std::iter::from_fn(move || {
            let (head, tail) = self.walk(list).as_cons()?;
            list = tail;
            Some(head)
        })
    }

    /// `list` without its item at `position`. What comes after that is shared.
    #[must_use]
    pub fn without<'a>(&'a self, mut list: &'a Term, position: usize) -> Term {
        let mut before: SmallVec<[&Term; 8]> = SmallVec::new();
        while before.len() <= position
            && let Some((head, tail)) = self.walk(list).as_cons()
        {
            before.push(head);
            list = tail;
        }
        let heads = before.iter().take(position);
        heads.rfold(list.share(), |tail, head| Term::cons(head.share(), tail))
    }

    /// Replaces a bound variable by its value, so that the variable can be reclaimed.
    #[inline]
    pub(crate) fn shorten(&self, term: &mut Term) {
        let value = self.walk(term);
        if !value.is(term) {
            *term = value.share();
        }
    }

    /// The digest of `term` as it is bound now.
    #[inline]
    pub(crate) fn digest(&self, term: &Term) -> u64 {
        match self.walk(term) {
            term if term.open_node().is_none() => term.digest(),
            term => self.digest_of_value(term),
        }
    }

    #[inline(never)]
    fn digest_of_value(&self, term: &Term) -> u64 {
        self.vars
            .digest_small(term, &mut { Fuel::FULL })
            .unwrap_or_else(|| self.vars.resolve_large(term).digest())
    }

    /// Whether the two terms are the same under the current bindings.
    #[inline]
    #[must_use]
    pub fn identical(&self, a: &Term, b: &Term) -> bool {
        a.is(b) || (!(a.is_immediate() && b.is_immediate()) && self.walk_alike(a, b))
    }

    #[inline(never)]
    fn walk_alike(&self, a: &Term, b: &Term) -> bool {
        let (a, b) = (self.walk(a), self.walk(b));
        if a.is_canonical() || b.is_canonical() {
            a.is(b)
        } else if a.is_ground() && b.is_ground() {
            a == b
        } else {
            self.are_open_alike(a, b)
        }
    }

    #[inline(never)]
    fn are_open_alike(&self, a: &Term, b: &Term) -> bool {
        self.vars
            .are_alike(a, b, &mut { Fuel::FULL })
            .unwrap_or_else(|| self.resolve(a) == self.resolve(b))
    }
}
