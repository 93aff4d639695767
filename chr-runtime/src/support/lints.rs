//! Warnings that depend on types or on what is in scope. A stable macro cannot warn, but the
//! method that rustc picks for a type can be deprecated.

use super::receivers::Type;
use crate::store::Scalar;

/// The value of a `{ statements }` goal, which is dropped.
pub struct Dropped<'a, T>(pub &'a T);

/// A value whose type is still open takes this method, which is tried first.
impl Dropped<'_, ()> {
    /// Says nothing.
    #[inline]
    pub fn chr_warning(self) {}
}

impl Dropped<'_, bool> {
    /// Warns.
    #[deprecated(
        note = "a body drops this `bool`, so it tests nothing; put the test in the guard, before `|`, or end it with `;` if that is meant"
    )]
    #[inline]
    pub fn chr_warning(self) {}
}

/// See [`Dropped`] and [`Operands`].
pub trait Silent: Sized {
    /// Says nothing.
    #[inline]
    fn chr_warning(self) {}
}

impl<T> Silent for &Dropped<'_, T> {}

/// A name in a comparison in a body.
pub struct Operands<Kind>(pub Kind);

/// All names so far are Rust values.
pub struct Plain;
/// One may be a term.
pub struct Open;

/// What a name in a comparison is.
pub struct Named<'a, T>(pub &'a T);

/// A Rust value that is compared as it stands.
pub trait PlainValue {}

impl<T: Scalar> PlainValue for T {}
impl PlainValue for String {}
impl PlainValue for &str {}

impl<T: PlainValue> Named<'_, T> {
    /// It leaves the names before it to decide.
    #[inline]
    pub fn after<Kind>(self, before: Operands<Kind>) -> Operands<Kind> {
        before
    }
}

/// See [`Named`].
pub trait AnyNamed: Sized {
    /// It may be a term.
    #[inline]
    fn after<Kind>(self, _: Operands<Kind>) -> Operands<Open> {
        Operands(Open)
    }
}

impl<T> AnyNamed for Named<'_, T> {}

impl Operands<Plain> {
    /// Warns.
    #[deprecated(
        note = "this compares Rust values in a body, so if it is false the whole `tell` fails; for a test put it in the guard, before `|`, and to fail write `if .. { fail }`"
    )]
    #[inline]
    pub fn chr_warning(self) {}
}

impl Silent for Operands<Open> {}

/// What the name of a compound term means, unless a function of that name hides it.
#[derive(PartialEq, Eq)]
pub struct NoFunction;

/// What a pattern with that name has matched if it was a new binding, so that the name is a
/// function's.
pub struct Function;

impl Type<Function> {
    /// Warns.
    #[deprecated(
        note = "this builds a term, and does not call the function of that name; to call it write `{ name(..) }`, and for the term write `\"name\"(..)`"
    )]
    #[inline]
    pub fn chr_function_warning(self) {}
}

/// See `Function`.
pub trait NotFunction: Sized {
    /// Says nothing.
    #[inline]
    fn chr_function_warning(self) {}
}

impl<T> NotFunction for Type<T> {}

/// Imported under a name of a rule, it hides a constant of that name from patterns.
pub fn free_name() {}
