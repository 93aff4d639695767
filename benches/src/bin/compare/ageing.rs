//! The time and memory of an agent when it is young, and after a million actions.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::process::{MEMORY_NOISE_MIB, peak_mib, timed};

const OLD: u32 = 1_000_000;

pub struct Schedule {
    /// How many actions the young agent has behind it.
    pub young: u32,
    /// The two agents take turns, each for this many actions.
    pub stretch: u32,
    pub stretches: u32,
}

/// The young agent, then the old one.
#[derive(Deserialize, Serialize)]
pub struct Run {
    pub microseconds: [f64; 2],
    pub peak_mib: [Option<f64>; 2],
}

/// The peak without the program's code, of which a rare case touches more in a long run.
fn data_peak_mib() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let code = status
        .lines()
        .find_map(|line| line.strip_prefix("RssFile:"))?;
    let kib: f64 = code.split_whitespace().next()?.parse().ok()?;
    Some(peak_mib()? - kib / 1024.0)
}

impl Schedule {
    pub fn run<A>(
        &self,
        new: impl Fn() -> Result<A>,
        walk: impl Fn(&mut A, u32) -> Result<()>,
    ) -> Result<Run> {
        let mut old = new()?;
        walk(&mut old, self.young)?;
        let young_peak = data_peak_mib();
        walk(&mut old, OLD - self.young)?;
        let peak_mib = [young_peak, data_peak_mib()];

        // A second agent stands for the first one's youth, so that both are timed in the same seconds.
        let mut young = new()?;
        walk(&mut young, self.young)?;
        let mut microseconds = [0.0; 2];
        for _ in 0..self.stretches {
            for (agent, mean) in [&mut young, &mut old].into_iter().zip(&mut microseconds) {
                let (seconds, outcome) = timed(|| walk(agent, self.stretch));
                outcome?;
                *mean += seconds * 1e6 / f64::from(self.stretch * self.stretches);
            }
        }
        Ok(Run {
            microseconds,
            peak_mib,
        })
    }
}

impl Run {
    pub fn has_same_memory(&self) -> Option<bool> {
        let [young, old] = self.peak_mib;
        Some(old? <= young? + MEMORY_NOISE_MIB)
    }
}
