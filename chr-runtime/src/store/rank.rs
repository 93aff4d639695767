//! What an ordered index sorts rows by.

use std::any::Any;
use std::cmp::{Ordering, Reverse};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

/// A number, `char` or `bool`.
pub trait Scalar: Copy {
    /// A number that never decreases as the value grows.
    fn ordinal(self) -> u64;
}

macro_rules! scalars {
    ($($($ty:ty),* => |$value:ident| $ordinal:expr;)*) => {$($(
        impl Scalar for $ty {
            #[inline]
            #[allow(clippy::cast_lossless, reason = "one cast serves every width")]
            fn ordinal(self) -> u64 {
                let $value = self;
                $ordinal
            }
        }
    )*)*};
}

scalars! {
    u8, u16, u32, u64, usize, bool, char => |value| value as u64;
    i8, i16, i32, i64, isize => |value| (value as i64).cast_unsigned() ^ 1 << 63;
    // Adding zero makes the two zeros one.
    f32, f64 => |value| {
        let bits = (value as f64 + 0.0).to_bits();
        if bits >> 63 == 0 { bits | 1 << 63 } else { !bits }
    };
}

/// What `#[min(..)]` and `#[max(..)]` can order by, if it is no [`Scalar`].
#[diagnostic::on_unimplemented(
    message = "partners cannot be ordered by a `{Self}`",
    label = "this must be a number, or `Ord + Clone + Send + Sync`"
)]
pub trait SortKey: Ord + Clone + Send + Sync + UnwindSafe + RefUnwindSafe + 'static {}

#[diagnostic::do_not_recommend]
impl<T: Ord + Clone + Send + Sync + UnwindSafe + RefUnwindSafe + 'static> SortKey for T {}

trait AnyKey: Any + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn compare(&self, other: &dyn Any) -> Ordering;
}

impl<T: SortKey> AnyKey for T {
    fn compare(&self, other: &dyn Any) -> Ordering {
        other
            .downcast_ref()
            .map_or(Ordering::Equal, |other| self.cmp(other))
    }
}

/// A key of any type. Those of one index all have the same. The box keeps it to one word.
#[derive(Clone)]
pub(super) struct Erased(Arc<Box<dyn AnyKey>>);

impl Ord for Erased {
    fn cmp(&self, other: &Self) -> Ordering {
        let other: &dyn AnyKey = &**other.0;
        self.0.compare(other)
    }
}

impl PartialOrd for Erased {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Erased {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Erased {}

/// A row's place among those with the same key. Of two with the same rank the older comes first,
/// unless it is [`Rank::NEWEST`].
#[derive(Default)]
pub struct Rank {
    /// For an interval, how many bits its length has.
    pub(super) class: u8,
    pub(super) number: u64,
    pub(super) value: Option<Erased>,
    pub(super) is_newest_first: bool,
}

impl Rank {
    /// By age alone, the oldest first.
    pub const OLDEST: Self = Self {
        class: 0,
        number: 0,
        value: None,
        is_newest_first: false,
    };

    /// By age alone, the newest first.
    pub const NEWEST: Self = Self {
        class: 0,
        number: 0,
        value: None,
        is_newest_first: true,
    };

    /// By the start of an interval, among those of about its length. One that reaches a point
    /// cannot then start far below it.
    #[inline]
    #[must_use]
    pub fn interval<T: Scalar>(low: T, high: T) -> Self {
        let length = high.ordinal().saturating_sub(low.ordinal());
        Self {
            class: (u64::BITS - length.leading_zeros()).to_le_bytes()[0],
            number: low.ordinal(),
            ..Self::default()
        }
    }
}

/// A value to order partners by. Method resolution prefers the inherent method to that of
/// [`AnyRanked`].
pub struct Ranked<'a, T>(pub &'a T);

impl<T: Scalar> Ranked<'_, T> {
    /// Its rank.
    #[inline]
    #[must_use]
    pub fn rank(self, is_descending: bool) -> Rank {
        let number = self.0.ordinal();
        Rank {
            number: if is_descending { !number } else { number },
            ..Rank::default()
        }
    }
}

/// See [`Ranked`].
pub trait AnyRanked<T> {
    /// Its rank.
    fn rank(self, is_descending: bool) -> Rank
    where
        T: SortKey;
}

impl<T> AnyRanked<T> for Ranked<'_, T> {
    fn rank(self, is_descending: bool) -> Rank
    where
        T: SortKey,
    {
        let value: Box<dyn AnyKey> = if is_descending {
            Box::new(Reverse(self.0.clone()))
        } else {
            Box::new(self.0.clone())
        };
        Rank {
            value: Some(Erased(Arc::new(value))),
            ..Rank::default()
        }
    }
}
