//! FLUX, a kernel for agents that reason with incomplete knowledge, as `chr!` rules.
//!
//! It follows Michael Thielscher, "FLUX: A Logic Programming Method for Reasoning Agents". A
//! [`State`] holds what an agent knows. A [`Domain`] says what actions do to it, an
//! [`Environment`] performs them, and a strategy drives an [`Agent`] through [`Execute`].
//!
//! ```
//! use flux_rules::{State, fluents};
//!
//! fluents! { occupied(x, y); }
//!
//! let mut state = State::new();
//! state.or_holds([occupied(1, 4), occupied(2, 3)])?;
//! assert!(!state.knows(occupied(1, 4))?);
//!
//! state.not_holds(occupied(2, 3))?;
//! assert!(state.knows(occupied(1, 4))?);
//! # Ok::<(), flux_rules::Error>(())
//! ```
//!
//! The kernel is fast and sound, but forgets. [`exact`] has a state that knows all that follows.
//!
//! To add a kind of constraint, see [`kernel`]. This crate re-exports all that is needed for it,
//! and [`testing`] holds it against the possible worlds.
//!
//! [`plan`] finds plans, [`accident`] recovers from actions that fail, and [`causal`] works out
//! indirect effects. [`exclusive`], [`implication`] and [`universal`] add kinds of assertion.

pub mod accident;
mod agent;
pub mod causal;
mod domain;
mod environment;
mod error;
pub mod exact;
pub mod exclusive;
mod explanation;
mod fluent;
pub mod implication;
pub mod kernel;
pub mod plan;
mod question;
mod state;
mod strategy;
pub mod testing;
pub mod universal;

pub use agent::Agent;
pub use chr_runtime::{self, Extends, Goal, Limits, Solver, Term, chr, fd, term};
pub use domain::Domain;
pub use environment::Environment;
pub use error::{Error, ExecuteError};
pub use explanation::{Explanation, Premise};
pub use fluent::{Any, Fluent};
pub use kernel::{Kernel, Rules};
pub use question::{Question, Value};
pub use state::{Effects, State};
pub use strategy::{Execute, Project};

/// What [`fluents!`] needs. It is not part of the API, and changes in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::fluent::fluent;
}
