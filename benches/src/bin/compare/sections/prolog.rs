//! The textbook workloads and the cleanbot against their twins in SWI-Prolog.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use chr_benches::floors::{Source, sample_path};

use super::cleanbot;
use super::workloads::Run;
use crate::job::Job;
use crate::table::{Table, figure, milliseconds};
use crate::version::Version;
use crate::{Options, in_workspace, process};

/// The paper's program is too slow for a larger floor.
const FLOORS: [&str; 2] = ["office-15", "office-20"];

pub fn measure(options: &Options) -> Result<String> {
    let version = process::output(Command::new("swipl").arg("--version"))
        .context("this section needs SWI-Prolog, which Debian has as swi-prolog-nox")?;
    let mut table = Table::new(["Program", "SWI-Prolog ms", "Today ms", "Times as fast"]);
    let mut record = |name: &str, theirs: f64, ours: f64| {
        let [slow, fast] = [theirs, ours].map(milliseconds);
        table.row([name.to_owned(), slow, fast, figure(theirs / ours)]);
    };
    let program = Version::Today.workload_program()?;
    for workload in options.workloads().filter(|each| !each.is_untuned()) {
        let twin = in_workspace(&format!("benches/prolog/{}.pl", workload.name));
        let theirs = process::json::<Run>(swipl(&twin).arg(workload.size.to_string()))?;
        let theirs = theirs.checked(&workload, "SWI-Prolog")?;
        let run = || Run::of_rules(&program, &workload, workload.size);
        let ours = process::fastest(run, |run| run.seconds)?;
        record(workload.name, theirs.seconds, ours.seconds);
    }
    if let Some(reference) = &options.reference {
        let program = Version::Today.cleanbot_program()?;
        for name in FLOORS {
            let theirs: cleanbot::Run = process::json(swipl(reference).arg(sample_path(name)))?;
            theirs
                .check_sample(name)
                .context("the reference is wrong")?;
            let job = Job::Cleanbot(program.clone(), Source::Sample(name.to_owned()));
            let ours = process::fastest(|| job.run(), |run: &cleanbot::Run| run.seconds)?;
            record(&format!("cleanbot on {name}"), theirs.seconds, ours.seconds);
        }
    }
    let version: Vec<_> = version.split_whitespace().take(3).collect();
    Ok(format!("{table}\nMeasured with {}.\n", version.join(" ")))
}

/// SWI-Prolog, optimising, with room for the deepest workload.
fn swipl(program: &Path) -> Command {
    let mut command = Command::new("swipl");
    command.args(["-O", "--stack-limit=16g"]).arg(program);
    command
}
