//! The kernel, the optional rule sets and `Exact`, held against the exact set of possible worlds.
//!
//! These tests name no crate of the workspace but `flux_rules`, as an agent's author would.

mod answers;
mod cost;
mod counterexamples;
mod exact;
mod generate;
mod large;
mod model;
mod on_top;
mod referee;
mod rule_sets;
mod script;
mod sequences;
mod subject;
mod universe;
