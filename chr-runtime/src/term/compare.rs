//! Equality, order and hashing, none of them recursive.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::Term;
use super::repr::{Node, Repr};
use super::seen::{Seen, address};

impl PartialEq for Term {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Repr::Node(a), Repr::Node(b)) => {
                Arc::ptr_eq(a, b) || (a.hash == b.hash && nodes_equal(a, b))
            }
            _ => leaves_equal(self, other),
        }
    }
}

impl Eq for Term {}

#[inline]
fn leaves_equal(a: &Term, b: &Term) -> bool {
    match (&a.0, &b.0) {
        (Repr::Int(a), Repr::Int(b)) => a == b,
        (Repr::Var(a), Repr::Var(b)) => Arc::ptr_eq(a, b),
        (Repr::Wildcard(a), Repr::Wildcard(b)) => a == b,
        _ => a.atom().is_some_and(|name| Some(name) == b.atom()),
    }
}

fn nodes_equal(a: &Node, b: &Node) -> bool {
    if a.args.iter().all(|arg| arg.node().is_none()) {
        return a.same_shape(b) && a.args.iter().zip(&b.args).all(|(a, b)| leaves_equal(a, b));
    }
    nested_nodes_equal(a, b)
}

#[inline(never)]
fn nested_nodes_equal(a: &Node, b: &Node) -> bool {
    let mut pending: SmallVec<[(&Node, &Node); 4]> = smallvec![(a, b)];
    let mut seen = Seen::new();
    while let Some((a, b)) = pending.pop() {
        if a.hash != b.hash || !a.same_shape(b) {
            return false;
        }
        for (a, b) in a.args.iter().zip(&b.args) {
            if let (Some(a), Some(b)) = (a.node(), b.node()) {
                if !Arc::ptr_eq(a, b) && seen.visit((address(a), address(b))) {
                    pending.push((a, b));
                }
            } else if !leaves_equal(a, b) {
                return false;
            }
        }
    }
    true
}

impl Hash for Term {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest());
    }
}

fn rank(term: &Term) -> u8 {
    match term.0 {
        Repr::Var(..) => 0,
        Repr::Wildcard(_) => 1,
        Repr::Int(_) => 2,
        Repr::StaticSymbol(_) | Repr::SharedSymbol(_) => 3,
        Repr::Node(_) => 4,
    }
}

/// Orders two terms by all but their arguments.
fn compare_roots(a: &Term, b: &Term) -> Ordering {
    match (&a.0, &b.0) {
        (Repr::Int(a), Repr::Int(b)) => a.cmp(b),
        (Repr::Var(a), Repr::Var(b)) => (a.age, Arc::as_ptr(a)).cmp(&(b.age, Arc::as_ptr(b))),
        (Repr::Wildcard(a), Repr::Wildcard(b)) => a.cmp(b),
        (Repr::Node(a), Repr::Node(b)) => (&a.functor.text, a.functor.hash, a.args.len()).cmp(&(
            &b.functor.text,
            b.functor.hash,
            b.args.len(),
        )),
        _ => match (a.atom(), b.atom()) {
            (Some(a), Some(b)) => (&a.text, a.hash).cmp(&(&b.text, b.hash)),
            _ => rank(a).cmp(&rank(b)),
        },
    }
}

impl Ord for Term {
    fn cmp(&self, other: &Self) -> Ordering {
        let mut pending: SmallVec<[(&Self, &Self); 4]> = smallvec![(self, other)];
        let mut seen = Seen::new();
        while let Some((a, b)) = pending.pop() {
            let order = compare_roots(a, b);
            if order.is_ne() {
                return order;
            }
            if let (Some(a), Some(b)) = (a.node(), b.node())
                && !Arc::ptr_eq(a, b)
                && seen.visit((address(a), address(b)))
            {
                pending.extend(a.args.iter().zip(&b.args).rev());
            }
        }
        Ordering::Equal
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq<i64> for Term {
    #[inline]
    fn eq(&self, other: &i64) -> bool {
        self.as_int() == Some(*other)
    }
}

/// Only an integer is less or greater than an integer, so `x < 3` waits for `x` to be bound.
impl PartialOrd<i64> for Term {
    #[inline]
    fn partial_cmp(&self, other: &i64) -> Option<Ordering> {
        self.as_int().map(|value| value.cmp(other))
    }
}

impl PartialEq<&str> for Term {
    fn eq(&self, other: &&str) -> bool {
        self.as_symbol() == Some(other)
    }
}
