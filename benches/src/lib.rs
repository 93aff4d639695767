//! What the benchmarks run. The `compare` command and the criterion benches do the measuring.

mod datalog;
pub mod floors;
pub mod generated;
pub mod input;
mod native;
pub mod patrol;
mod rules;
mod untraced;
mod workload;

pub use workload::{Growth, WORKLOADS, Workload};
