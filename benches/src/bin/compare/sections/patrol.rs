//! Whether an agent gets slower or larger with age.

use anyhow::Result;
use chr_benches::patrol::{Patrol, Variables};

use crate::ageing::{Run, Schedule};
use crate::job::Job;
use crate::table::{Table, figure, optional, verdict};

const SCHEDULE: Schedule = Schedule {
    young: 100_000,
    // Whole rounds of the floor, so that all stretches are the same work.
    stretch: 2000,
    stretches: 50,
};
/// What two agents of the same age can differ by.
const TIME_ALLOWANCE: f64 = 1.1;

pub fn run(variables: Variables) -> Result<Run> {
    SCHEDULE.run(|| Patrol::new(variables), Patrol::walk)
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
            verdict(run.has_same_memory()),
        ]);
    }
    Ok(table.to_string())
}
