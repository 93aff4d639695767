//! Running other programs, and reading what this one has used.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;

/// Resident memory differs by some pages from one process to the next.
pub const MEMORY_NOISE_MIB: f64 = 0.25;

/// Runs a command to its end and returns what it printed.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.stdin(Stdio::null()).output();
    let output =
        output.with_context(|| format!("cannot start {}", command.get_program().display()))?;
    ensure!(
        output.status.success(),
        "{command:?} ended with {}\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(String::from_utf8(output.stdout)?)
}

/// Runs a command that prints one JSON value.
pub fn json<T: DeserializeOwned>(command: &mut Command) -> Result<T> {
    let text = output(command)?;
    serde_json::from_str(&text).with_context(|| format!("{command:?} printed {text:?}"))
}

/// SWI-Prolog, optimising, with room for the deepest workload.
pub fn swipl(program: &Path) -> Command {
    let mut command = Command::new("swipl");
    command.args(["-O", "--stack-limit=16g"]).arg(program);
    command
}

/// The fastest of five runs, or of as many as start within ten seconds.
pub fn fastest<T>(mut run: impl FnMut() -> Result<T>, seconds: impl Fn(&T) -> f64) -> Result<T> {
    let start = Instant::now();
    let mut best = run()?;
    for _ in 1..5 {
        if start.elapsed() > Duration::from_secs(10) {
            break;
        }
        let next = run()?;
        if seconds(&next) < seconds(&best) {
            best = next;
        }
    }
    Ok(best)
}

/// The most memory this process has had resident, in MiB. Only Linux tells.
pub fn peak_mib() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kib: f64 = line.split_whitespace().next()?.parse().ok()?;
    Some(kib / 1024.0)
}
