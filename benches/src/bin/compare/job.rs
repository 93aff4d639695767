//! One measurement in a process of its own, so that it starts with a fresh heap and its peak memory is its own.

use std::hint::black_box;
use std::process::Command;

use anyhow::{Context, Result};
use chr_benches::floors::Source;
use chr_benches::patrol::Variables;
use chr_benches::{WORKLOADS, Workload};
use cpu_time::ProcessTime;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::process;
use crate::sections::{cleanbot, patrol};

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub enum System {
    Rules,
    Untraced,
    Native,
    Ascent,
}

#[derive(Deserialize, Serialize)]
pub enum Job {
    /// Answered by a [`Run`].
    Workload {
        name: String,
        system: System,
        size: i64,
    },
    /// Answered by a [`cleanbot::Run`].
    Cleanbot(Source),
    /// Answered by a [`patrol::Run`].
    Patrol(Variables),
}

/// What one run of a workload gave and cost. The Prolog twins print the same object.
#[derive(Deserialize, Serialize)]
pub struct Run {
    pub answer: i64,
    pub seconds: f64,
    pub peak_mib: Option<f64>,
}

impl Job {
    pub fn workload(workload: &Workload, system: System, size: i64) -> Self {
        let name = workload.name.to_owned();
        Self::Workload { name, system, size }
    }

    /// Runs the job in a child process.
    pub fn run<T: DeserializeOwned>(&self) -> Result<T> {
        let mut child = Command::new(std::env::current_exe()?);
        process::json(child.arg("--job").arg(serde_json::to_string(self)?))
    }
}

/// The fastest of a few runs of a workload.
pub fn fastest(workload: &Workload, system: System, size: i64) -> Result<Run> {
    let job = Job::workload(workload, system, size);
    process::fastest(|| job.run(), |run: &Run| run.seconds)
}

/// The child's side of [`Job::run`].
pub fn serve(job: &str) -> Result<()> {
    let reply = match serde_json::from_str(job)? {
        Job::Workload { name, system, size } => {
            serde_json::to_string(&run_workload(&name, system, size)?)
        }
        Job::Cleanbot(source) => serde_json::to_string(&cleanbot::run(&source)?),
        Job::Patrol(variables) => serde_json::to_string(&patrol::run(variables)?),
    };
    println!("{}", reply?);
    Ok(())
}

fn run_workload(name: &str, system: System, size: i64) -> Result<Run> {
    let workload = WORKLOADS.iter().find(|workload| workload.name == name);
    let workload = workload.context("no such workload")?;
    let start = ProcessTime::now();
    let answer = black_box(match system {
        System::Rules => (workload.rules)(size)?,
        System::Untraced => (workload.untraced)(size)?,
        System::Native => (workload.native)(size),
        System::Ascent => workload.ascent.context("no Ascent version")?(size),
    });
    Ok(Run {
        answer,
        seconds: start.elapsed().as_secs_f64(),
        peak_mib: process::peak_mib(),
    })
}
