//! Release build times, with all dependencies already built.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};
use chr_benches::generated;

use crate::table::{Table, Targets, figure};
use crate::{in_workspace, process};

/// Apart from the workspace's own artefacts, which the measurement would otherwise delete.
const SCRATCH: &str = "target/build-time";

pub fn measure() -> Result<String> {
    let mut table = Table::new(["Crate", "Seconds"]);
    let mut record = |name: &str, seconds| {
        table.row([name.to_owned(), figure(seconds)]);
        seconds
    };
    let small = record("Generated, 50 rules", generated_seconds(50)?);
    let large = record("Generated, 500 rules", generated_seconds(500)?);
    record("flux-rules", member_seconds("flux-rules")?);
    record(
        "cleanbot, which includes the kernel",
        member_seconds("cleanbot")?,
    );

    let mut targets = Targets::new();
    targets.at_most(
        "500 rules / 50 rules: at most 12",
        Some(large / small),
        12.0,
    );
    targets.at_most("500 rules: at most 60 seconds", Some(large), 60.0);
    Ok(format!("{table}\n{targets}"))
}

fn generated_seconds(rules: usize) -> Result<f64> {
    let name = format!("rules-{rules}");
    let directory = in_workspace(SCRATCH).join(&name);
    // A JSON string is a TOML string too.
    let runtime = serde_json::to_string(&in_workspace("chr-runtime"))?;
    let manifest = format!(
        "[package]\nname = \"{name}\"\nedition = \"2024\"\n\n\
         [dependencies]\nchr-runtime = {{ path = {runtime} }}\n\n[workspace]\n"
    );
    fs::create_dir_all(directory.join("src"))
        .and_then(|()| fs::write(directory.join("Cargo.toml"), manifest))
        .and_then(|()| fs::write(directory.join("src/main.rs"), generated::program(rules)))
        .and_then(|()| fs::copy(in_workspace("Cargo.lock"), directory.join("Cargo.lock")))
        .with_context(|| format!("cannot write the crate {}", directory.display()))?;
    cargo(&directory, "build", "chr-runtime")?;
    let seconds = rebuild_seconds(&directory, &name)?;
    cargo(&directory, "run", &name)?;
    Ok(seconds)
}

fn member_seconds(package: &str) -> Result<f64> {
    let workspace = in_workspace("");
    cargo(&workspace, "build", package)?;
    rebuild_seconds(&workspace, package)
}

/// Times a build of a package whose dependencies are built.
fn rebuild_seconds(directory: &Path, package: &str) -> Result<f64> {
    let rebuild = || {
        cargo(directory, "clean", package)?;
        let start = Instant::now();
        cargo(directory, "build", package)?;
        Ok(start.elapsed().as_secs_f64())
    };
    process::fastest(rebuild, |&seconds| seconds)
}

fn cargo(directory: &Path, verb: &str, package: &str) -> Result<String> {
    let mut command = Command::new(env!("CARGO"));
    command
        .current_dir(directory)
        .args([verb, "--release", "--package", package]);
    process::output(command.arg("--target-dir").arg(in_workspace(SCRATCH)))
}
