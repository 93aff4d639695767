//! `--html`: a game's reasoning as a page.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use flux_plan::flux_rules::chr_runtime::trace::Trace;
use flux_plan::{Action, Budget, Problem};

use crate::error::Error;

pub fn save(
    path: &Path,
    problem: &Problem,
    turns: &[(Action, Vec<bool>)],
    budget: &Budget,
) -> Result<(), Error> {
    let failed = |error| Error::Page {
        path: path.to_owned(),
        error,
    };
    if path.is_file() && !is_replaceable(path).map_err(failed)? {
        return Err(Error::NotAPage(path.to_owned()));
    }
    let trace = problem.trace(turns, Trace::PAGE_FIRINGS, budget)?;
    fs::write(path, trace.to_html()).map_err(failed)
}

/// Whether the file is empty or an earlier trace page.
fn is_replaceable(path: &Path) -> io::Result<bool> {
    let mut start = Vec::new();
    File::open(path)?.take(4096).read_to_end(&mut start)?;
    Ok(start.is_empty() || Trace::is_page(&String::from_utf8_lossy(&start)))
}
