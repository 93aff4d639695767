//! The groups of measurements, one for each measured section of the page.

mod build;
mod scaling;
mod tracing;
mod workloads;

use anyhow::Result;
use clap::ValueEnum;

use crate::Options;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Section {
    /// Ten programs against SWI-Prolog, plain Rust and Ascent
    Workloads,
    /// Time and peak memory at ten times the input
    Scaling,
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
            Self::Tracing => tracing::measure(options),
            Self::Build => build::measure(),
        }
    }
}
