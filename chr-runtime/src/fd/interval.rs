//! Interval arithmetic that rounds outwards, so that it loses precision but never a value.

pub(crate) const INFINITY: i128 = i128::MAX;
/// No finite bound is larger, which leaves room to add millions of them.
pub(crate) const LARGEST: i128 = 1 << 100;

/// The integers `low..=high`. Only `low` can be `-INFINITY`, and only `high` `INFINITY`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interval {
    pub(crate) low: i128,
    pub(crate) high: i128,
}

impl Interval {
    pub(crate) const ALL: Self = Self {
        low: -INFINITY,
        high: INFINITY,
    };

    pub(crate) fn new(low: i128, high: i128) -> Self {
        Self {
            low: if low < -LARGEST {
                -INFINITY
            } else {
                low.min(LARGEST)
            },
            high: if high > LARGEST {
                INFINITY
            } else {
                high.max(-LARGEST)
            },
        }
    }

    pub(crate) fn point(value: i128) -> Self {
        Self::new(value, value)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub(crate) fn contains(self, value: i128) -> bool {
        self.low <= value && value <= self.high
    }

    pub(crate) fn meet(self, other: Self) -> Self {
        Self {
            low: self.low.max(other.low),
            high: self.high.min(other.high),
        }
    }

    pub(crate) fn hull(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
        }
    }

    pub(crate) fn negated(self) -> Self {
        Self {
            low: -self.high,
            high: -self.low,
        }
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        let add = |a: i128, b: i128| match (a.abs(), b.abs()) {
            (INFINITY, _) => a,
            (_, INFINITY) => b,
            _ => a + b,
        };
        Self::new(add(self.low, other.low), add(self.high, other.high))
    }

    pub(crate) fn times(self, other: Self) -> Self {
        let [a, b] = [other.low, other.high].map(|bound| bound.saturating_mul(self.low));
        let [c, d] = [other.low, other.high].map(|bound| bound.saturating_mul(self.high));
        Self::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }

    pub(crate) fn scaled(self, factor: i128) -> Self {
        match factor {
            1 => self,
            -1 => self.negated(),
            _ => match [self.low, self.high, factor].map(i32::try_from) {
                // Wide multiplication with a check for overflow is slow.
                [Ok(low), Ok(high), Ok(factor)] => {
                    let [a, b] = [low, high].map(|bound| i64::from(bound) * i64::from(factor));
                    Self::new(a.min(b).into(), a.max(b).into())
                }
                _ => self.times(Self::point(factor)),
            },
        }
    }

    pub(crate) fn power(self, exponent: u32) -> Self {
        let [low, high] = [self.low, self.high].map(|bound| bound.saturating_pow(exponent));
        if exponent.is_multiple_of(2) && self.contains(0) {
            Self::new(0, low.max(high))
        } else {
            Self::new(low.min(high), low.max(high))
        }
    }

    /// The integers that `factor`, which is not zero, multiplies into this interval.
    pub(crate) fn unscaled(self, factor: i128) -> Self {
        match factor {
            1 => self,
            -1 => self.negated(),
            _ if factor < 0 => self.negated().over_positive(Self::point(-factor)),
            _ => self.over_positive(Self::point(factor)),
        }
    }

    /// Intervals, perhaps empty, that hold every integer that some `divisor` multiplies into this
    /// one.
    pub(crate) fn quotients(self, divisor: Self) -> Vec<Self> {
        if self.contains(0) && divisor.contains(0) {
            return vec![Self::ALL];
        }
        [(self, divisor), (self.negated(), divisor.negated())]
            .into_iter()
            .map(|(product, divisor)| (product, divisor.meet(Self::new(1, INFINITY))))
            .filter(|(_, divisor)| !divisor.is_empty())
            .map(|(product, divisor)| product.over_positive(divisor))
            .collect()
    }

    fn over_positive(self, divisor: Self) -> Self {
        let greatest = |product: i128| match product {
            INFINITY => INFINITY,
            0.. => product / divisor.low,
            _ => product.div_euclid(divisor.high),
        };
        Self {
            low: -greatest(-self.low),
            high: greatest(self.high),
        }
    }

    /// Intervals, perhaps empty, of the integers whose power lies in this one.
    pub(crate) fn roots(self, exponent: u32) -> Vec<Self> {
        if exponent == 1 {
            return vec![self];
        }
        let natural = |powers: Self| {
            (powers.high >= 0).then(|| Self {
                low: if powers.low > 0 {
                    root(powers.low - 1, exponent) + 1
                } else {
                    0
                },
                high: root(powers.high, exponent),
            })
        };
        let mirrored = if exponent.is_multiple_of(2) {
            self
        } else {
            self.negated()
        };
        natural(self)
            .into_iter()
            .chain(natural(mirrored).map(Self::negated))
            .collect()
    }
}

/// The greatest integer whose power is at most `value`, which is not negative.
fn root(value: i128, exponent: u32) -> i128 {
    if value == INFINITY {
        return INFINITY;
    } else if exponent == 2 {
        return value.isqrt();
    }
    (0..=value.max(1).ilog2() / exponent)
        .rev()
        .fold(0, |root: i128, bit| {
            let larger = root | (1 << bit);
            if larger.saturating_pow(exponent) <= value {
                larger
            } else {
                root
            }
        })
}
