//! Building and matching terms.

use std::borrow::Borrow;

use crate::term::Term;
use crate::term::name::Name;

/// An integer term.
#[inline]
#[must_use]
pub fn int(value: i64) -> Term {
    value.into()
}

/// The symbol `name`.
#[inline]
#[must_use]
pub fn symbol(name: &'static Name) -> Term {
    Term::of_name(name)
}

/// The term `name(args)`.
#[inline(never)]
#[must_use]
pub fn compound<const N: usize>(name: &'static Name, mut args: [Term; N]) -> Term {
    match &mut args[..] {
        [first, second] => Term::pair(Term::of_name(name), take(first), take(second)),
        args => Term::from_parts(Term::of_name(name), args),
    }
}

/// A clone, by code that is not the `Clone` of a value with the term inside.
#[inline]
#[must_use]
pub fn share(term: &Term) -> Term {
    term.share()
}

/// Takes a term by value or by reference.
#[inline]
pub fn term_ref(term: &impl Borrow<Term>) -> &Term {
    term.borrow()
}

/// Moves a term out of a constraint that is being removed.
#[inline]
pub fn take(term: &mut Term) -> Term {
    std::mem::replace(term, int(0))
}
