//! How a rule compares terms with `<`. The order of [`Term`] would rank unbound variables by age.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::store::Scalar;
use crate::term::Term;

/// A term that is less or greater than another only if both are integers.
#[derive(Clone, Copy)]
pub struct Number(Option<i64>);

/// What a [`Number`] can be compared with.
#[diagnostic::on_unimplemented(
    message = "`<` and the like cannot compare a term with a `{Self}`",
    label = "expected a `Term` or an `i64`, such as `i64::from(n)`",
    note = "they compare integers; for the order of all terms, write `a.cmp(&b).is_lt()`"
)]
pub trait Comparand {
    /// `None` for a term that is no integer.
    fn integer(&self) -> Option<i64>;
}

#[diagnostic::do_not_recommend]
impl Comparand for i64 {
    #[inline]
    fn integer(&self) -> Option<i64> {
        Some(*self)
    }
}

#[diagnostic::do_not_recommend]
impl Comparand for Term {
    #[inline]
    fn integer(&self) -> Option<i64> {
        self.as_int()
    }
}

impl<T: Comparand> Comparand for &T {
    #[inline]
    fn integer(&self) -> Option<i64> {
        T::integer(self)
    }
}

impl<T: Comparand> PartialEq<T> for Number {
    #[inline]
    fn eq(&self, other: &T) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl<T: Comparand> PartialOrd<T> for Number {
    #[inline]
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        Some(self.0?.cmp(&other.integer()?))
    }
}

/// The left side of `<` and the like.
pub struct Compared<'a, T: ?Sized>(pub &'a T);

/// A value whose type is still open takes this method, which is tried first.
impl<'a, T: Scalar> Compared<'a, T> {
    /// The value itself.
    #[inline]
    #[must_use]
    pub fn ordered(self) -> &'a T {
        self.0
    }
}

/// A term, behind any number of references.
pub trait AnyTerm {
    /// Its value, if it is an integer.
    fn value(&self) -> Option<i64>;
}

impl AnyTerm for Term {
    #[inline]
    fn value(&self) -> Option<i64> {
        self.as_int()
    }
}

impl<T: AnyTerm> AnyTerm for &T {
    #[inline]
    fn value(&self) -> Option<i64> {
        T::value(self)
    }
}

/// See [`Compared`].
pub trait ComparedTerm {
    /// The term as a number.
    fn ordered(self) -> Cow<'static, Number>;
}

impl<T: AnyTerm> ComparedTerm for Compared<'_, T> {
    #[inline]
    fn ordered(self) -> Cow<'static, Number> {
        Cow::Owned(Number(self.0.value()))
    }
}

/// See [`Compared`].
pub trait ComparedValue<'a, T: ?Sized> {
    /// The value itself.
    fn ordered(self) -> &'a T;
}

impl<'a, T: ?Sized> ComparedValue<'a, T> for &Compared<'a, T> {
    #[inline]
    fn ordered(self) -> &'a T {
        self.0
    }
}
