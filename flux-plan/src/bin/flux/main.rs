//! The `flux` command.

mod console;
mod error;
mod interactive;
mod options;
mod page;
mod run;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use flux_plan::{Budget, Format, Problem, Source};

use console::{Console, count};
use error::{Error, Verdict};
use options::{Check, Command, Options, Plan, Run};

const BUNDLED_DOMAIN: &str = include_str!("../../../problems/cellar/domain.pddl");
const BUNDLED_PROBLEM: &str = include_str!("../../../problems/cellar/problem.pddl");

fn main() -> ExitCode {
    let options = Options::parse();
    let budget = options
        .time_limit()
        .map_or_else(Budget::unlimited, Budget::time);
    // A person who plays the world types on the same terminal.
    let console = if options.is_interactive() {
        Console::without_progress()
    } else {
        Console::new(&budget)
    };
    let verdict = match &options.command {
        Command::Run(options) => run(options, &budget, &console),
        Command::Plan(options) => plan(options, &budget, &console),
        Command::Check(options) => check(options, &budget, &console),
    };
    verdict.map_or_else(
        |error| {
            console.note(error.message());
            error.exit_code()
        },
        ExitCode::from,
    )
}

fn load(domain: &Path, problem: &Path, budget: &Budget) -> Result<Problem, flux_plan::Error> {
    Problem::parse(&Source::read(domain)?, &Source::read(problem)?, budget)
}

fn run(options: &Run, budget: &Budget, console: &Console) -> Result<Verdict, Error> {
    let problem = if let (Some(domain), Some(problem)) = (&options.domain, &options.problem) {
        load(domain, problem, budget)?
    } else {
        let domain = Source::new("the bundled domain", BUNDLED_DOMAIN);
        Problem::parse(
            &domain,
            &Source::new("the bundled problem", BUNDLED_PROBLEM),
            budget,
        )?
    };
    if options.interactive {
        interactive::play(&problem, budget, console)
    } else {
        run::simulate(options, &problem, budget, console)
    }
}

fn plan(options: &Plan, budget: &Budget, console: &Console) -> Result<Verdict, Error> {
    let problem = load(&options.files.domain, &options.files.problem, budget)?;
    let Some(plan) = problem.plan(budget)? else {
        console.note("No plan reaches the goal in every world. `flux run` may still win in some.");
        return Ok(Verdict::No);
    };
    let format = match (options.json, options.dot) {
        (true, _) => Format::Json,
        (_, true) => Format::Dot,
        _ => Format::Text,
    };
    console.print(problem.write_plan(&plan, format).trim_end())?;
    Ok(Verdict::Yes)
}

fn check(options: &Check, budget: &Budget, console: &Console) -> Result<Verdict, Error> {
    let problem = load(&options.files.domain, &options.files.problem, budget)?;
    let Some(path) = &options.plan else {
        let actions = count(problem.actions().len(), "ground action");
        console.print(format_args!(
            "The files are in order: {} has {actions}.",
            problem.name()
        ))?;
        return Ok(Verdict::Yes);
    };
    let plan = problem.read_plan(&Source::read(path)?)?;
    if let Some(failure) = problem.check(&plan, budget)? {
        console.print(failure)?;
        return Ok(Verdict::No);
    }
    let (steps, depth) = (count(plan.steps().len(), "step"), plan.depth());
    console.print(format_args!(
        "The plan reaches the goal in every world. It has {steps}, and {depth} on its longest branch."
    ))?;
    Ok(Verdict::Yes)
}
