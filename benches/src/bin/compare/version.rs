//! The two versions of the project that are compared, and programs built against each.

use std::fmt::{self, Display};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::{in_workspace, process};

const RELEASE: &str = "5466ef2";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    /// The first release, taken from this repository's history.
    Release,
    /// The checkout, as it is on the disk.
    Today,
}

impl Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Release => RELEASE,
            Self::Today => "today",
        })
    }
}

impl Version {
    /// A path for this version's own files, which are kept from one run to the next.
    pub fn scratch(self, name: &str) -> PathBuf {
        in_workspace(&format!("target/compare/{self}/{name}"))
    }

    /// The workspace of this version.
    pub fn checkout(self) -> Result<PathBuf> {
        if self == Self::Today {
            return Ok(in_workspace(""));
        }
        let checkout = self.scratch("checkout");
        if !checkout.exists() {
            // Under another name at first, so that a clone that is cut short is not taken for whole.
            let clone = self.scratch("clone");
            fs::remove_dir_all(&clone).ok();
            let git = || Command::new("git");
            let mut copy = git();
            copy.args(["clone", "--no-checkout"]);
            process::output(copy.arg(in_workspace("")).arg(&clone))
                .and_then(|_| process::output(git().current_dir(&clone).args(["checkout", RELEASE])))
                .with_context(|| {
                    format!("cannot get {RELEASE} from git (in a shallow clone, run `git fetch --unshallow`)")
                })?;
            fs::rename(&clone, &checkout)?;
        }
        Ok(checkout)
    }

    /// Makes a crate outside the workspace that depends on this version's runtime, as a user's does.
    /// `manifest` goes on after that dependency.
    pub fn user_crate(self, name: &str, manifest: &str) -> Result<PathBuf> {
        let (directory, checkout) = (self.scratch(name), self.checkout()?);
        let runtime = quoted(&checkout.join("chr-runtime"))?;
        let manifest = format!(
            "[workspace]\n[package]\nname = \"{name}\"\nedition = \"2024\"\n\
             [dependencies]\nchr-runtime = {{ path = {runtime} }}\n{manifest}"
        );
        fs::create_dir_all(&directory)
            .and_then(|()| fs::write(directory.join("Cargo.toml"), manifest))
            .and_then(|()| fs::copy(checkout.join("Cargo.lock"), directory.join("Cargo.lock")))
            .with_context(|| format!("cannot write the crate {}", directory.display()))?;
        Ok(directory)
    }

    /// Builds today's `workload` command against this version.
    pub fn workload_program(self) -> Result<PathBuf> {
        let library = quoted(&in_workspace("benches/workloads/src/lib.rs"))?;
        let main = quoted(&in_workspace("benches/workloads/src/main.rs"))?;
        let manifest = format!(
            "anyhow = \"1\"\ncpu-time = \"1\"\nrustc-hash = \"2\"\n\
             [lib]\nname = \"chr_workloads\"\npath = {library}\n\
             [[bin]]\nname = \"workload\"\npath = {main}\n"
        );
        self.build(&self.user_crate("workload", &manifest)?, "workload")
    }

    /// Builds this version's `cleanbot` command.
    pub fn cleanbot_program(self) -> Result<PathBuf> {
        self.build(&self.checkout()?, "cleanbot")
    }

    /// Builds this version's `flux` command.
    pub fn flux_program(self) -> Result<PathBuf> {
        Ok(self
            .build(&self.checkout()?, "flux-plan")?
            .with_file_name("flux"))
    }

    fn build(self, workspace: &Path, package: &str) -> Result<PathBuf> {
        eprintln!("  building {package} ({self})");
        let target = self.scratch("target");
        process::output(&mut cargo("build", workspace, package, &target))?;
        Ok(target.join("release").join(package))
    }
}

/// A Cargo command on one package, in the release profile.
pub fn cargo(verb: &str, workspace: &Path, package: &str, target: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(workspace);
    command.args([verb, "--release", "--package", package]);
    command.arg("--target-dir").arg(target);
    command
}

/// A JSON string is a TOML string too.
fn quoted(path: &Path) -> Result<String> {
    Ok(serde_json::to_string(path)?)
}
