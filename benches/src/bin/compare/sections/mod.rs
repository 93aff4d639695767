//! The groups of measurements, one for each measured section of the page.

mod build;
pub mod cleanbot;
pub mod patrol;
mod scaling;
mod tracing;
mod workloads;

use anyhow::Result;
use clap::ValueEnum;

use crate::Options;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Section {
    /// Ten programs against SWI-Prolog, plain Rust and Ascent
    Workloads,
    /// Time and peak memory at ten times the input
    Scaling,
    /// The cleanbot against the paper's program, and its cost per action on growing floors
    Cleanbot,
    /// Memory and cost per action over ten million actions
    Patrol,
    /// The cost of tracing that is switched off
    Tracing,
    /// Release build times of large programs and of the kernel
    Build,
}

impl Section {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Takes the measurements and returns them as Markdown.
    pub fn measure(self, options: &Options) -> Result<String> {
        match self {
            Self::Workloads => workloads::measure(options),
            Self::Scaling => scaling::measure(options),
            Self::Cleanbot => cleanbot::measure(options),
            Self::Patrol => patrol::measure(),
            Self::Tracing => tracing::measure(options),
            Self::Build => build::measure(),
        }
    }
}
