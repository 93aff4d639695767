//! Sets of integers: a word of bits if they lie close together, and else sorted ranges.

use std::cmp::Ordering;

use smallvec::{SmallVec, smallvec};

use super::interval::{INFINITY, Interval};

/// Stands for all the integers below `i64::MIN` at once.
pub(crate) const BELOW: i128 = i64::MIN as i128 - 1;
/// Stands for all the integers above `i64::MAX` at once.
pub(crate) const ABOVE: i128 = i64::MAX as i128 + 1;

const WORD: i128 = u128::BITS as i128;

type Spans = SmallVec<[(i128, i128); 2]>;

/// Each set has one form, so equal sets are equal values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ranges {
    /// Bit `n` stands for `origin + n`. The origin is 0 if it can be, and else the least member.
    Bits { origin: i64, bits: u128 },
    /// Inclusive ranges within `BELOW..=ABOVE`: ascending, none empty, with gaps between them.
    Spans(Spans),
}

impl Ranges {
    pub(crate) fn all() -> Self {
        Self::Spans(smallvec![(BELOW, ABOVE)])
    }

    #[inline]
    pub(crate) fn from_bits(origin: i64, bits: u128) -> Self {
        if origin == 0 || bits == 0 {
            return Self::Bits { origin: 0, bits };
        }
        let (origin, bits) = (
            origin + i64::from(bits.trailing_zeros()),
            bits >> bits.trailing_zeros(),
        );
        match u32::try_from(origin) {
            Ok(shift) if shift <= bits.leading_zeros() => Self::Bits {
                origin: 0,
                bits: bits << shift,
            },
            _ => Self::Bits { origin, bits },
        }
    }

    fn from_spans(spans: Spans) -> Self {
        let (Some(&(low, _)), Some(&(_, high))) = (spans.first(), spans.last()) else {
            return Self::default();
        };
        let ranges = Self::Spans(spans);
        match i64::try_from(low) {
            Ok(origin) if high - low < WORD && high < ABOVE => {
                Self::from_bits(origin, ranges.window(origin))
            }
            _ => ranges,
        }
    }

    /// The members from `origin` on, as far as a word reaches.
    #[inline]
    fn window(&self, origin: i64) -> u128 {
        let start = i128::from(origin);
        let shifted = |bits: u128, by: i128| match u32::try_from(by.unsigned_abs()) {
            Ok(shift) if by >= 0 => bits.unbounded_shl(shift),
            Ok(shift) => bits.unbounded_shr(shift),
            Err(_) => 0,
        };
        match self {
            Self::Bits { origin: own, bits } if *own == origin => *bits,
            Self::Bits { origin: own, bits } => shifted(*bits, i128::from(*own) - start),
            Self::Spans(spans) => {
                let from = |value: i128| shifted(u128::MAX, (value - start).max(0));
                let near = spans[spans.partition_point(|span| span.1 < start)..].iter();
                let near = near.take_while(|span| span.0 < start + WORD);
                near.fold(0, |bits, span| bits | (from(span.0) & !from(span.1 + 1)))
            }
        }
    }

    /// The longest runs of members, ascending.
    pub(crate) fn spans(&self) -> impl Iterator<Item = (i128, i128)> {
        let (origin, mut bits, spans) = match self {
            Self::Bits { origin, bits } => (i128::from(*origin), *bits, &[][..]),
            Self::Spans(spans) => (0, 0, &spans[..]),
        };
        let runs = std::iter::from_fn(move || {
            let start = (bits != 0).then(|| bits.trailing_zeros())?;
            let end = start + (bits >> start).trailing_ones();
            bits &= u128::MAX.unbounded_shl(end);
            Some((origin + i128::from(start), origin + i128::from(end - 1)))
        });
        runs.chain(spans.iter().copied())
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        matches!(self, Self::Bits { bits: 0, .. })
    }

    #[inline]
    pub(crate) fn bounds(&self) -> Option<Interval> {
        match self {
            Self::Bits { origin, bits } => Some(Interval {
                high: i128::from(*origin + i64::from(bits.checked_ilog2()?)),
                low: i128::from(*origin + i64::from(bits.trailing_zeros())),
            }),
            Self::Spans(spans) => Some(interval((spans.first()?.0, spans.last()?.1))),
        }
    }

    #[inline]
    pub(crate) fn contains(&self, value: i64) -> bool {
        match self {
            Self::Bits { origin, bits } => {
                let shift = u32::try_from(i128::from(value) - i128::from(*origin));
                shift.is_ok_and(|shift| bits.unbounded_shr(shift) & 1 == 1)
            }
            Self::Spans(spans) => {
                let at = spans.partition_point(|span| span.1 < value.into());
                spans.get(at).is_some_and(|span| span.0 <= value.into())
            }
        }
    }

    /// The member, if there is exactly one.
    #[inline]
    pub(crate) fn single(&self) -> Option<i64> {
        match *self {
            Self::Bits { origin, bits } if bits.is_power_of_two() => {
                Some(origin + i64::from(bits.trailing_zeros()))
            }
            _ => None,
        }
    }

    /// Whether there are members, but none that fits in a term.
    #[inline]
    pub(crate) fn is_beyond_i64(&self) -> bool {
        matches!(self, Self::Spans(spans) if spans.iter().all(|&(low, high)| low == ABOVE || high == BELOW))
    }

    /// `None` if there is no end to the members.
    #[inline]
    pub(crate) fn size(&self) -> Option<u64> {
        match self {
            Self::Bits { bits, .. } => Some(bits.count_ones().into()),
            Self::Spans(spans) => spans.iter().try_fold(0_u64, |size, &(low, high)| {
                let more = u64::try_from(high - low + 1).unwrap_or(u64::MAX);
                (low > BELOW && high < ABOVE).then(|| size.saturating_add(more))
            }),
        }
    }

    pub(crate) fn complement(&self) -> Self {
        let mut gaps = Spans::new();
        let mut next = BELOW;
        for (low, high) in self.spans() {
            if next < low {
                gaps.push((next, low - 1));
            }
            next = high + 1;
        }
        if next <= ABOVE {
            gaps.push((next, ABOVE));
        }
        Self::from_spans(gaps)
    }

    #[inline]
    pub(crate) fn intersection(&self, other: &Self) -> Self {
        match (self, other) {
            (&Self::Bits { origin, bits }, other) | (other, &Self::Bits { origin, bits }) => {
                Self::from_bits(origin, bits & other.window(origin))
            }
            (Self::Spans(left), Self::Spans(right)) => Self::from_spans(common(left, right)),
        }
    }

    #[inline]
    pub(crate) fn without(&self, other: &Self) -> Self {
        match *self {
            Self::Bits { origin, bits } => Self::from_bits(origin, bits & !other.window(origin)),
            Self::Spans(_) => self.intersection(&other.complement()),
        }
    }

    #[inline]
    pub(crate) fn union(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Bits { origin: 0, bits: a }, Self::Bits { origin: 0, bits: b }) => {
                Self::from_bits(0, a | b)
            }
            _ => self.spans().chain(other.spans()).map(interval).collect(),
        }
    }

    /// Holds `factor * member + offset` for every member, and no more if `factor` is 1 or -1
    /// and all stays within `i64`.
    pub(crate) fn image(&self, factor: i128, offset: i128) -> Self {
        if let (&Self::Bits { origin, bits }, 1 | -1) = (self, factor) {
            let (start, bits) = match factor {
                1 => (offset + i128::from(origin), bits),
                _ => (
                    offset - i128::from(origin) - (WORD - 1),
                    bits.reverse_bits(),
                ),
            };
            if let (Ok(origin), Ok(_)) = (start.try_into(), i64::try_from(start + WORD)) {
                return Self::from_bits(origin, bits);
            }
        }
        let moved = |span| interval(span).scaled(factor).plus(Interval::point(offset));
        self.spans().map(moved).collect()
    }
}

fn common(mut left: &[(i128, i128)], mut right: &[(i128, i128)]) -> Spans {
    let mut common = Spans::new();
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
    common
}

fn interval((low, high): (i128, i128)) -> Interval {
    Interval {
        low: if low == BELOW { -INFINITY } else { low },
        high: if high == ABOVE { INFINITY } else { high },
    }
}

fn span(part: Interval) -> (i128, i128) {
    (part.low.clamp(BELOW, ABOVE), part.high.clamp(BELOW, ABOVE))
}

impl Default for Ranges {
    fn default() -> Self {
        Self::from_bits(0, 0)
    }
}

/// By the members and not by the form, since printed constraints are sorted by it.
impl Ord for Ranges {
    fn cmp(&self, other: &Self) -> Ordering {
        self.spans().cmp(other.spans())
    }
}

impl PartialOrd for Ranges {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<Interval> for Ranges {
    #[inline]
    fn from(interval: Interval) -> Self {
        match (interval.low.try_into(), i64::try_from(interval.high)) {
            _ if interval.is_empty() => Self::default(),
            (Ok(origin), Ok(_)) if interval.high - interval.low < WORD => Self::from_bits(
                origin,
                u128::MAX >> (WORD - 1 - (interval.high - interval.low)),
            ),
            _ => Self::Spans(smallvec![span(interval)]),
        }
    }
}

impl FromIterator<Interval> for Ranges {
    fn from_iter<I: IntoIterator<Item = Interval>>(intervals: I) -> Self {
        let mut spans: Spans = intervals
            .into_iter()
            .filter(|part| !part.is_empty())
            .map(span)
            .collect();
        spans.sort_unstable();
        spans.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self::from_spans(spans)
    }
}
