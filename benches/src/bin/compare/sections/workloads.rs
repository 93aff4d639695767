//! The workloads on the release, on today's code and in plain Rust.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use chr_benches::datalog;
use chr_workloads::{Kind, Workload};
use serde::{Deserialize, Serialize};

use crate::job::Job;
use crate::table::{Table, Targets, figure, geometric_mean, grouped, milliseconds, optional};
use crate::version::Version;
use crate::{Options, process};

/// What one run of a workload gave and cost. `workload` and the Prolog twins print this object.
#[derive(Deserialize, Serialize)]
pub struct Run {
    pub answer: i64,
    pub seconds: f64,
    pub peak_mib: Option<f64>,
}

impl Run {
    /// In this process.
    pub fn timed(answer: impl FnOnce() -> Result<i64>) -> Result<Self> {
        let (seconds, answer) = process::timed(answer);
        Ok(Self {
            answer: answer?,
            seconds,
            peak_mib: process::peak_mib(),
        })
    }

    /// By the rules, which `program` was built from.
    pub fn of_rules(program: &Path, workload: &Workload, size: i64) -> Result<Self> {
        process::json(Command::new(program).args([workload.name, &size.to_string()]))
    }

    fn of_plain_rust(program: &Path, workload: &Workload, size: i64) -> Result<Self> {
        process::json(Command::new(program).args([workload.name, &size.to_string(), "--plain"]))
    }

    pub fn checked(self, workload: &Workload, system: &str) -> Result<Self> {
        let (name, found, answer) = (workload.name, self.answer, workload.answer);
        ensure!(
            found == answer,
            "{name} on {system} gives {found}, but the answer is {answer}"
        );
        Ok(self)
    }
}

pub fn run_ascent(size: i64) -> Result<Run> {
    Run::timed(|| Ok(datalog::closure(size)))
}

/// The `workload` command of each version. It checks the answer at a workload's own size.
struct Programs {
    release: PathBuf,
    today: PathBuf,
}

impl Programs {
    fn build() -> Result<Self> {
        Ok(Self {
            release: Version::Release.workload_program()?,
            today: Version::Today.workload_program()?,
        })
    }

    /// The release, today's code and plain Rust.
    fn measure(&self, workload: &Workload) -> Result<[Run; 3]> {
        process::by_turns(
            [
                &|| Run::of_rules(&self.release, workload, workload.size),
                &|| Run::of_rules(&self.today, workload, workload.size),
                &|| Run::of_plain_rust(&self.today, workload, workload.size),
            ],
            |run| run.seconds,
        )
    }
}

pub fn textbook(options: &Options) -> Result<String> {
    let programs = Programs::build()?;
    let mut table = Table::new([
        "Workload",
        "Release ms",
        "Today ms",
        "Plain Rust ms",
        "Speed-up",
        "Release's lead",
        "Estimated lead",
        "Release MiB",
        "Today MiB",
    ]);
    let (mut leads, mut speed_ups, mut against_ascent) = (Vec::new(), Vec::new(), None);
    for workload in options.workloads() {
        let Kind::Textbook { lead } = workload.kind else {
            continue;
        };
        let [release, today, plain] = programs.measure(&workload)?;
        let speed_up = release.seconds / today.seconds;
        table.row([
            workload.name.to_owned(),
            milliseconds(release.seconds),
            milliseconds(today.seconds),
            milliseconds(plain.seconds),
            figure(speed_up),
            figure(lead),
            figure(lead * speed_up),
            optional(release.peak_mib),
            optional(today.peak_mib),
        ]);
        speed_ups.push(speed_up);
        leads.push((workload.name, lead * speed_up));
        if workload.name == "closure" {
            let run = || {
                Job::Ascent(workload.size)
                    .run::<Run>()?
                    .checked(&workload, "Ascent")
            };
            against_ascent =
                Some(today.seconds / process::fastest(run, |run| run.seconds)?.seconds);
        }
    }
    let leads_of = |wanted: fn(&str) -> bool| -> Vec<f64> {
        let chosen = leads.iter().filter(|(name, _)| wanted(name));
        chosen.map(|&(_, lead)| lead).collect()
    };
    let mut targets = Targets::new();
    let (gcd, others) = (
        leads_of(|name| name == "gcd"),
        leads_of(|name| name != "gcd"),
    );
    let mean = geometric_mean(&leads_of(|_| true));
    targets.at_least("Lead on gcd: at least 1", lowest(&gcd), 1.0);
    targets.at_least("Lowest other lead: at least 2", lowest(&others), 2.0);
    targets.at_least("Geometric mean of the leads: at least 3.5", mean, 3.5);
    targets.at_least("Lowest speed-up: at least 1", lowest(&speed_ups), 1.0);
    targets.at_most("closure, today / Ascent: at most 1.5", against_ascent, 1.5);
    Ok(format!("{table}\n{targets}"))
}

pub fn untuned(options: &Options) -> Result<String> {
    let programs = Programs::build()?;
    let mut table = Table::new([
        "Workload",
        "Release ms",
        "Today ms",
        "Plain Rust ms",
        "Speed-up",
        "Release MiB",
        "Today MiB",
    ]);
    let (mut targets, mut joins) = (Targets::new(), Vec::new());
    for workload in options.workloads().filter(Workload::is_untuned) {
        let (name, [release, today, plain]) = (workload.name, programs.measure(&workload)?);
        let speed_up = release.seconds / today.seconds;
        table.row([
            name.to_owned(),
            milliseconds(release.seconds),
            milliseconds(today.seconds),
            milliseconds(plain.seconds),
            figure(speed_up),
            optional(release.peak_mib),
            optional(today.peak_mib),
        ]);
        joins.extend((workload.kind == Kind::Joins).then_some(speed_up));
        let bound = match (workload.kind, name) {
            (Kind::Logic, _) => 5.0,
            (_, "dijkstra" | "overlap") => 2.0,
            _ => continue,
        };
        let target = format!("Speed-up of {name}: at least {bound}");
        targets.at_least(&target, Some(speed_up), bound);
    }
    let target = "Geometric mean from dijkstra to overlap: at least 2";
    targets.at_least(target, geometric_mean(&joins), 2.0);
    Ok(format!("{table}\n{targets}"))
}

/// The workloads that a poor choice of partners makes quadratic.
const GROWING: [&str; 2] = ["triangles", "overlap"];

pub fn growth(options: &Options) -> Result<String> {
    let program = Version::Today.workload_program()?;
    let mut table = Table::new([
        "Workload",
        "Size",
        "Today ms",
        "Grows by",
        "Plain Rust ms",
        "Grows by",
    ]);
    let mut targets = Targets::new();
    let is_chosen = |name| !options.only.is_empty() || GROWING.contains(&name);
    for workload in options.workloads().filter(|each| is_chosen(each.name)) {
        let (name, mut first) = (workload.name, None);
        for factor in [1, 4, 10] {
            let size = factor * workload.size;
            let [rules, plain] = process::by_turns(
                [&|| Run::of_rules(&program, &workload, size), &|| {
                    Run::of_plain_rust(&program, &workload, size)
                }],
                |run| run.seconds,
            )?;
            let (found, answer) = (rules.answer, plain.answer);
            ensure!(
                found == answer,
                "{name} at {size} gives {found} by the rules and {answer} in plain Rust"
            );
            let first = first.get_or_insert((rules.seconds, plain.seconds));
            let growth = (rules.seconds / first.0, plain.seconds / first.1);
            table.row([
                name.to_owned(),
                grouped(size),
                milliseconds(rules.seconds),
                figure(growth.0),
                milliseconds(plain.seconds),
                figure(growth.1),
            ]);
            if factor > 1 {
                let target =
                    format!("{name} at {factor} times, growth / plain Rust's: at most 1.5");
                targets.at_most(&target, Some(growth.0 / growth.1), 1.5);
            }
        }
    }
    Ok(format!("{table}\n{targets}"))
}

fn lowest(values: &[f64]) -> Option<f64> {
    values.iter().copied().reduce(f64::min)
}
