//! Random rule programs, compiled and held against an interpreter of the semantics.
//!
//! The build script writes each [generated](generate) program as `chr!` source. The tests run it
//! on random [queries](query), and the interpreter in [`model`] [follows](follow) its trace.
//!
//! | Variable | Default | Meaning |
//! |---|---|---|
//! | `CHR_FIRST_SEED` | 0 | The seed of the first program |
//! | `CHR_PROGRAMS` | 200 | How many programs are compiled |
//! | `CHR_TRIALS` | 10 | How many solvers each test runs for each program |

#![allow(
    missing_docs,
    clippy::missing_errors_doc,
    clippy::missing_panics_doc,
    clippy::must_use_candidate,
    clippy::return_self_not_must_use,
    reason = "only this package's tests use it"
)]

pub mod follow;
pub mod generate;
pub mod model;
mod own;
pub mod panics;
pub mod prelude;
pub mod query;
pub mod saving;
pub mod subject;
pub mod syntax;

pub use subject::Compiled;
