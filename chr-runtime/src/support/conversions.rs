//! Turning the Rust values of a body into terms and operands, with errors that speak of rules.

use super::aggregates::Integer;
use crate::fd::Expr;
use crate::term::Term;

/// What a body can put in a term.
#[diagnostic::on_unimplemented(
    message = "a term cannot hold a `{Self}`",
    label = "this must convert to a `Term`",
    note = "integers, strings, `char`, `bool` and lists of those do; for a type of your own, implement `From<..> for Term`",
    note = "to compute with a term, take its value with `let Some(n) = x.as_int()`, or relate a new one to it: `fresh y, y == x + 1`"
)]
pub trait TermValue: TryInto<Term> {}

#[diagnostic::do_not_recommend]
impl<T: TryInto<Term>> TermValue for T {}

/// Converts a Rust value in a body.
#[inline]
pub fn try_term(value: impl TermValue) -> Option<Term> {
    value.try_into().ok()
}

/// What a formula can compare.
#[diagnostic::on_unimplemented(
    message = "a finite-domain constraint cannot compare a `{Self}`",
    label = "expected an integer, a symbol or a `Term`",
    note = "a comparison in a body is posted to the solver; to test Rust values, put it in a guard or after `if`"
)]
pub trait Operand: Into<Expr> {}

#[diagnostic::do_not_recommend]
impl<T: Into<Expr>> Operand for T {}

/// An operand of a formula.
#[inline]
pub fn operand(value: impl Operand) -> Expr {
    value.into()
}

/// A string literal in an argument, as whatever holds text there.
#[inline]
#[must_use]
pub fn text<T: Text>(literal: &'static str) -> T {
    literal.into()
}

/// What a string literal in an argument can stand for.
#[diagnostic::on_unimplemented(
    message = "mismatched types",
    label = "expected `{Self}`, found a string"
)]
pub trait Text: From<&'static str> {}

#[diagnostic::do_not_recommend]
impl<T: From<&'static str>> Text for T {}

/// An integer literal in an argument whose type may be an alias of `Term`.
#[inline]
pub fn number<T: Number<I>, I>(literal: I) -> T {
    T::from_literal(literal)
}

/// What an integer literal in an argument can stand for.
#[diagnostic::on_unimplemented(
    message = "mismatched types",
    label = "expected `{Self}`, found an integer"
)]
pub trait Number<I> {
    /// Converts it.
    fn from_literal(literal: I) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Integer> Number<T> for T {
    #[inline]
    fn from_literal(literal: T) -> T {
        literal
    }
}

#[diagnostic::do_not_recommend]
impl Number<i64> for Term {
    #[inline]
    fn from_literal(literal: i64) -> Self {
        literal.into()
    }
}
