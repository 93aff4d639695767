//! Why the command failed.

use std::io;
use std::path::PathBuf;

use cleanbot::{Cell, RunError, Size};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The message names the file.
    #[error("{0}")]
    Floor(String),
    #[error("--why {},{}: that cell is outside the {size} floor", cell.x, cell.y)]
    NoSuchCell { cell: Cell, size: Size },
    #[error("--json and --svg - cannot both use standard output; give --svg a file name")]
    TwoDocuments,
    #[error("--svg {}: that file is not an SVG picture, and would be overwritten; name another", .0.display())]
    NotAPicture(PathBuf),
    #[error("--html {}: that file is not a trace page, and would be overwritten; name another", .0.display())]
    NotAPage(PathBuf),
    #[error("--html needs a file of its own, neither - nor that of --svg")]
    PageWithoutFile,
    #[error("cannot write {}: {source}", path.display())]
    File { path: PathBuf, source: io::Error },
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
    #[error(transparent)]
    Run(RunError),
}

impl Error {
    /// 2 for a wrong command line, as for those that clap finds, and otherwise 1.
    pub fn exit_code(&self) -> u8 {
        match self {
            Self::NoSuchCell { .. }
            | Self::TwoDocuments
            | Self::NotAPicture(_)
            | Self::NotAPage(_)
            | Self::PageWithoutFile => 2,
            Self::Floor(_) | Self::File { .. } | Self::Output(_) | Self::Run(_) => 1,
        }
    }
}

impl From<RunError> for Error {
    fn from(error: RunError) -> Self {
        match error {
            RunError::Observer(error) => Self::Output(error),
            other => Self::Run(other),
        }
    }
}
