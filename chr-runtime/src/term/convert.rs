//! Rust values as terms.

use super::Term;

/// An integer that does not fit in a [`Term`], which holds an `i64`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the integer does not fit in a term, which holds an i64")]
#[non_exhaustive]
pub struct OutOfRange;

macro_rules! from_integers {
    ($($narrow:ty),* ; $($wide:ty),*) => {
        $(impl From<$narrow> for Term {
            #[inline]
            fn from(value: $narrow) -> Self {
                Self::int(value.into())
            }
        }

        impl From<&$narrow> for Term {
            #[inline]
            fn from(value: &$narrow) -> Self {
                Self::from(*value)
            }
        })*
        $(impl TryFrom<$wide> for Term {
            type Error = OutOfRange;

            #[inline]
            fn try_from(value: $wide) -> Result<Self, OutOfRange> {
                i64::try_from(value).map(Self::from).map_err(|_| OutOfRange)
            }
        })*
    };
}

from_integers!(i8, i16, i32, i64, u8, u16, u32; u64, usize, isize, i128, u128);

impl From<&Term> for Term {
    #[inline]
    fn from(term: &Term) -> Self {
        term.clone()
    }
}

impl From<&str> for Term {
    #[inline]
    fn from(text: &str) -> Self {
        Self::symbol(text)
    }
}

impl From<String> for Term {
    fn from(text: String) -> Self {
        Self::symbol(text)
    }
}

impl From<&String> for Term {
    fn from(text: &String) -> Self {
        Self::symbol(text)
    }
}

/// The symbol of that one character.
impl From<char> for Term {
    fn from(character: char) -> Self {
        Self::symbol(character)
    }
}

/// The symbol `true` or `false`.
impl From<bool> for Term {
    fn from(value: bool) -> Self {
        Self::symbol(value.to_string())
    }
}

impl<T: Into<Term>> From<Vec<T>> for Term {
    fn from(items: Vec<T>) -> Self {
        Self::list(items)
    }
}

impl<T: Into<Term>, const N: usize> From<[T; N]> for Term {
    fn from(items: [T; N]) -> Self {
        Self::list(items)
    }
}

impl<T: Into<Term>> FromIterator<T> for Term {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::list(items)
    }
}
