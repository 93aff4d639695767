//! The groups of measurements, one for each measured section of the page.

mod build;
pub mod cleanbot;
pub mod exact;
pub mod live;
pub mod patrol;
mod planning;
mod prolog;
mod regression;
pub mod workloads;

use anyhow::Result;
use clap::ValueEnum;

use crate::Options;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Section {
    /// Ten textbook programs against the release, and the estimated lead over other CHR systems
    Textbook,
    /// Nine programs that nobody tuned for, against the release
    Untuned,
    /// Time at four and ten times the input, beside plain Rust
    Growth,
    /// Ordered partners and derived constraints, against plain Rust and Ascent
    Live,
    /// The cleanbot's time and memory on growing floors, against the release
    Cleanbot,
    /// Memory and cost per action over a million actions
    Patrol,
    /// The flux command on the folder of --problems: games and whole plans
    Planning,
    /// The paper's comparison with a reasoner that regresses
    Regression,
    /// Exact knowledge against the kernel and batsat, and Minesweeper
    Exact,
    /// The textbook programs and the cleanbot against SWI-Prolog
    Prolog,
    /// Build times, against the release
    Build,
}

impl Section {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Takes the measurements and returns them as Markdown.
    pub fn measure(self, options: &Options) -> Result<String> {
        match self {
            Self::Textbook => workloads::textbook(options),
            Self::Untuned => workloads::untuned(options),
            Self::Growth => workloads::growth(options),
            Self::Live => live::measure(),
            Self::Cleanbot => cleanbot::measure(options),
            Self::Patrol => patrol::measure(),
            Self::Planning => planning::measure(options),
            Self::Regression => regression::measure(options),
            Self::Exact => exact::measure(),
            Self::Prolog => prolog::measure(options),
            Self::Build => build::measure(),
        }
    }
}
