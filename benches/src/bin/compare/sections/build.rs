//! Release build times, of the release and of today.

use std::fs;
use std::path::Path;

use anyhow::Result;
use chr_benches::generated;

use crate::process::{self, Usage};
use crate::table::{Table, Targets, figure};
use crate::version::{Version, cargo};

/// The target directory, which the measurement empties.
const TARGET: &str = "build-time";

pub fn measure() -> Result<String> {
    let mut table = Table::new([
        "Build",
        "Release s",
        "Today s",
        "Today / release",
        "Release CPU s",
        "Today CPU s",
    ]);
    let mut record = |name: &str, build: &dyn Fn(Version) -> Result<Usage>| -> Result<f64> {
        let [release, today] = process::by_turns(
            [&|| build(Version::Release), &|| build(Version::Today)],
            |usage| usage.wall_seconds,
        )?;
        let share = today.wall_seconds / release.wall_seconds;
        table.row([
            name.to_owned(),
            figure(release.wall_seconds),
            figure(today.wall_seconds),
            figure(share),
            figure(release.cpu_seconds),
            figure(today.cpu_seconds),
        ]);
        Ok(share)
    };
    record("Fresh clone to the first cleanbot run", &first_run)?;
    let mut targets = Targets::new();
    let mut halve = |name, build: &dyn Fn(Version) -> Result<Usage>| {
        let target = format!("{name}: at most half the release's time");
        record(name, build).map(|share| targets.at_most(&target, Some(share), 0.5))
    };
    halve("cleanbot", &|version| member(version, "cleanbot"))?;
    halve("flux-rules", &|version| member(version, "flux-rules"))?;
    halve("500 generated rules", &generated)?;
    Ok(format!("{table}\n{targets}"))
}

fn first_run(version: Version) -> Result<Usage> {
    let (checkout, target) = (version.checkout()?, version.scratch(TARGET));
    if target.exists() {
        fs::remove_dir_all(&target)?;
    }
    Ok(process::metered(&mut cargo("run", &checkout, "cleanbot", &target))?.1)
}

fn member(version: Version, package: &str) -> Result<Usage> {
    let (checkout, target) = (version.checkout()?, version.scratch(TARGET));
    process::output(&mut cargo("build", &checkout, package, &target))?;
    rebuild(&checkout, package, &target)
}

fn generated(version: Version) -> Result<Usage> {
    let (name, target) = ("rules-500", version.scratch(TARGET));
    let directory = version.user_crate(name, "")?;
    fs::create_dir_all(directory.join("src"))?;
    fs::write(directory.join("src/main.rs"), generated::program(500))?;
    process::output(&mut cargo("build", &directory, "chr-runtime", &target))?;
    let usage = rebuild(&directory, name, &target)?;
    process::output(&mut cargo("run", &directory, name, &target))?;
    Ok(usage)
}

/// Builds a package whose dependencies are built.
fn rebuild(workspace: &Path, package: &str, target: &Path) -> Result<Usage> {
    process::output(&mut cargo("clean", workspace, package, target))?;
    Ok(process::metered(&mut cargo("build", workspace, package, target))?.1)
}
