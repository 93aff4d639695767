//! The solver's API, as a rule author uses it.

mod checkpoints;
mod crowds;
mod diffs;
mod graphviz;
mod layers;
mod limits;
mod memory;
mod order;
mod ownership;
mod page;
mod profile;
mod search;
mod sharing;
mod traces;
mod work;
