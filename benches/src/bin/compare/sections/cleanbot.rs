//! The cleanbot against the paper's program, and its cost per action on growing floors.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use chr_benches::floors::{Source, sample_path};
use cleanbot::{Action, Room, Status};
use cpu_time::ProcessTime;
use serde::{Deserialize, Serialize};

use crate::job::Job;
use crate::table::{Table, Targets, figure, grouped, milliseconds, optional};
use crate::{Options, in_workspace, plot, process};

/// Each sample floor, and how many times as fast as the paper's program we mean to be on it.
const SAMPLES: [(&str, Option<u32>); 3] = [
    ("office-15", Some(100)),
    ("office-20", Some(10_000)),
    ("office-100", None),
];
const SIDES: [u16; 7] = [30, 50, 100, 200, 300, 500, 1000];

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
    seconds: f64,
    peak_mib: Option<f64>,
}

pub fn run(source: &Source) -> Result<Run> {
    let floor = source.load()?;
    let start = ProcessTime::now();
    let outcome = cleanbot::run(&floor)?;
    let (seconds, peak_mib) = (start.elapsed().as_secs_f64(), process::peak_mib());

    let is_occupied = |cell| floor.room(cell) == Some(Room::Occupied);
    ensure!(
        outcome.cells(Status::Occupied).all(is_occupied)
            && !outcome
                .cells(Status::Cleaned)
                .chain(outcome.cells(Status::Free))
                .any(is_occupied),
        "on {source} the robot knows something false"
    );
    let cells = |status| outcome.cells(status).map(|cell| [cell.x, cell.y]).collect();
    let findings = Findings {
        actions: Action::spell(&outcome.actions),
        cleaned: cells(Status::Cleaned),
        occupied: cells(Status::Occupied),
        unknown: cells(Status::Unknown),
    };
    Ok(Run {
        findings,
        seconds,
        peak_mib,
    })
}

pub fn measure(options: &Options) -> Result<String> {
    let mut targets = Targets::new();
    let samples = sample_floors(options.reference.as_deref(), &mut targets)?;
    let random = random_floors(options.write, &mut targets)?;
    Ok(format!("{samples}\n{random}\n{targets}"))
}

fn fastest(source: Source) -> Result<Run> {
    let job = Job::Cleanbot(source);
    process::fastest(|| job.run(), |run: &Run| run.seconds)
}

fn sample_floors(reference: Option<&Path>, targets: &mut Targets) -> Result<Table<5>> {
    let mut table = Table::new([
        "Floor",
        "Actions",
        "Prolog seconds",
        "cleanbot ms",
        "Times as fast",
    ]);
    for (name, target) in SAMPLES {
        let floor = sample_path(name);
        let json = floor.with_extension("json");
        let expected =
            fs::read(&json).with_context(|| format!("cannot read {}", json.display()))?;
        let expected: Findings = serde_json::from_slice(&expected)?;
        let checked = |run: Run, system| {
            ensure!(
                run.findings == expected,
                "{system} differs from {name}.json"
            );
            Ok(run.seconds)
        };
        let ours = checked(fastest(Source::Sample(name.to_owned()))?, "the cleanbot")?;
        let prolog = reference.filter(|_| target.is_some());
        let prolog = prolog
            .map(|program| {
                checked(
                    process::json(process::swipl(program).arg(&floor))?,
                    "the reference",
                )
            })
            .transpose()?;
        let speed_up = prolog.map(|prolog| prolog / ours);
        table.row([
            name.to_owned(),
            grouped(expected.actions.len()),
            optional(prolog),
            milliseconds(ours),
            optional(speed_up),
        ]);
        if let Some(bound) = target {
            let target = format!("{name}: at least {} times as fast", grouped(bound));
            targets.at_least(&target, speed_up, bound.into());
        }
    }
    Ok(table)
}

fn random_floors(write_plot: bool, targets: &mut Targets) -> Result<Table<6>> {
    let mut table = Table::new([
        "Floor",
        "Cleaned",
        "Actions",
        "Seconds",
        "µs per action",
        "Peak MiB",
    ]);
    let (mut costs, mut last_peak) = (Vec::new(), None);
    for side in SIDES {
        let source = Source::Random(side);
        let run = fastest(source.clone())?;
        let actions = u32::try_from(run.findings.actions.len())?;
        let cleaned = u32::try_from(run.findings.cleaned.len())?;
        let cost = run.seconds * 1e6 / f64::from(actions);
        table.row([
            source.to_string(),
            format!(
                "{:.0}%",
                100.0 * f64::from(cleaned) / f64::from(side).powi(2)
            ),
            grouped(actions),
            figure(run.seconds),
            figure(cost),
            optional(run.peak_mib),
        ]);
        costs.push((side, cost));
        last_peak = run.peak_mib;
    }
    let cost = |wanted| {
        costs
            .iter()
            .find_map(|&(side, cost)| (side == wanted).then_some(cost))
    };
    let growth = cost(300).zip(cost(30)).map(|(large, small)| large / small);
    targets.at_most("Cost per action, 300x300 / 30x30: at most 2", growth, 2.0);
    targets.at_most("1000x1000: at most 1,024 MiB", last_peak, 1024.0);
    if write_plot {
        let path = in_workspace("docs/cost-per-action.svg");
        fs::write(&path, plot::CostPerAction(&costs).to_string())
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(table)
}
