//! Running other programs, and reading what this one has used.

use std::cell::RefCell;
use std::io;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
pub use chr_workloads::peak_mib;
use cpu_time::ProcessTime;
use serde::de::DeserializeOwned;
use wait4::{ResUse, Wait4};

/// Resident memory differs by some pages from one process to the next.
pub const MEMORY_NOISE_MIB: f64 = 0.25;

/// A slow spell of a shared machine can outlast a few short rounds.
const ROUNDS: usize = 50;
/// No round starts later than this.
const PATIENCE: Duration = Duration::from_secs(25);

/// The CPU seconds that this process spends on `work`, and its result.
pub fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = ProcessTime::now();
    let result = work();
    (start.elapsed().as_secs_f64(), result)
}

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

/// What a command and its children have cost.
pub struct Usage {
    pub wall_seconds: f64,
    pub cpu_seconds: f64,
    pub peak_mib: f64,
}

/// Runs a command to its end and returns what it printed and what it cost.
pub fn metered(command: &mut Command) -> Result<(String, Usage)> {
    let start = Instant::now();
    command.stdin(Stdio::null()).stdout(Stdio::piped());
    let mut child = command
        .env("CARGO_TERM_QUIET", "true")
        .spawn()
        .with_context(|| format!("cannot start {}", command.get_program().display()))?;
    let text = io::read_to_string(child.stdout.take().context("no output")?)?;
    let (status, usage) = wait(child, start)?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok((text, usage))
}

/// Waits for the end of a child that was spawned at `start`.
pub fn wait(mut child: Child, start: Instant) -> Result<(ExitStatus, Usage)> {
    let ResUse { status, rusage } = child.wait4()?;
    let usage = Usage {
        wall_seconds: start.elapsed().as_secs_f64(),
        cpu_seconds: (rusage.utime + rusage.stime).as_secs_f64(),
        peak_mib: f64::from(u32::try_from(rusage.maxrss >> 10)?) / 1024.0,
    };
    Ok((status, usage))
}

/// The fastest of [`ROUNDS`] runs, or of as many as start within [`PATIENCE`].
pub fn fastest<T>(run: impl FnMut() -> Result<T>, seconds: impl Fn(&T) -> f64) -> Result<T> {
    let run = RefCell::new(run);
    let [best] = by_turns([&|| run.borrow_mut()()], seconds)?;
    Ok(best)
}

/// The fastest run of each contestant, in [`ROUNDS`] rounds or as many as start within [`PATIENCE`]. They
/// take turns, so that a slow spell of the machine hits all of them.
pub fn by_turns<T, const N: usize>(
    contestants: [&dyn Fn() -> Result<T>; N],
    seconds: impl Fn(&T) -> f64,
) -> Result<[T; N]> {
    let start = Instant::now();
    let mut best = [const { None }; N];
    for _ in 0..ROUNDS {
        for (run, best) in contestants.iter().zip(&mut best) {
            let next = run()?;
            if best
                .as_ref()
                .is_none_or(|best| seconds(&next) < seconds(best))
            {
                *best = Some(next);
            }
        }
        if start.elapsed() > PATIENCE {
            break;
        }
    }
    Ok(best.map(|best| best.expect("there is at least one round")))
}
