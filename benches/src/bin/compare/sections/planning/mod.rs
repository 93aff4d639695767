//! The `flux` command on a folder of planning problems.

mod games;
mod plans;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use chr_benches::referee::Rules;

use crate::Options;
use crate::table::{MISSING, Table, Targets, figure, milliseconds, optional};
use crate::version::Version;
use games::Games;

const WORLDS: u32 = 20;

/// Mean actions and seconds a game. HCP's are from Table 1 of Bonet and Geffner, AAAI 2014.
const OTHERS: [(&str, &str, f64, f64); 13] = [
    ("cloghuge", "HCP", 53.5, 1.8),
    ("ebtcs-70", "HCP", 34.5, 0.3),
    ("rocksample8-12", "HCP", 115.0, 0.5),
    ("rocksample8-14", "HCP", 135.0, 0.6),
    ("unix3", "HCP", 42.0, 0.6),
    ("unix4", "HCP", 76.5, 7.2),
    ("wumpus15", "HCP", 65.0, 2.3),
    ("wumpus20", "HCP", 90.0, 5.1),
    ("doors5", "SDR", 28.0, 0.15),
    ("doors15", "SDR", 355.0, 8.3),
    ("localize5", "SDR", 11.0, 0.28),
    ("medpks010", "SDR", 9.0, 0.19),
    ("wumpus10", "SDR", 39.0, 0.87),
];

/// A published problem whose initial state lacks an atom that every move needs, and that atom.
const FAULTY: (&str, &str) = ("rocksample8-14", "(move-step ms0)");

struct Case {
    name: String,
    is_mended: bool,
    files: [PathBuf; 2],
    rules: Rules,
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

impl Case {
    fn new(name: &str, is_mended: bool, files: [PathBuf; 2]) -> Result<Self> {
        Ok(Self {
            name: name.to_owned(),
            is_mended,
            rules: Rules::new(&read(&files[0])?, &read(&files[1])?)?,
            files,
        })
    }

    fn title(&self) -> String {
        format!(
            "{}{}",
            self.name,
            if self.is_mended { ", mended" } else { "" }
        )
    }
}

/// Each folder with a `d.pddl` and a `p.pddl`, and a mended copy after the [`FAULTY`] one.
fn cases(folder: &Path) -> Result<Vec<Case>> {
    let entries =
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut folders = entries
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    folders.retain(|folder| folder.join("p.pddl").is_file());
    folders.sort();
    ensure!(
        !folders.is_empty(),
        "no folder in {} has a p.pddl",
        folder.display()
    );
    let mut cases = Vec::new();
    for folder in folders {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        let [domain, problem] = ["d.pddl", "p.pddl"].map(|file| folder.join(file));
        let text = read(&problem)?;
        cases.push(Case::new(&name, false, [domain.clone(), problem])?);
        if name == FAULTY.0 && !text.contains(FAULTY.1) {
            let mended = Version::Today.scratch("mended.pddl");
            fs::write(
                &mended,
                text.replace("(:init", &format!("(:init {}", FAULTY.1)),
            )?;
            cases.push(Case::new(&name, true, [domain, mended])?);
        }
    }
    Ok(cases)
}

pub fn measure(options: &Options) -> Result<String> {
    let Some(folder) = &options.problems else {
        return Ok("Skipped: --problems names the folder of planning problems.\n".to_owned());
    };
    let flux = Version::Today.flux_program()?;
    let cases = cases(folder)?;
    let mut table = Table::new([
        "Problem",
        "Won",
        "Actions",
        "ms",
        "MiB",
        "Other planner",
        "Its actions",
        "Ratio",
        "Its ms, on another machine",
    ]);
    let (mut results, mut hcp_ratios) = (Vec::new(), Vec::new());
    for case in &cases {
        let games = games::play(&flux, case, WORLDS).with_context(|| case.title())?;
        // The actions of a lost game are no measure of anything.
        let other = OTHERS
            .iter()
            .find(|other| other.0 == case.name && games.won == WORLDS);
        let ratio = other.map(|other| games.actions / other.2);
        hcp_ratios.extend(ratio.filter(|_| other.is_some_and(|other| other.1 == "HCP")));
        table.row([
            case.title(),
            games.won.to_string(),
            figure(games.actions),
            milliseconds(games.seconds),
            figure(games.peak_mib),
            other.map_or(MISSING, |other| other.1).to_owned(),
            optional(other.map(|other| other.2)),
            optional(ratio),
            optional(other.map(|other| other.3 * 1e3)),
        ]);
        results.push((case, games));
    }
    let targets = targets(&results, &hcp_ratios);
    Ok(format!(
        "{table}\n{targets}\n{}",
        plans::measure(&flux, &cases, WORLDS)?
    ))
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0), |(sum, count), value| (sum + value, count + 1));
    (count > 0).then(|| sum / f64::from(count))
}

fn targets(results: &[(&Case, Games)], hcp_ratios: &[f64]) -> Targets {
    let is_replaced = |case: &Case| {
        results
            .iter()
            .any(|(other, _)| other.is_mended && other.name == case.name)
    };
    let published = || results.iter().filter(|(case, _)| !case.is_mended);
    let playable = || {
        results
            .iter()
            .filter(|(case, _)| case.is_mended || !is_replaced(case))
    };
    let mut targets = Targets::new();
    for (target, results) in [
        (
            "Every game won, as published",
            published().collect::<Vec<_>>(),
        ),
        (
            "Every game won, with the mended problem in its place",
            playable().collect(),
        ),
    ] {
        let (won, all) = results.iter().fold((0, 0), |(won, all), (_, games)| {
            (won + games.won, all + WORLDS)
        });
        targets.add(target, format!("{won} of {all}"), Some(won == all));
    }
    let seconds = mean(playable().map(|(_, games)| games.seconds));
    targets.at_most(
        "CPU seconds a game, mean over the problems: at most 0.25",
        seconds,
        0.25,
    );
    let target = format!(
        "Actions / HCP's, mean of {} ratios: at most 1.25",
        hcp_ratios.len()
    );
    targets.at_most(&target, mean(hcp_ratios.iter().copied()), 1.25);
    let doors = results.iter().find(|(case, _)| case.name == "doors15");
    targets.at_most(
        "Actions on doors15: at most 150",
        doors.map(|(_, games)| games.actions),
        150.0,
    );
    let peak = results
        .iter()
        .map(|(_, games)| games.peak_mib)
        .reduce(f64::max);
    targets.at_most("MiB on any problem: under 1,024", peak, 1024.0);
    targets
}
