//! Whether an agent gets slower or larger with age.

use anyhow::Result;
use chr_benches::patrol::{Patrol, Variables};
use cpu_time::ProcessTime;
use serde::{Deserialize, Serialize};

use crate::job::Job;
use crate::process::{MEMORY_NOISE_MIB, peak_mib};
use crate::table::{Table, figure, optional, verdict};

const YOUNG: u32 = 100_000;
const OLD: u32 = 1_000_000;
/// Whole rounds of the floor, so that all stretches are the same work.
const STRETCH: u32 = 2000;
const STRETCHES: u32 = 50;
/// What two agents of the same age can differ by.
const TIME_ALLOWANCE: f64 = 1.1;

/// The young agent, then the old one.
#[derive(Deserialize, Serialize)]
pub struct Run {
    microseconds: [f64; 2],
    peak_mib: [Option<f64>; 2],
}

pub fn run(variables: Variables) -> Result<Run> {
    let mut old = Patrol::new(variables)?;
    old.walk(YOUNG)?;
    let young_peak = peak_mib();
    old.walk(OLD - YOUNG)?;
    let peak_mib = [young_peak, peak_mib()];

    // A second agent stands for the first one's youth, so that both are timed in the same seconds.
    let mut young = Patrol::new(variables)?;
    young.walk(YOUNG)?;
    let mut microseconds = [0.0; 2];
    for _ in 0..STRETCHES {
        for (agent, mean) in [&mut young, &mut old].into_iter().zip(&mut microseconds) {
            let start = ProcessTime::now();
            agent.walk(STRETCH)?;
            *mean += start.elapsed().as_secs_f64() * 1e6 / f64::from(STRETCH * STRETCHES);
        }
    }
    Ok(Run {
        microseconds,
        peak_mib,
    })
}

pub fn measure() -> Result<String> {
    let mut table = Table::new([
        "New variables",
        "µs per action at 10^5",
        "At 10^6",
        "Same cost",
        "Peak MiB at 10^5",
        "At 10^6",
        "Same memory",
    ]);
    for variables in Variables::ALL {
        let run: Run = Job::Patrol(variables).run()?;
        let ([young_cost, old_cost], [young_peak, old_peak]) = (run.microseconds, run.peak_mib);
        table.row([
            format!("{variables:?}"),
            figure(young_cost),
            figure(old_cost),
            verdict(Some(old_cost <= TIME_ALLOWANCE * young_cost)),
            optional(young_peak),
            optional(old_peak),
            verdict(
                young_peak
                    .zip(old_peak)
                    .map(|(young, old)| old <= young + MEMORY_NOISE_MIB),
            ),
        ]);
    }
    Ok(table.to_string())
}
