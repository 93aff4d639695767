//! Measures the project against its targets and prints the tables of `docs/performance.md`.

mod ageing;
mod job;
mod page;
mod plot;
mod process;
mod sections;
mod table;
mod version;

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use chr_workloads::{Kind, WORKLOADS, Workload};
use clap::builder::PossibleValuesParser;
use clap::{Parser, ValueEnum};

use sections::Section;

/// Measures the project against its targets and prints Markdown tables.
///
/// A wrong answer is an error. A missed target is marked in its table.
#[derive(Parser)]
struct Options {
    /// What to measure [default: all, or with --only the tables of those workloads]
    #[arg(value_name = "SECTION")]
    sections: Vec<Section>,
    /// Run only this workload (may be repeated, or a list with commas)
    #[arg(long, value_delimiter = ',', value_name = "WORKLOAD", value_parser = PossibleValuesParser::new(WORKLOADS.map(|w| w.name)))]
    only: Vec<String>,
    /// The paper's cleanbot in Prolog, to compare with
    #[arg(long, value_name = "CLEANBOT.PL")]
    reference: Option<PathBuf>,
    /// A folder of planning problems, each a folder with d.pddl and p.pddl
    #[arg(long, value_name = "FOLDER")]
    problems: Option<PathBuf>,
    /// Also replace the measured sections in docs/performance.md, and its plot
    #[arg(long, conflicts_with = "only")]
    write: bool,
    /// Run one measurement in this process
    #[arg(long, hide = true, exclusive = true)]
    job: Option<String>,
}

impl Options {
    fn sections(&self) -> Vec<Section> {
        if !self.sections.is_empty() {
            return self.sections.clone();
        }
        if self.only.is_empty() {
            return Section::value_variants().to_vec();
        }
        let table = |each: Workload| match each.kind {
            Kind::Textbook { .. } => Section::Textbook,
            Kind::Logic | Kind::Joins => Section::Untuned,
        };
        let mut sections: Vec<_> = self.workloads().map(table).collect();
        sections.dedup();
        sections
    }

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
    let sections = options.sections();
    let erases_reference = options.reference.is_none() && sections.contains(&Section::Prolog);
    ensure!(
        !(options.write && erases_reference),
        "--write needs --reference for the prolog section, or the cleanbot's figures would be lost"
    );
    let erases_planning = options.problems.is_none() && sections.contains(&Section::Planning);
    ensure!(
        !(options.write && erases_planning),
        "--write needs --problems for the planning section, or its figures would be lost"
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
