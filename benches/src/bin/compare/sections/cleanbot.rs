//! The `cleanbot` command of the release and of today, on growing floors.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use chr_benches::floors::{Source, sample_path};
use cleanbot::{Cell, Room};
use serde::{Deserialize, Serialize};

use crate::job::Job;
use crate::plot::{Axis, Plot};
use crate::table::{Table, Targets, figure, grouped, milliseconds, optional};
use crate::version::Version;
use crate::{Options, process};

const SIDES: [u16; 4] = [30, 100, 300, 1000];

/// The keys of a floor's `.json`.
#[derive(PartialEq, Deserialize, Serialize)]
struct Findings {
    actions: String,
    cleaned: Vec<[u16; 2]>,
    occupied: Vec<[u16; 2]>,
    unknown: Vec<[u16; 2]>,
}

/// What a run found and cost. The paper's program prints the same object.
#[derive(Deserialize, Serialize)]
pub struct Run {
    #[serde(flatten)]
    findings: Findings,
    pub seconds: f64,
    peak_mib: Option<f64>,
}

impl Run {
    pub fn check_sample(&self, name: &str) -> Result<()> {
        let path = sample_path(name).with_extension("json");
        let json = fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
        let expected: Findings = serde_json::from_slice(&json)?;
        ensure!(self.findings == expected, "the result is not {name}.json");
        Ok(())
    }
}

/// Must be called in a small process, since a child's peak memory starts at its parent's.
pub fn run(program: &Path, source: &Source) -> Result<Run> {
    let (json, usage) =
        process::metered(Command::new(program).arg("--json").args(source.arguments()))?;
    let run = Run {
        findings: serde_json::from_str(&json)?,
        seconds: usage.cpu_seconds,
        peak_mib: Some(usage.peak_mib),
    };
    let floor = source.load()?;
    let is_occupied = |&[x, y]: &[u16; 2]| floor.room(Cell { x, y }) == Some(Room::Occupied);
    ensure!(
        run.findings.occupied.iter().all(is_occupied)
            && !run.findings.cleaned.iter().any(is_occupied),
        "on {source} the robot knows something false"
    );
    if let Source::Sample(name) = source {
        run.check_sample(name)?;
    }
    Ok(run)
}

pub fn measure(options: &Options) -> Result<String> {
    let release = Version::Release.cleanbot_program()?;
    let today = Version::Today.cleanbot_program()?;
    let mut table = Table::new([
        "Floor",
        "Actions",
        "Release ms",
        "Today ms",
        "Speed-up",
        "µs per action",
        "Release MiB",
        "Today MiB",
    ]);
    let (mut targets, mut costs) = (Targets::new(), Vec::new());
    let office = Source::Sample("office-100".to_owned());
    for source in [office].into_iter().chain(SIDES.map(Source::Random)) {
        let run = |program: &Path| Job::Cleanbot(program.to_owned(), source.clone()).run::<Run>();
        let [release, today] =
            process::by_turns([&|| run(&release), &|| run(&today)], |run| run.seconds)?;
        ensure!(
            release.findings == today.findings,
            "on {source} the result is not the release's"
        );
        let actions = u32::try_from(today.findings.actions.len())?;
        let cost = today.seconds * 1e6 / f64::from(actions);
        let speed_up = release.seconds / today.seconds;
        table.row([
            source.to_string(),
            grouped(actions),
            milliseconds(release.seconds),
            milliseconds(today.seconds),
            figure(speed_up),
            figure(cost),
            optional(release.peak_mib),
            optional(today.peak_mib),
        ]);
        match source {
            Source::Sample(name) => {
                let target = format!("Speed-up on {name}: at least 2");
                targets.at_least(&target, Some(speed_up), 2.0);
            }
            Source::Random(side) => costs.push((f64::from(side), cost)),
        }
        if let [(_, small), _, _, (_, large)] = costs[..] {
            let target = "Cost per action, 1000x1000 / 30x30: at most 2";
            targets.at_most(target, Some(large / small), 2.0);
            targets.at_most("1000x1000: at most 300 MiB", today.peak_mib, 300.0);
        }
    }
    if options.write {
        Plot {
            title: "The cleanbot's cost per action",
            x: Axis::Logarithmic("Side of the floor in cells"),
            y: Axis::Linear("Microseconds per action"),
            lines: vec![("", costs)],
        }
        .save("cost-per-action")?;
    }
    Ok(format!("{table}\n{targets}"))
}
