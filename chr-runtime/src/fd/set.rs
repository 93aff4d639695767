//! Sets of ground terms, closed under complement: `x != 1` is a domain like any other.

use super::interval::Interval;
use super::ranges::Ranges;
use crate::term::Term;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Set {
    pub(crate) integers: Ranges,
    /// Terms other than integers, sorted: the members, or if `is_open` those that are not.
    pub(crate) listed: Vec<Term>,
    pub(crate) is_open: bool,
}

impl Set {
    pub(crate) fn everything() -> Self {
        Self::default().complement()
    }

    pub(crate) fn all_integers() -> Self {
        Ranges::all().into()
    }

    pub(crate) fn only(value: &Term) -> Self {
        std::iter::once(value.clone()).collect()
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
    pub(crate) fn single(&self) -> Option<Term> {
        match (self.integers.spans(), &self.listed[..], self.is_open) {
            ([(low, high)], [], false) if low == high => Term::try_from(*low).ok(),
            ([], [value], false) => Some(value.clone()),
            _ => None,
        }
    }

    pub(crate) fn complement(&self) -> Self {
        Self {
            integers: self.integers.complement(),
            listed: self.listed.clone(),
            is_open: !self.is_open,
        }
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        let among = |listed: &[Term], set: &Self| {
            listed
                .iter()
                .filter(|term| set.contains(term))
                .cloned()
                .collect()
        };
        let listed = match (self.is_open, other.is_open) {
            (false, _) => among(&self.listed, other),
            (_, false) => among(&other.listed, self),
            _ => {
                let mut excluded = [&self.listed[..], &other.listed].concat();
                excluded.sort();
                excluded.dedup();
                excluded
            }
        };
        Self {
            integers: self.integers.intersection(&other.integers),
            listed,
            is_open: self.is_open && other.is_open,
        }
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        self.intersection(&other.complement())
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        self.complement().without(other).complement()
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
