//! Adding up the values of an aggregate.

use std::ops::Add;

/// A sum so far, and how often it has wrapped upwards less how often downwards. So whether it
/// overflows does not depend on the order of the values.
pub struct Sum<T>(Option<T>, i64);

impl<T: Default> Sum<T> {
    /// Of no values.
    pub const EMPTY: Self = Self(None, 0);

    /// `None` if it does not fit in a `T`.
    #[inline]
    pub fn total(self) -> Option<T> {
        (self.1 == 0).then(|| self.0.unwrap_or_default())
    }
}

/// A primitive integer.
pub trait Integer: Copy + Default + PartialOrd {
    /// The wrapped sum, and whether it has wrapped.
    fn wrapped_add(self, other: Self) -> (Self, bool);
}

macro_rules! integers {
    ($($ty:ty),*) => {$(
        impl Integer for $ty {
            #[inline]
            fn wrapped_add(self, other: Self) -> (Self, bool) {
                self.overflowing_add(other)
            }
        }
    )*};
}

integers!(
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize
);

/// A value to add. Method resolution prefers the inherent method to that of [`AnyAddend`].
pub struct Addend<T>(pub T);

impl<T: Integer> Addend<T> {
    /// Adds it.
    #[inline]
    pub fn add_to(self, sum: &mut Sum<T>) {
        let (total, has_wrapped) = sum.0.unwrap_or_default().wrapped_add(self.0);
        sum.0 = Some(total);
        sum.1 += i64::from(has_wrapped) * if self.0 < T::default() { -1 } else { 1 };
    }
}

/// See [`Addend`].
pub trait AnyAddend<T> {
    /// Adds it with `+`.
    fn add_to(self, sum: &mut Sum<T>)
    where
        T: Add<Output = T>;
}

impl<T> AnyAddend<T> for Addend<T> {
    #[inline]
    fn add_to(self, sum: &mut Sum<T>)
    where
        T: Add<Output = T>,
    {
        sum.0 = Some(match sum.0.take() {
            Some(total) => total + self.0,
            None => self.0,
        });
    }
}

/// Keeps `value` if it is the first, or compares with the best so far as `wanted`.
#[inline]
pub fn keep_best<T: PartialOrd>(best: &mut Option<T>, value: T, wanted: std::cmp::Ordering) {
    if best
        .as_ref()
        .is_none_or(|best| value.partial_cmp(best) == Some(wanted))
    {
        *best = Some(value);
    }
}

/// The values, each of which comes with the serial of its constraint, oldest first.
#[must_use]
pub fn oldest_first<T>(mut values: Vec<(u64, T)>) -> Vec<T> {
    values.sort_by_key(|(serial, _)| *serial);
    values.into_iter().map(|(_, value)| value).collect()
}
