//! How time and peak memory grow with the input, beside what the algorithm needs.

use anyhow::{Result, ensure};
use chr_benches::Workload;

use crate::Options;
use crate::job::{self, Job, Run, System};
use crate::process::MEMORY_NOISE_MIB;
use crate::table::{Table, figure, grouped, milliseconds, optional, verdict};

/// Noise, and caches that hold the small input but not the large one.
const TIME_ALLOWANCE: f64 = 1.5;
/// A table that doubles may be just full at one size and half empty at the other.
const MEMORY_ALLOWANCE: f64 = 2.0;

pub fn measure(options: &Options) -> Result<String> {
    let mut times = Table::new([
        "Time",
        "Small",
        "Large",
        "Small ms",
        "Large ms",
        "Growth",
        "Steps grow",
        "Plain Rust grows",
        "Met",
    ]);
    let mut memory = Table::new([
        "Peak memory",
        "Small MiB",
        "Large MiB",
        "Growth",
        "Data grows",
        "Met",
    ]);
    for workload in options.workloads() {
        let sizes = workload.scaling;
        let (small, small_native) = both(&workload, sizes[0])?;
        let (large, large_native) = both(&workload, sizes[1])?;

        let growth = large.seconds / small.seconds;
        let steps = workload.time.factor(sizes);
        let native = large_native.seconds / small_native.seconds;
        times.row([
            workload.name.to_owned(),
            grouped(sizes[0]),
            grouped(sizes[1]),
            milliseconds(small.seconds),
            milliseconds(large.seconds),
            figure(growth),
            figure(steps),
            figure(native),
            verdict(Some(growth <= TIME_ALLOWANCE * steps.max(native))),
        ]);

        let idle: Run = Job::workload(&workload, System::Rules, 1).run()?;
        let above_idle = |run: &Run| Some((run.peak_mib? - idle.peak_mib?).max(0.0));
        let (small, large) = (above_idle(&small), above_idle(&large));
        let data = workload.space.factor(sizes);
        let peaks = small.zip(large);
        let allowance = if data > 1.0 {
            MEMORY_ALLOWANCE * data
        } else {
            1.0
        };
        let limit = |small: f64| allowance * small.max(MEMORY_NOISE_MIB) + MEMORY_NOISE_MIB;
        memory.row([
            workload.name.to_owned(),
            optional(small),
            optional(large),
            optional(
                peaks
                    .and_then(|(small, large)| (small > MEMORY_NOISE_MIB).then_some(large / small)),
            ),
            figure(data),
            verdict(peaks.map(|(small, large)| large <= limit(small))),
        ]);
    }
    Ok(format!("{times}\n{memory}"))
}

/// A run of the rules and one of plain Rust, which agree.
fn both(workload: &Workload, size: i64) -> Result<(Run, Run)> {
    let rules = job::fastest(workload, System::Rules, size)?;
    let native = job::fastest(workload, System::Native, size)?;
    ensure!(
        rules.answer == native.answer,
        "{} at {size} gives {} by the rules and {} in plain Rust",
        workload.name,
        rules.answer,
        native.answer
    );
    Ok((rules, native))
}
