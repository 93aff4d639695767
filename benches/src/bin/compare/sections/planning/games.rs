//! Games of `flux run --interactive`, with the referee as the world.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use chr_benches::referee::Referee;
use serde::Deserialize;

use super::Case;
use crate::process;

/// The means over a problem's games, and their largest peak.
#[derive(Default)]
pub struct Games {
    pub won: u32,
    pub actions: f64,
    pub seconds: f64,
    pub peak_mib: f64,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Line {
    Action {
        action: String,
        observe: Vec<String>,
    },
    End {
        result: String,
    },
}

pub fn play(flux: &Path, case: &Case, worlds: u32) -> Result<Games> {
    let mut games = Games::default();
    for seed in 0..worlds {
        let mut command = Command::new(flux);
        command
            .args(["run", "--interactive", "--time-limit", "60"])
            .args(&case.files);
        let start = Instant::now();
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let judged = judge(&mut child, case.rules.referee(seed.into()));
        let (_, usage) = process::wait(child, start)?;
        let (won, actions) = judged.with_context(|| format!("in world {seed}"))?;
        games.won += u32::from(won);
        games.actions += f64::from(actions) / f64::from(worlds);
        games.seconds += usage.cpu_seconds / f64::from(worlds);
        games.peak_mib = games.peak_mib.max(usage.peak_mib);
    }
    Ok(games)
}

/// Whether the game was won, and its number of actions. An unsafe action or a false claim is an error.
fn judge(child: &mut Child, mut referee: Referee) -> Result<(bool, u32)> {
    let (mut input, output) = child
        .stdin
        .take()
        .zip(child.stdout.take())
        .context("no pipes")?;
    for (line, actions) in BufReader::new(output).lines().zip(0..) {
        match serde_json::from_str(&line?)? {
            Line::Action { action, observe } => {
                let (atoms, percept): (Vec<_>, Vec<_>) =
                    referee.perform(&action)?.into_iter().unzip();
                ensure!(
                    atoms == observe,
                    "{action} observes {atoms:?}, not {observe:?}"
                );
                writeln!(input, "{}", serde_json::to_string(&percept)?)?;
            }
            Line::End { result } => {
                let won = referee.is_won();
                ensure!(
                    result == if won { "goal" } else { "stuck" },
                    "the result {result} is wrong"
                );
                return Ok((won, actions));
            }
        }
    }
    bail!("flux ended without a result")
}
