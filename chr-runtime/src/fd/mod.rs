//! Finite domains: constraints over integers and symbols.
//!
//! A [`Formula`] relates [`Expr`]essions, or confines a term to a [`Domain`]. It is a plain value
//! until it is posted to a solver. From then on it removes values from its variables, and a
//! variable left with one value is bound, which wakes rules.
//!
//! ```
//! use chr_runtime::Term;
//! use chr_runtime::fd::Formula;
//!
//! fn next_to(x: &Term, y: &Term) -> Formula {
//!     Formula::within(y, 1..=5) & (Formula::equal(y, x + 1) | Formula::equal(y, x - 1))
//! }
//!
//! assert_eq!(next_to(&2.into(), &3.into()).to_string(), "true");
//! assert_eq!(next_to(&5.into(), &6.into()).to_string(), "false");
//! ```
//!
//! Propagation never removes a solution, but it may keep values that are in none. Labelling
//! finds exactly the solutions, and [`Formula::searched`] settles small problems as they are posted.
//!
//! Arithmetic never wraps. A variable without bounds ranges over all integers, and it is an
//! overflow error, not a failure, when its only values left are outside `i64`.

mod chain;
pub(crate) mod claim;
pub(crate) mod deep;
mod domain;
pub(crate) mod expr;
mod formula;
mod operators;
#[cfg(feature = "serde")]
pub(crate) mod postfix;
mod print;

// Sets of values.
pub(crate) mod interval;
pub(crate) mod ranges;
pub(crate) mod set;

pub use domain::{Domain, Values};
pub use expr::Expr;
pub use formula::Formula;

/// Why a formula could not be built. It is an error once the formula is posted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flaw {
    Overflow,
    TooDeep,
}
