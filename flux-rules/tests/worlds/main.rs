//! The kernel, the optional rule sets and `Exact`, held against the exact set of possible worlds.
//!
//! These tests name no crate of the workspace but `flux_rules`, as an agent's author would.

mod causal;
mod cost;
mod counterexamples;
mod coverage;
mod exact;
mod exogenous;
mod explanations;
mod large;
mod mistakes;
mod on_top;
mod rule_sets;
mod sequences;
mod universal;
