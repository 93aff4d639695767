//! The ten workloads on every system.

use anyhow::{Context, Result, ensure};
use chr_benches::Workload;

use crate::job::{self, Run, System};
use crate::table::{Table, Targets, geometric_mean, milliseconds, optional, verdict};
use crate::{Options, in_workspace, process};

pub fn measure(options: &Options) -> Result<String> {
    let mut table = Table::new([
        "Workload",
        "SWI ms",
        "chr! ms",
        "Plain Rust ms",
        "Ascent ms",
        "SWI / chr!",
        "Par",
        "Times par",
        "At par",
    ]);
    let (mut times_par, mut against_ascent) = (Vec::new(), None);
    for workload in options.workloads() {
        let time = |system| {
            let run = job::fastest(&workload, system, workload.size)?;
            checked(&workload, &format!("{system:?}"), &run)
        };
        let swi = (!options.no_swi)
            .then(|| swi_seconds(&workload))
            .transpose()?;
        let (rules, native) = (time(System::Rules)?, time(System::Native)?);
        let ascent = workload.ascent.map(|_| time(System::Ascent)).transpose()?;
        let speed_up = swi.map(|swi| swi / rules);
        let relative = speed_up.map(|speed_up| speed_up / workload.par);
        times_par.extend(relative);
        against_ascent = against_ascent.or(ascent.map(|ascent| rules / ascent));
        table.row([
            workload.name.to_owned(),
            optional(swi.map(|seconds| seconds * 1e3)),
            milliseconds(rules),
            milliseconds(native),
            optional(ascent.map(|seconds| seconds * 1e3)),
            optional(speed_up),
            workload.par.to_string(),
            optional(relative),
            verdict(relative.map(|relative| relative >= 1.0)),
        ]);
    }
    let mut targets = Targets::new();
    let lowest = times_par.iter().copied().reduce(f64::min);
    targets.at_least("Lowest times par: at least 1", lowest, 1.0);
    targets.at_least(
        "Geometric mean of times par: at least 2.5",
        geometric_mean(&times_par),
        2.5,
    );
    targets.at_most("closure, chr! / Ascent: at most 1.5", against_ascent, 1.5);
    Ok(format!("{table}\n{targets}"))
}

fn swi_seconds(workload: &Workload) -> Result<f64> {
    let mut command = process::swipl(&in_workspace(&format!(
        "benches/prolog/{}.pl",
        workload.name
    )));
    command.arg(workload.size.to_string());
    let run = process::fastest(|| process::json(&mut command), |run: &Run| run.seconds).context(
        "SWI-Prolog gave no result (Debian has it as swi-prolog-nox; --no-swi leaves it out)",
    )?;
    checked(workload, "SWI-Prolog", &run)
}

/// The time of a run that gave the right answer.
pub fn checked(workload: &Workload, system: &str, run: &Run) -> Result<f64> {
    ensure!(
        run.answer == workload.answer,
        "{} on {system} gives {}, but the answer is {}",
        workload.name,
        run.answer,
        workload.answer
    );
    Ok(run.seconds)
}
