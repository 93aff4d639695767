//! The variables and iterators of a rule, whose types the macro does not know.

use std::borrow::Cow;

use super::number::Number;
use crate::logic::Logic;
use crate::term::Term;

/// A clone of the value itself, even if it is a reference.
#[inline]
pub fn copy<T: Clone>(value: &T) -> T {
    value.clone()
}

/// A variable whose type the macro does not know, and which is a term to resolve or not. Method
/// resolution prefers the inherent methods to those of [`AnyLocal`].
pub struct Local<'a, T: ?Sized>(pub &'a T);

impl<'a> Local<'a, Term> {
    /// The term as it is bound now.
    #[inline]
    #[must_use]
    pub fn current(self, logic: &'a Logic) -> Cow<'a, Term> {
        logic.resolve(self.0)
    }

    /// Whether the terms are identical now.
    #[inline]
    #[must_use]
    pub fn equals(self, other: &Term, logic: &Logic) -> bool {
        logic.identical(self.0, other)
    }

    /// The left side of `<` and the like.
    #[inline]
    #[must_use]
    pub fn ordered(self) -> Cow<'a, Number> {
        Cow::Owned(Number(self.0.as_int()))
    }
}

impl<'a> Local<'a, &Term> {
    /// The same for a term that a guard has borrowed.
    #[inline]
    #[must_use]
    pub fn ordered(self) -> Cow<'a, Number> {
        Local(*self.0).ordered()
    }
}

/// See [`Local`].
pub trait AnyLocal<'a, T: ?Sized> {
    /// The value itself.
    fn current(self, logic: &Logic) -> &'a T;

    /// Whether the values are equal.
    fn equals(self, other: &T, logic: &Logic) -> bool
    where
        T: PartialEq;

    /// The value itself.
    fn ordered(self) -> &'a T;
}

impl<'a, T: ?Sized> AnyLocal<'a, T> for Local<'a, T> {
    #[inline]
    fn current(self, _: &Logic) -> &'a T {
        self.0
    }

    #[inline]
    fn equals(self, other: &T, _: &Logic) -> bool
    where
        T: PartialEq,
    {
        self.0 == other
    }

    #[inline]
    fn ordered(self) -> &'a T {
        self.0
    }
}

/// As [`Local`], by value.
pub struct Owned<T>(pub T);

impl Owned<Term> {
    /// The term as it is bound now.
    #[inline]
    #[must_use]
    pub fn updated(self, logic: &Logic) -> Term {
        logic.resolve(&self.0).into_owned()
    }
}

impl<T: Lent> Owned<T> {
    /// A clone of what is borrowed.
    #[inline]
    pub fn detached(self) -> T::Owned {
        self.0.into_value()
    }
}

/// See [`Owned`].
pub trait AnyOwned<T> {
    /// The value itself.
    fn detached(self) -> T;

    /// The value itself.
    fn updated(self, logic: &Logic) -> T;
}

impl<T> AnyOwned<T> for Owned<T> {
    #[inline]
    fn detached(self) -> T {
        self.0
    }

    #[inline]
    fn updated(self, _: &Logic) -> T {
        self.0
    }
}

/// An item that an iterator over a collection lends.
pub trait Lent {
    /// The same, owned.
    type Owned;
    /// Clones what is borrowed.
    fn into_value(self) -> Self::Owned;
}

impl<T: ToOwned + ?Sized> Lent for &T {
    type Owned = T::Owned;

    #[inline]
    fn into_value(self) -> T::Owned {
        self.to_owned()
    }
}

impl<K: Clone, V: Clone> Lent for (&K, &V) {
    type Owned = (K, V);

    #[inline]
    fn into_value(self) -> (K, V) {
        (self.0.clone(), self.1.clone())
    }
}

/// The same items from an iterator that borrows nothing.
#[inline]
pub fn collected<I: Iterator<Item: Clone + 'static>>(items: I) -> std::vec::IntoIter<I::Item> {
    items.collect::<Vec<_>>().into_iter()
}
