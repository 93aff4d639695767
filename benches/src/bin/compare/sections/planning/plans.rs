//! How far `flux plan` gets. The referee follows each plan through some worlds.

use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use chr_benches::referee::Referee;
use serde_json::Value;

use super::Case;
use crate::process;
use crate::table::{MISSING, Table, figure, grouped, milliseconds};

const SECONDS: &str = "5";

pub fn measure(flux: &Path, cases: &[Case], worlds: u32) -> Result<String> {
    let mut table = Table::new(["Whole plan", "Steps", "Mean actions", "ms", "MiB"]);
    for case in cases {
        let mut command = Command::new(flux);
        command
            .args(["plan", "--json", "--time-limit", SECONDS])
            .args(&case.files);
        let start = Instant::now();
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let text = io::read_to_string(child.stdout.take().context("no output")?)?;
        let (status, usage) = process::wait(child, start)?;
        let (steps, actions) = match status.code() {
            Some(0) => {
                let plan: Value = serde_json::from_str(&text)?;
                let steps = plan["steps"].as_array().context("no steps")?;
                let actions =
                    (0..worlds).map(|seed| follow(steps, case.rules.referee(seed.into())));
                let actions: u32 = actions.sum::<Result<_>>().with_context(|| case.title())?;
                (
                    grouped(steps.len()),
                    figure(f64::from(actions) / f64::from(worlds)),
                )
            }
            Some(3) => ("there is none".to_owned(), MISSING.to_owned()),
            Some(4) => ("gave up".to_owned(), MISSING.to_owned()),
            _ => bail!("{command:?} ended with {status}"),
        };
        table.row([
            case.title(),
            steps,
            actions,
            milliseconds(usage.cpu_seconds),
            figure(usage.peak_mib),
        ]);
    }
    Ok(table.to_string())
}

/// The number of actions on the branch that the referee's world takes.
fn follow(steps: &[Value], mut referee: Referee) -> Result<u32> {
    let (mut at, mut actions) = (steps.first(), 0);
    while let Some(step) = at {
        let observed = referee.perform(step["action"].as_str().context("no action")?)?;
        let percept: Value = observed.into_iter().map(|(_, value)| value).collect();
        let taken = match step["branches"].as_array() {
            Some(branches) => branches.iter().find(|branch| branch["if"] == percept),
            None => Some(step),
        };
        let next =
            taken.with_context(|| format!("{step} has no branch for {percept}"))?["next"].as_u64();
        at = next.and_then(|number| steps.get(usize::try_from(number).ok()? - 1));
        actions += 1;
    }
    ensure!(referee.is_won(), "the plan ends short of the goal");
    Ok(actions)
}
