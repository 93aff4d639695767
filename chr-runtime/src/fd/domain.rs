//! The values that a variable may take.

use std::iter::FusedIterator;
use std::ops::{
    Bound, Range, RangeBounds, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive,
};

use super::interval::{INFINITY, Interval, LARGEST};
use super::set::Set;
use crate::term::Term;

/// A set of integers and symbols. It may have holes, and need not be bounded.
///
/// Make one from a range, or from a collection of values. `..` is every integer, and `0..`
/// does not end at `i64::MAX`. Other terms, such as `at(1, 2)`, can be members as symbols can.
///
/// ```
/// use chr_runtime::fd::Domain;
///
/// let domain = Domain::from([5, 1, 2, 3]);
/// assert_eq!(domain.to_string(), "{1..=3, 5}");
/// assert_eq!((domain.min(), domain.max(), domain.size()), (Some(1), Some(5), Some(4)));
/// assert_eq!(Domain::from(0..).size(), None);
/// assert!(Domain::from(["north", "south"]).contains(&"north".into()));
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Domain(pub(crate) Set);

impl Domain {
    /// Whether `value` is a member.
    #[must_use]
    pub fn contains(&self, value: &Term) -> bool {
        self.0.contains(value)
    }

    /// Whether there is no member.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The least integer, or `None` if there is no integer or no lower bound.
    #[must_use]
    pub fn min(&self) -> Option<i64> {
        self.0.integers.bounds()?.low.try_into().ok()
    }

    /// The greatest integer, or `None` if there is no integer or no upper bound.
    #[must_use]
    pub fn max(&self) -> Option<i64> {
        self.0.integers.bounds()?.high.try_into().ok()
    }

    /// The number of members, at most `u64::MAX`, or `None` if the domain is unbounded or reaches
    /// beyond `i64`.
    #[must_use]
    pub fn size(&self) -> Option<u64> {
        self.0.size()
    }

    /// The integers in ascending order and then the symbols, or `None` if the domain is unbounded
    /// or reaches beyond `i64`.
    #[must_use]
    pub fn values(&self) -> Option<Values> {
        self.0.values()
    }

    fn of_range<T: Copy + TryInto<i128>>(range: &impl RangeBounds<T>) -> Self {
        // `usize` always fits, but has no `Into<i128>`.
        let wide = |value: &T| (*value).try_into().unwrap_or(LARGEST);
        let end = |bound: Bound<&T>, outwards: i128| match bound {
            Bound::Included(value) => wide(value),
            Bound::Excluded(value) => wide(value) - outwards,
            Bound::Unbounded => outwards * INFINITY,
        };
        Self(Interval::new(end(range.start_bound(), -1), end(range.end_bound(), 1)).into())
    }
}

macro_rules! from_ranges {
    ($($integer:ty),*) => {$(
        from_ranges!(@ $integer: Range, RangeInclusive, RangeFrom, RangeTo, RangeToInclusive);
    )*};
    (@ $integer:ty: $($range:ident),*) => {$(
        impl From<$range<$integer>> for Domain {
            fn from(range: $range<$integer>) -> Self {
                Self::of_range(&range)
            }
        }
    )*};
}

from_ranges!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);

/// Every integer.
impl From<RangeFull> for Domain {
    fn from(_: RangeFull) -> Self {
        Self(Set::all_integers())
    }
}

impl From<&Domain> for Domain {
    fn from(domain: &Domain) -> Self {
        domain.clone()
    }
}

impl<T: Into<Term>, const N: usize> From<[T; N]> for Domain {
    fn from(values: [T; N]) -> Self {
        values.into_iter().collect()
    }
}

impl<T: Into<Term>> From<Vec<T>> for Domain {
    fn from(values: Vec<T>) -> Self {
        values.into_iter().collect()
    }
}

impl<T: Into<Term>> FromIterator<T> for Domain {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self(values.into_iter().map(Into::into).collect())
    }
}

/// The members of a bounded domain, from [`Domain::values`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Values {
    integers: std::iter::Flatten<std::vec::IntoIter<RangeInclusive<i64>>>,
    listed: std::vec::IntoIter<Term>,
}

impl Set {
    pub(crate) fn values(&self) -> Option<Values> {
        if self.is_open {
            return None;
        }
        let ranges = self
            .integers
            .spans()
            .map(|(low, high)| Some(low.try_into().ok()?..=high.try_into().ok()?))
            .collect::<Option<Vec<_>>>()?;
        Some(Values {
            integers: ranges.into_iter().flatten(),
            listed: self.listed.clone().into_iter(),
        })
    }
}

impl Iterator for Values {
    type Item = Term;

    fn next(&mut self) -> Option<Term> {
        self.integers
            .next()
            .map(Term::from)
            .or_else(|| self.listed.next())
    }
}

impl FusedIterator for Values {}
