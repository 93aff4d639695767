//! The finite-domain solver, for the formulas of [`crate::fd`].

// Constraints in normal form.
mod constraint;
mod sum;

mod arithmetic;
mod compile;
mod distinct;
mod forget;
mod linear;
mod narrow;
mod project;
mod propagate;
mod residual;
#[cfg(feature = "serde")]
mod restore;
mod revise;
mod run;
mod search;
mod state;
mod undo;

pub(crate) use state::Domains;
pub(crate) use undo::Undo;

#[cfg(test)]
mod tests;
