//! The programs that the benchmarks run, each as rules and in plain Rust.
//!
//! `compare` also builds this crate against the first release, so it uses nothing newer.

pub mod input;
mod native;
mod rules;
mod table;

pub use table::{Kind, WORKLOADS, Workload};

/// The most memory this process has had resident, in MiB. Only Linux tells.
#[must_use]
pub fn peak_mib() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kib: f64 = line.split_whitespace().next()?.parse().ok()?;
    Some(kib / 1024.0)
}
