//! What the trace hooks cost while no trace is being recorded.

use anyhow::Result;

use super::workloads::checked;
use crate::Options;
use crate::job::{Job, System};
use crate::table::{MISSING, Table, Targets, geometric_mean, milliseconds};

/// The two builds take turns, so that a slow spell of the machine hits both.
const ROUNDS: usize = 25;

pub fn measure(options: &Options) -> Result<String> {
    let mut table = Table::new(["Workload", "Without hooks ms", "Tracing off ms", "Cost"]);
    let mut ratios = Vec::new();
    for workload in options.workloads() {
        let time = |system| {
            let run = Job::workload(&workload, system, workload.size).run()?;
            checked(&workload, &format!("{system:?}"), &run)
        };
        let (mut without, mut with) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..ROUNDS {
            without = without.min(time(System::Untraced)?);
            with = with.min(time(System::Rules)?);
        }
        ratios.push(with / without);
        table.row([
            workload.name.to_owned(),
            milliseconds(without),
            milliseconds(with),
            percent(with / without),
        ]);
    }
    let mean = geometric_mean(&ratios);
    let mut targets = Targets::new();
    targets.add(
        "Geometric mean of the cost: under 2%",
        mean.map_or_else(|| MISSING.to_owned(), percent),
        mean.map(|mean| mean < 1.02),
    );
    Ok(format!("{table}\n{targets}"))
}

fn percent(ratio: f64) -> String {
    format!("{:+.1}%", (ratio - 1.0) * 100.0)
}
