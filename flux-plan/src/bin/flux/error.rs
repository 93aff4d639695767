//! How the command ends.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use flux_plan::{NotPossible, PlayError};

/// The answer to what was asked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Yes,
    /// Stuck, no plan, or a plan that fails.
    No,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Planner(#[from] flux_plan::Error),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
    #[error("--runs {runs}: the file of hidden worlds has only {worlds}")]
    TooFewWorlds { runs: usize, worlds: usize },
    #[error("--html {}: that file is not a trace page, and would be overwritten; name another", .0.display())]
    NotAPage(PathBuf),
    #[error("cannot write {}: {error}", path.display())]
    Page { path: PathBuf, error: io::Error },
    #[error("{0}")]
    World(String),
}

impl From<PlayError<NotPossible>> for Error {
    fn from(error: PlayError<NotPossible>) -> Self {
        match error {
            PlayError::Agent(error) => error.into(),
            other => Self::World(other.to_string()),
        }
    }
}

impl From<PlayError<Self>> for Error {
    fn from(error: PlayError<Self>) -> Self {
        match error {
            PlayError::Agent(error) => error.into(),
            PlayError::Environment { error, .. } => error,
            other => Self::World(other.to_string()),
        }
    }
}

impl From<Verdict> for ExitCode {
    fn from(verdict: Verdict) -> Self {
        Self::from(if verdict == Verdict::Yes { 0 } else { 3 })
    }
}

impl Error {
    pub fn message(&self) -> String {
        match self {
            Self::Planner(flux_plan::Error::Mistake(mistake)) => mistake.excerpt(),
            Self::Planner(flux_plan::Error::TimeLimit(_)) => {
                format!("error: {self}; --time-limit sets it")
            }
            _ => format!("error: {self}"),
        }
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(match self {
            Self::Planner(flux_plan::Error::TimeLimit(_) | flux_plan::Error::MemoryLimit) => 4,
            Self::TooFewWorlds { .. } | Self::NotAPage(_) => 2,
            _ => 1,
        })
    }
}
