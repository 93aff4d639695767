//! One measurement in a process of its own, so that it starts with a fresh heap and its peak memory is its own.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use chr_benches::floors::Source;
use chr_benches::patrol::Variables;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::process;
use crate::sections::{cleanbot, exact, live, patrol, workloads};

#[derive(Deserialize, Serialize)]
pub enum Job {
    /// The closure workload of this size in Ascent. Answered by a [`workloads::Run`].
    Ascent(i64),
    /// One of [`chr_benches::live::VARIANTS`], or its peer. Answered by a [`workloads::Run`].
    Variant { index: usize, is_peer: bool },
    /// Answered as [`live::run_changes`] does.
    Changes,
    /// Answered as [`live::run_churn`] does.
    Churn,
    /// A `cleanbot` command on a floor. Answered by a [`cleanbot::Run`].
    Cleanbot(PathBuf, Source),
    /// Answered by an [`crate::ageing::Run`].
    Patrol(Variables),
    /// Answered by an [`crate::ageing::Run`].
    ExactPatrol,
}

impl Job {
    /// Runs the job in a child process.
    pub fn run<T: DeserializeOwned>(&self) -> Result<T> {
        let mut child = Command::new(std::env::current_exe()?);
        process::json(child.arg("--job").arg(serde_json::to_string(self)?))
    }
}

/// The child's side of [`Job::run`].
pub fn serve(job: &str) -> Result<()> {
    let reply = match serde_json::from_str(job)? {
        Job::Ascent(size) => serde_json::to_string(&workloads::run_ascent(size)?),
        Job::Cleanbot(program, floor) => serde_json::to_string(&cleanbot::run(&program, &floor)?),
        Job::Variant { index, is_peer } => {
            serde_json::to_string(&live::run_variant(index, is_peer)?)
        }
        Job::Changes => serde_json::to_string(&live::run_changes()?),
        Job::Churn => serde_json::to_string(&live::run_churn()?),
        Job::Patrol(variables) => serde_json::to_string(&patrol::run(variables)?),
        Job::ExactPatrol => serde_json::to_string(&exact::run_patrol()?),
    };
    println!("{}", reply?);
    Ok(())
}
