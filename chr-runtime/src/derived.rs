//! A derived constraint as a value, which can be asked about but not told.

use std::fmt;

use crate::engine::Program;
use crate::goal::{self, Goal};

/// A `#[derived]` constraint of program `P`, for [`Solver::why`](crate::Solver::why).
///
/// It is no [`Goal`]: only rules add it, and it goes when its support does.
#[must_use]
pub struct Derived<P: Program>(Goal<P>);

/// What the constructor of a derived constraint returns.
#[inline]
pub fn derived<P: Program>(call: P::Call) -> Derived<P> {
    Derived(goal::call(call))
}

/// A constraint of program `P`: a [`Goal`], or a [`Derived`] one.
pub trait IntoConstraint<P: Program> {
    /// The same as a goal, which must not be told.
    #[doc(hidden)]
    fn into_constraint(self) -> Untold<P>;
}

/// Only this crate can make or open one.
pub struct Untold<P: Program>(pub(crate) Goal<P>);

impl<P: Program, G: Into<Goal<P>>> IntoConstraint<P> for G {
    fn into_constraint(self) -> Untold<P> {
        Untold(self.into())
    }
}

impl<P: Program> IntoConstraint<P> for Derived<P> {
    fn into_constraint(self) -> Untold<P> {
        Untold(self.0)
    }
}

impl<P: Program> Clone for Derived<P> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<P: Program> fmt::Debug for Derived<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
