//! Sets of ground terms, closed under complement: `x != 1` is a domain like any other.

use std::cmp::Ordering;

use super::interval::Interval;
use super::ranges::Ranges;
use crate::term::Term;
use crate::term::memory::TermMemory;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Set {
    pub(crate) integers: Ranges,
    /// Terms other than integers, sorted: the members, or if `is_open` those that are not.
    pub(crate) listed: Vec<Term>,
    pub(crate) is_open: bool,
}

impl Set {
    pub(crate) fn everything() -> Self {
        Self {
            is_open: true,
            ..Self::all_integers()
        }
    }

    pub(crate) fn all_integers() -> Self {
        Ranges::all().into()
    }

    pub(crate) fn only(value: &Term) -> Self {
        match value.as_int() {
            Some(integer) => Ranges::from_bits(integer, 1).into(),
            None => Self {
                listed: vec![value.clone()],
                ..Self::default()
            },
        }
    }

    pub(crate) fn has_only_integers(&self) -> bool {
        !self.is_open && self.listed.is_empty()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.has_only_integers() && self.integers.is_empty()
    }

    pub(crate) fn contains(&self, value: &Term) -> bool {
        match value.as_int() {
            Some(value) => self.integers.contains(value),
            None => self.listed.binary_search(value).is_ok() != self.is_open,
        }
    }

    /// `None` if there is no end to the members.
    pub(crate) fn size(&self) -> Option<u64> {
        let integers = self.integers.size().filter(|_| !self.is_open)?;
        Some(integers.saturating_add(self.listed.len() as u64))
    }

    /// The member, if there is exactly one.
    #[inline]
    pub(crate) fn single(&self) -> Option<Term> {
        match (&self.listed[..], self.is_open) {
            ([], false) => self.integers.single().map(Term::from),
            ([value], false) if self.integers.is_empty() => Some(value.clone()),
            _ => None,
        }
    }

    /// The origin and the bits of a set of integers that lie close together.
    #[inline]
    pub(crate) fn as_bits(&self) -> Option<(i64, u128)> {
        match self.integers {
            Ranges::Bits { origin, bits } if self.has_only_integers() => Some((origin, bits)),
            _ => None,
        }
    }

    /// The bytes on the heap. The terms go to `terms`.
    pub(crate) fn memory(&self, terms: &mut TermMemory) -> usize {
        self.listed.iter().for_each(|term| terms.add(term));
        let spans = match &self.integers {
            Ranges::Spans(spans) if spans.spilled() => size_of_val(&spans[..]),
            _ => 0,
        };
        spans + size_of_val(&self.listed[..])
    }

    pub(crate) fn complement(&self) -> Self {
        Self {
            integers: self.integers.complement(),
            listed: self.listed.clone(),
            is_open: !self.is_open,
        }
    }

    #[inline]
    pub(crate) fn intersection(&self, other: &Self) -> Self {
        self.combined(
            other,
            self.integers.intersection(&other.integers),
            |a, b| a && b,
        )
    }

    #[inline]
    pub(crate) fn without(&self, other: &Self) -> Self {
        self.combined(other, self.integers.without(&other.integers), |a, b| {
            a && !b
        })
    }

    #[inline]
    pub(crate) fn union(&self, other: &Self) -> Self {
        self.combined(other, self.integers.union(&other.integers), |a, b| a || b)
    }

    /// `is_member` decides on the terms other than integers, by which of the two sets has them.
    #[inline]
    fn combined(&self, other: &Self, integers: Ranges, is_member: fn(bool, bool) -> bool) -> Self {
        let is_open = is_member(self.is_open, other.is_open);
        let mut listed = Vec::new();
        let (mut left, mut right) = (&self.listed[..], &other.listed[..]);
        loop {
            let (term, order) = match (left, right) {
                ([], []) => break,
                ([a, ..], []) => (a, Ordering::Less),
                ([a, ..], [b, ..]) if a == b => (a, Ordering::Equal),
                ([a, ..], [b, ..]) if a < b => (a, Ordering::Less),
                (_, [b, ..]) => (b, Ordering::Greater),
            };
            let (in_left, in_right) = (order.is_le(), order.is_ge());
            (left, right) = (
                &left[usize::from(in_left)..],
                &right[usize::from(in_right)..],
            );
            if is_member(in_left != self.is_open, in_right != other.is_open) != is_open {
                listed.push(term.clone());
            }
        }
        Self {
            integers,
            listed,
            is_open,
        }
    }

    pub(crate) fn is_disjoint(&self, other: &Self) -> bool {
        self.intersection(other).is_empty()
    }

    /// Combines sets by halves, since a fold over many small ones would take quadratic time.
    pub(crate) fn combine(sets: &[Self], operator: fn(&Self, &Self) -> Self) -> Self {
        match sets {
            [] => Self::default(),
            [set] => set.clone(),
            _ => {
                let (left, right) = sets.split_at(sets.len() / 2);
                operator(
                    &Self::combine(left, operator),
                    &Self::combine(right, operator),
                )
            }
        }
    }
}

impl From<Ranges> for Set {
    fn from(integers: Ranges) -> Self {
        Self {
            integers,
            ..Self::default()
        }
    }
}

impl From<Interval> for Set {
    fn from(interval: Interval) -> Self {
        Ranges::from(interval).into()
    }
}

impl FromIterator<Term> for Set {
    fn from_iter<I: IntoIterator<Item = Term>>(values: I) -> Self {
        let mut listed = Vec::new();
        let integers = values
            .into_iter()
            .filter_map(|value| {
                let integer = value.as_int();
                listed.extend(integer.is_none().then_some(value));
                integer.map(|integer| Interval::point(integer.into()))
            })
            .collect();
        listed.sort();
        listed.dedup();
        Self {
            integers,
            listed,
            is_open: false,
        }
    }
}
