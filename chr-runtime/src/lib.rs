//! Constraint Handling Rules, compiled to Rust by a macro.
#![allow(dead_code)]

pub mod fd;
mod hash;
mod limits;
mod logic;
mod store;
mod term;

pub use limits::{CancelToken, Limits};
pub use term::{Members, OutOfRange, Term};
