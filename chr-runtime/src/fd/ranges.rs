//! Sets of integers as sorted ranges.

use smallvec::{SmallVec, smallvec};

use super::interval::{INFINITY, Interval};

/// Stands for all the integers below `i64::MIN` at once.
pub(crate) const BELOW: i128 = i64::MIN as i128 - 1;
/// Stands for all the integers above `i64::MAX` at once.
pub(crate) const ABOVE: i128 = i64::MAX as i128 + 1;

/// Inclusive ranges within `BELOW..=ABOVE`: ascending, none empty, with gaps between them.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ranges(SmallVec<[(i128, i128); 2]>);

impl Ranges {
    pub(crate) fn all() -> Self {
        Self(smallvec![(BELOW, ABOVE)])
    }

    pub(crate) fn spans(&self) -> &[(i128, i128)] {
        &self.0
    }

    pub(crate) fn intervals(&self) -> impl Iterator<Item = Interval> {
        self.0.iter().map(|&(low, high)| interval(low, high))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn bounds(&self) -> Option<Interval> {
        Some(interval(self.0.first()?.0, self.0.last()?.1))
    }

    pub(crate) fn contains(&self, value: i64) -> bool {
        let value = i128::from(value);
        let at = self.0.partition_point(|span| span.1 < value);
        self.0.get(at).is_some_and(|span| span.0 <= value)
    }

    /// Whether some member fits in a term.
    pub(crate) fn has_i64(&self) -> bool {
        self.0
            .iter()
            .any(|&(low, high)| low < ABOVE && high > BELOW)
    }

    /// `None` if there is no end to the members.
    pub(crate) fn size(&self) -> Option<u64> {
        self.0.iter().try_fold(0_u64, |size, &(low, high)| {
            let more = u64::try_from(high - low + 1).unwrap_or(u64::MAX);
            (low > BELOW && high < ABOVE).then(|| size.saturating_add(more))
        })
    }

    pub(crate) fn complement(&self) -> Self {
        let mut gaps = SmallVec::new();
        let mut next = BELOW;
        for &(low, high) in &self.0 {
            if next < low {
                gaps.push((next, low - 1));
            }
            next = high + 1;
        }
        if next <= ABOVE {
            gaps.push((next, ABOVE));
        }
        Self(gaps)
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        let mut common = SmallVec::new();
        let (mut left, mut right) = (&self.0[..], &other.0[..]);
        while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
            let (low, high) = (a.0.max(b.0), a.1.min(b.1));
            if low <= high {
                common.push((low, high));
            }
            if a.1 < b.1 {
                left = left_rest;
            } else {
                right = right_rest;
            }
        }
        Self(common)
    }

    /// Holds `factor * member + offset` for every member, and no more if `factor` is 1 or -1
    /// and all stays within `i64`.
    pub(crate) fn image(&self, factor: i128, offset: i128) -> Self {
        self.intervals()
            .map(|part| part.scaled(factor).plus(Interval::point(offset)))
            .collect()
    }
}

fn interval(low: i128, high: i128) -> Interval {
    Interval {
        low: if low == BELOW { -INFINITY } else { low },
        high: if high == ABOVE { INFINITY } else { high },
    }
}

impl From<Interval> for Ranges {
    fn from(interval: Interval) -> Self {
        std::iter::once(interval).collect()
    }
}

impl FromIterator<Interval> for Ranges {
    fn from_iter<I: IntoIterator<Item = Interval>>(intervals: I) -> Self {
        let mut spans: SmallVec<[(i128, i128); 2]> = intervals
            .into_iter()
            .filter(|part| !part.is_empty())
            .map(|part| (part.low.clamp(BELOW, ABOVE), part.high.clamp(BELOW, ABOVE)))
            .collect();
        spans.sort_unstable();
        spans.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(spans)
    }
}
