//! Measures the project against its targets and prints the tables of `docs/performance.md`.

mod job;
mod page;
mod plot;
mod process;
mod sections;
mod table;

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use chr_benches::{WORKLOADS, Workload};
use clap::builder::PossibleValuesParser;
use clap::{Parser, ValueEnum};

use sections::Section;

/// Measures the project against its targets and prints Markdown tables.
///
/// A wrong answer is an error. A missed target is marked in its table.
#[derive(Parser)]
struct Options {
    /// What to measure [default: all]
    #[arg(value_name = "SECTION")]
    sections: Vec<Section>,
    /// Run only this workload (may be repeated)
    #[arg(long, value_name = "WORKLOAD", value_parser = PossibleValuesParser::new(WORKLOADS.map(|w| w.name)))]
    only: Vec<String>,
    /// Leave SWI-Prolog out of the workloads
    #[arg(long)]
    no_swi: bool,
    /// The paper's cleanbot in Prolog, to compare with
    #[arg(long, value_name = "CLEANBOT.PL")]
    reference: Option<PathBuf>,
    /// Also replace the measured sections in docs/performance.md, and its plot
    #[arg(long, conflicts_with_all = ["only", "no_swi"])]
    write: bool,
    /// Run one measurement in this process
    #[arg(long, hide = true, exclusive = true)]
    job: Option<String>,
}

impl Options {
    fn workloads(&self) -> impl Iterator<Item = Workload> {
        let chosen = |name| self.only.is_empty() || self.only.iter().any(|only| only == name);
        WORKLOADS
            .into_iter()
            .filter(move |workload| chosen(workload.name))
    }
}

/// A path in the checkout that this command was built from.
fn in_workspace(path: &str) -> PathBuf {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    package.parent().unwrap_or(package).join(path)
}

fn main() -> Result<()> {
    let options = Options::parse();
    if let Some(job) = &options.job {
        return job::serve(job);
    }
    ensure!(
        !cfg!(debug_assertions),
        "times mean nothing in a debug build: add --release"
    );
    if let Some(path) = &options.reference {
        ensure!(
            path.is_file(),
            "--reference: {} is not a file",
            path.display()
        );
    }
    let sections = match options.sections.as_slice() {
        [] => Section::value_variants(),
        chosen => chosen,
    };
    let erases_reference = options.reference.is_none() && sections.contains(&Section::Cleanbot);
    ensure!(
        !(options.write && erases_reference),
        "--write needs --reference for the cleanbot section, or its figures would be lost"
    );
    let machine = page::machine();
    for section in sections {
        let start = Instant::now();
        let name = section.name();
        let tables = section
            .measure(&options)
            .with_context(|| format!("in section {name}"))?;
        let text = format!("{tables}\n{machine}\n");
        println!("## {name}\n\n{text}");
        if options.write {
            page::replace_section(&name, &text)?;
        }
        eprintln!("{name} took {:.0?}", start.elapsed());
    }
    Ok(())
}
