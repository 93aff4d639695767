//! The time and memory of an agent when it is young, and after a million actions.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::process::{MEMORY_NOISE_MIB, timed};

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

/// Resident memory without the program's code, which the system pages in and out as it likes.
fn data_mib() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let data = status
        .lines()
        .find_map(|line| line.strip_prefix("RssAnon:"))?;
    let kib: f64 = data.split_whitespace().next()?.parse().ok()?;
    Some(kib / 1024.0)
}

impl Schedule {
    pub fn run<A>(
        &self,
        new: impl Fn() -> Result<A>,
        walk: impl Fn(&mut A, u32) -> Result<()>,
    ) -> Result<Run> {
        let (mut old, mut peak) = (new()?, None);
        let mut peak_after = |actions: u32| -> Result<Option<f64>> {
            for _ in 0..actions / self.stretch {
                walk(&mut old, self.stretch)?;
                peak = data_mib().map(|now| now.max(peak.unwrap_or(now)));
            }
            Ok(peak)
        };
        let peak_mib = [peak_after(self.young)?, peak_after(OLD - self.young)?];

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
