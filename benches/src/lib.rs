//! What the benchmarks run besides `chr_workloads`. `compare` and the criterion benches measure it.

pub mod datalog;
pub mod floors;
pub mod generated;
pub mod live;
pub mod patrol;
pub mod referee;
pub mod regression;
