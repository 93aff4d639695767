//! The measured parts of `docs/performance.md`.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result};

use crate::{in_workspace, process};

/// Replaces what stands between `<!-- begin NAME -->` and `<!-- end NAME -->`.
pub fn replace_section(name: &str, text: &str) -> Result<()> {
    let path = in_workspace("docs/performance.md");
    let page =
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let (begin, end) = (
        format!("<!-- begin {name} -->"),
        format!("<!-- end {name} -->"),
    );
    let missing = |marker| format!("{} lacks the marker {marker}", path.display());
    let (before, rest) = page.split_once(&begin).with_context(|| missing(&begin))?;
    let (_, after) = rest.split_once(&end).with_context(|| missing(&end))?;
    let page = format!("{before}{begin}\n{text}{end}{after}");
    fs::write(&path, page).with_context(|| format!("cannot write {}", path.display()))
}

/// A sentence that names the hardware and the compiler.
pub fn machine() -> String {
    let cpus = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = cpus
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let model = model.map_or(std::env::consts::ARCH, |(_, model)| model);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let rustc = process::output(Command::new("rustc").arg("--version")).unwrap_or_default();
    let rustc: Vec<_> = rustc.split_whitespace().take(2).collect();
    let (system, rustc) = (std::env::consts::OS, rustc.join(" "));
    format!("Machine: {model}, {cores} cores, {system}; {rustc}.")
}
