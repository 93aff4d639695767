//! The solver's API, as a rule author uses it.

mod checkpoints;
mod crowds;
mod graphviz;
mod limits;
mod memory;
mod ownership;
mod search;
mod sharing;
mod traces;
