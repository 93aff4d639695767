//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

const EXIT_CODES: &str = "\
Exit codes:
  0  The goal was reached, a plan was found, or the check passed
  1  A file or a reply is wrong, or cannot be read or written
  2  The command line is wrong
  3  The agent is stuck, there is no plan, or the plan fails
  4  The time or the memory ran out";

const PROTOCOL: &str = r#"With --interactive, flux prints a line for each action, and reads a line with a
boolean for each observed atom. Its last line is the result, "goal" or "stuck":
  {"action":"(look hall)","observe":["(lit hall)"]}
  [true]
  {"action":"(go hall)","observe":[]}
  []
  {"result":"goal"}"#;

/// Finds its own way to the goal of a planning problem in contingent PDDL.
///
/// Try `flux run`, which plays a bundled problem.
#[derive(Parser)]
#[command(name = "flux", version, after_help = EXIT_CODES)]
pub struct Options {
    #[command(subcommand)]
    pub command: Command,
    /// Give up after this long in all [default: 600, and none with --interactive]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Play a hidden world, and plan again after each observation
    #[command(after_help = format!("{PROTOCOL}\n\n{EXIT_CODES}"))]
    Run(Run),
    /// Print a whole plan that branches on observations
    #[command(after_help = EXIT_CODES)]
    Plan(Plan),
    /// Check the files, and that a plan reaches the goal in every world
    #[command(after_help = EXIT_CODES)]
    Check(Check),
}

#[derive(Args)]
pub struct Files {
    /// The domain, in PDDL
    pub domain: PathBuf,
    /// The problem, in PDDL
    pub problem: PathBuf,
}

#[derive(Args)]
pub struct Run {
    /// The domain, in PDDL [default: a bundled one]
    #[arg(requires = "problem")]
    pub domain: Option<PathBuf>,
    /// The problem, in PDDL
    pub problem: Option<PathBuf>,
    /// Draw the hidden world by this seed [default: the problem's own (:hidden ..), or else 0]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Play each (:hidden ..) world in this file
    #[arg(long, value_name = "FILE", conflicts_with = "seed")]
    pub hidden: Option<PathBuf>,
    /// Play this many games, by seeds that count up or in the first worlds of --hidden
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub runs: Option<u32>,
    /// Print the games as one JSON object
    #[arg(long)]
    pub json: bool,
    /// Also write the game's reasoning as a page to step through
    #[arg(long, value_name = "FILE", conflicts_with_all = ["runs", "interactive"])]
    pub html: Option<PathBuf>,
    /// Let a program on standard input and output be the world
    #[arg(long, conflicts_with_all = ["seed", "hidden", "runs", "json"])]
    pub interactive: bool,
}

#[derive(Args)]
pub struct Plan {
    #[command(flatten)]
    pub files: Files,
    /// Print it as JSON
    #[arg(long)]
    pub json: bool,
    /// Print it as a graph for Graphviz
    #[arg(long, conflicts_with = "json")]
    pub dot: bool,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub files: Files,
    /// A plan as `flux plan` prints it, in text or JSON, or a list of actions
    pub plan: Option<PathBuf>,
}

impl Options {
    pub fn is_interactive(&self) -> bool {
        matches!(&self.command, Command::Run(run) if run.interactive)
    }

    pub fn time_limit(&self) -> Option<Duration> {
        let default = (!self.is_interactive()).then_some(Duration::from_secs(600));
        self.time_limit.or(default)
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero())
        .ok_or("expected a number of seconds above 0")
}
