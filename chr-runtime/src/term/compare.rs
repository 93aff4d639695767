//! Equality, order and hashing, none of them recursive.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use smallvec::{SmallVec, smallvec};

use super::Term;
use super::repr::Node;
use super::seen::{Seen, address};

impl PartialEq for Term {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.is(other) || (!self.is_canonical() && !other.is_canonical() && equal(self, other))
    }
}

impl Eq for Term {}

#[inline(never)]
fn equal(a: &Term, b: &Term) -> bool {
    let (Some(a), Some(b)) = (a.node(), b.node()) else {
        return match (a.long_name(), b.long_name()) {
            (Some(a), Some(b)) => a.is_same(b),
            _ => a.as_int().is_some_and(|a| Some(a) == b.as_int()),
        };
    };
    let are_same_words = || a.args.iter().zip(&b.args).all(|(a, b)| a.is(b));
    a.hash == b.hash && a.same_shape(b) && (are_same_words() || nodes_equal(a, b))
}

#[inline(never)]
fn nodes_equal(a: &Node, b: &Node) -> bool {
    let mut pending: SmallVec<[(&Node, &Node); 4]> = smallvec![(a, b)];
    let mut seen = Seen::new();
    while let Some((a, b)) = pending.pop() {
        if a.hash != b.hash || !a.same_shape(b) {
            return false;
        }
        for (a, b) in a.args.iter().zip(&b.args) {
            if let (Some(a), Some(b)) = (a.node(), b.node()) {
                if address(a) != address(b) && seen.visit((address(a), address(b))) {
                    pending.push((a, b));
                }
            } else if a != b {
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
    let kinds = [
        term.is_var(),
        term.is_wildcard(),
        term.as_int().is_some(),
        term.node().is_none(),
    ];
    kinds
        .iter()
        .take_while(|is_kind| !**is_kind)
        .map(|_| 1)
        .sum()
}

/// Orders two terms by all but their arguments.
fn compare_roots(a: &Term, b: &Term) -> Ordering {
    if let (Some(a), Some(b)) = (a.as_int(), b.as_int()) {
        return a.cmp(&b);
    }
    if let (Some(a), Some(b)) = (a.node(), b.node()) {
        return compare_roots(&a.functor, &b.functor).then(a.args.len().cmp(&b.args.len()));
    }
    // Words tell apart wildcards, two solvers' variables of one age, and `[]` and `'[]'`.
    let word = |term: &Term| term.is_canonical().then(|| term.bits());
    let age = |term: &Term| term.cell().map(|cell| cell.age);
    (rank(a), age(a), a.text(), word(a)).cmp(&(rank(b), age(b), b.text(), word(b)))
}

impl Ord for Term {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.node().is_none() {
            return compare_roots(self, other);
        }
        let mut pending: SmallVec<[(&Self, &Self); 4]> = smallvec![(self, other)];
        let mut seen = Seen::new();
        while let Some((a, b)) = pending.pop() {
            let order = compare_roots(a, b);
            if order.is_ne() {
                return order;
            }
            if let (Some(a), Some(b)) = (a.node(), b.node())
                && address(a) != address(b)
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
