//! The variables of a rule, whose types the macro does not know.
//!
//! Method resolution prefers an inherent method to a trait's, and one that takes `self` to one that
//! takes `&self`. So each wrapper here does the right thing for the type that it turns out to have.

use std::borrow::Borrow;
use std::str::FromStr;

use super::receivers::Type;
use crate::logic::Logic;
use crate::term::Term;

/// A clone of the value itself, even if it is a reference.
#[inline]
pub fn copy<T: Clone>(value: &T) -> T {
    value.clone()
}

/// Makes a wrong type an error about the value, and not about the argument of [`copy`].
pub struct Value<T>(pub T);

/// Whether a name that recurs in a pattern has the same value in both places.
#[inline]
pub fn same<T: PartialEq>(value: &T, known: &T) -> bool {
    value == known
}

/// What a slice pattern is matched against.
pub struct Sliced<'a, T: ?Sized>(pub &'a T);

impl<'a, T, const N: usize> Sliced<'a, [T; N]> {
    /// The array itself.
    #[inline]
    #[must_use]
    pub fn items(self) -> &'a [T; N] {
        self.0
    }
}

impl<'a, T, const N: usize> Sliced<'a, &[T; N]> {
    /// The array itself.
    #[inline]
    #[must_use]
    pub fn items(self) -> &'a [T; N] {
        self.0
    }
}

/// See [`Sliced`].
pub trait AnySliced<'a, C: ?Sized> {
    /// Its items.
    fn items<T>(self) -> &'a [T]
    where
        C: AsRef<[T]>;
}

impl<'a, C: ?Sized> AnySliced<'a, C> for Sliced<'a, C> {
    #[inline]
    fn items<T>(self) -> &'a [T]
    where
        C: AsRef<[T]>,
    {
        self.0.as_ref()
    }
}

/// A value from the context, which the solver does not keep up to date.
pub struct Outside<T, Way>(pub Option<T>, pub Way);

impl<T: Inferred<Way>, Way> Outside<T, Way> {
    /// The value itself.
    #[inline]
    pub fn current(self, _: &Logic) -> T {
        present(self.0)
    }
}

/// See [`Outside`].
pub trait AnyOutside<T> {
    /// The value, resolved if it is a term.
    fn current(self, logic: &Logic) -> T;
}

impl<Way> AnyOutside<Term> for Outside<Term, Way> {
    fn current(self, logic: &Logic) -> Term {
        logic.resolve(&present(self.0)).into_owned()
    }
}

impl<T, Way> AnyOutside<T> for &mut Outside<T, Way> {
    #[inline]
    fn current(self, _: &Logic) -> T {
        present(self.0.take())
    }
}

/// A value that may borrow from something that a body outlives, and the type of the argument that
/// it becomes, or [`Unexpected`].
///
/// A value whose type is still open would be taken for a reference. The first method that is
/// tried gives it the type that it is going to have.
pub struct Lent<T, Expected>(pub Option<T>, pub Expected);

/// For a value that is no argument. It holds a plain `0`.
pub struct Unexpected<Way>(pub Way);

/// What a value turns out to be if its type is left to a later use: parsed, or collected.
pub trait Inferred<Way> {}

impl<T: FromStr> Inferred<i32> for T {}
impl<T: IntoIterator + FromIterator<T::Item>> Inferred<u8> for T {}

impl<T> Lent<T, Type<T>> {
    /// The value itself.
    #[inline]
    pub fn owned(self) -> T {
        present(self.0)
    }
}

impl<T: Inferred<Way>, Way> Lent<T, Unexpected<Way>> {
    /// The value itself.
    #[inline]
    pub fn owned(self) -> T {
        present(self.0)
    }
}

/// See [`Lent`].
pub trait Borrowing {
    /// The same, owned.
    type Owned;
    /// Clones what is borrowed.
    fn owned(self) -> Self::Owned;
}

impl<T: ToOwned + ?Sized, E> Borrowing for Lent<&T, E> {
    type Owned = T::Owned;

    #[inline]
    fn owned(self) -> T::Owned {
        present(self.0).to_owned()
    }
}

impl<K: Clone, V: Clone, E> Borrowing for Lent<(&K, &V), E> {
    type Owned = (K, V);

    #[inline]
    fn owned(self) -> (K, V) {
        let (key, value) = present(self.0);
        (key.clone(), value.clone())
    }
}

/// See [`Lent`].
pub trait NotBorrowing<T> {
    /// The value itself.
    fn owned(self) -> T;
}

impl<T, E> NotBorrowing<T> for &mut Lent<T, E> {
    #[inline]
    fn owned(self) -> T {
        present(self.0.take())
    }
}

#[inline]
fn present<T>(value: Option<T>) -> T {
    value.expect("a wrapper is used once")
}

/// A function's argument that [`Lent`] may have made owned, and that is lent again if the function
/// wants a reference.
pub struct Relent<T>(pub Option<T>);

/// How a `T` is passed as a `U`. If both ways fit, the integer `Way` falls back on the first.
#[diagnostic::on_unimplemented(
    message = "mismatched types",
    label = "expected `{U}`, found `{Self}`"
)]
pub trait Passes<'a, U, Way>: Sized {
    /// Passes it.
    fn pass(value: &'a mut Option<Self>) -> U;
}

#[diagnostic::do_not_recommend]
impl<T> Passes<'_, T, i32> for T {
    #[inline]
    fn pass(value: &mut Option<T>) -> T {
        present(value.take())
    }
}

#[diagnostic::do_not_recommend]
impl<'a, B: ?Sized, T: Borrow<B>> Passes<'a, &'a B, u8> for T {
    #[inline]
    fn pass(value: &'a mut Option<T>) -> &'a B {
        T::borrow(present(value.as_ref()))
    }
}

impl<T> Relent<T> {
    /// The argument. Call it with a plain `0`.
    #[inline]
    pub fn pass<'a, U, Way>(&'a mut self, _: Way) -> U
    where
        T: Passes<'a, U, Way>,
    {
        T::pass(&mut self.0)
    }
}

/// A part of an argument of a removed constraint.
pub struct Part<R>(pub R);

impl<T: Default> Part<&mut T> {
    /// Moves it out.
    #[inline]
    #[must_use]
    pub fn taken(self) -> T {
        std::mem::take(self.0)
    }
}

/// See [`Part`].
pub trait AnyPart<T> {
    /// A clone of it.
    fn taken(self) -> T;
}

impl<R: std::ops::Deref<Target: Clone + Sized>> AnyPart<R::Target> for Part<R> {
    #[inline]
    fn taken(self) -> R::Target {
        (*self.0).clone()
    }
}

/// An iterator for a `for` that may have to wait on the heap, and so be cloned.
pub struct Lazy<I>(pub I);

impl<I: Iterator + Clone> Lazy<I> {
    /// The iterator itself.
    #[inline]
    pub fn cloneable(self) -> I {
        self.0
    }
}

/// See [`Lazy`].
pub trait AnyLazy<T> {
    /// Its items, collected.
    fn cloneable(self) -> std::vec::IntoIter<T>;
}

impl<I: Iterator> AnyLazy<I::Item> for Lazy<I> {
    fn cloneable(self) -> std::vec::IntoIter<I::Item> {
        self.0.collect::<Vec<_>>().into_iter()
    }
}
