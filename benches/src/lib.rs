//! What the benchmarks run. The `compare` command and the criterion benches do the measuring.

mod datalog;
pub mod generated;
pub mod input;
mod native;
mod rules;
mod untraced;
mod workload;

pub use workload::{Growth, WORKLOADS, Workload};
