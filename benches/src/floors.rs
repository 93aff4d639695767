//! The floors on which the cleanbot is measured.

use std::ffi::OsString;
use std::fmt;
use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cleanbot::{Density, Floor, Size};
use serde::{Deserialize, Serialize};

const SEED: u64 = 1;
const DENSITY: f64 = 0.05;

/// Where a floor comes from.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum Source {
    /// The name of a floor that comes with the cleanbot.
    Sample(String),
    /// A square with this side, in which 5% of the offices are occupied.
    Random(u16),
}

impl Source {
    /// What gives the `cleanbot` command this floor.
    #[must_use]
    pub fn arguments(&self) -> Vec<OsString> {
        match self {
            Self::Sample(name) => vec![sample_path(name).into()],
            Self::Random(side) => {
                let line = format!("--random {side}x{side} --density {DENSITY} --seed {SEED}");
                line.split(' ').map(OsString::from).collect()
            }
        }
    }

    /// Reads or makes the floor.
    ///
    /// # Errors
    /// If the file is not a floor, or the side is out of range.
    pub fn load(&self) -> Result<Floor> {
        match self {
            Self::Sample(name) => {
                let path = sample_path(name);
                let file =
                    File::open(&path).with_context(|| format!("cannot open {}", path.display()))?;
                Ok(Floor::read(file)?)
            }
            &Self::Random(side) => {
                let square =
                    Size::new(side.into(), side.into()).context("no floor has that size")?;
                let density = Density::new(DENSITY).context("not a density")?;
                Ok(Floor::random(square, density, SEED))
            }
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sample(name) => f.write_str(name),
            Self::Random(side) => write!(f, "{side}x{side}"),
        }
    }
}

/// The file of a sample floor. Its right result lies beside it as `.json`.
#[must_use]
pub fn sample_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../cleanbot/floors/{name}.txt"))
}
