//! The Wumpus world: find the gold in a dark cave, and step only where it is provably safe.
//!
//! ```text
//! cargo run -p flux-rules --example wumpus
//! cargo run -p flux-rules --example wumpus -- --seed 7
//! cargo run -p flux-rules --example wumpus -- flux-rules/examples/wumpus/cave.txt
//! ```

mod domain;
mod file;
mod grid;
mod strategy;
#[cfg(test)]
mod tests;
mod world;

use std::error::Error;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use flux_rules::{Agent, ExecuteError};

use crate::domain::{Cave, Percept, wumpus};
use crate::grid::Cell;
use crate::world::{Expedition, Mishap, World};

const SAMPLE: &str = include_str!("cave.txt");
const USAGE: &str = "usage: wumpus [FILE | - | --seed NUMBER]";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let Err(error) = run(&arguments, &mut io::stdout().lock()) else {
        return ExitCode::SUCCESS;
    };
    if error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

fn run(arguments: &[OsString], out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let world = match arguments {
        [] => SAMPLE.parse()?,
        [flag] if flag == "--help" || flag == "-h" => return Ok(writeln!(out, "{USAGE}")?),
        [flag, seed] if flag == "--seed" => {
            let number = seed.to_str().and_then(|seed| seed.parse().ok());
            let problem = || format!("the seed `{}` is not a natural number", seed.display());
            World::random(number.ok_or_else(problem)?)
        }
        [path] if path == "-" => {
            World::read(io::stdin().lock()).map_err(|error| error.in_file("<stdin>"))?
        }
        [path] if !path.to_string_lossy().starts_with('-') => read(path.as_ref())?,
        _ => return Err(USAGE.into()),
    };
    writeln!(out, "{world}")?;
    report(&explore(world)?, out)
}

fn read(path: &Path) -> Result<World, String> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| format!("{name}: {error}"))?;
    World::read(file).map_err(|error| error.in_file(&name))
}

fn explore(world: World) -> Result<Agent<Cave, Expedition>, ExecuteError<Mishap>> {
    let grid = world.grid;
    let state = Cave(grid).initial_state()?;
    let mut agent = Agent::new(Cave(grid), Expedition::new(world), state);
    strategy::hunt(&mut agent, grid)?;
    Ok(agent)
}

fn report(agent: &Agent<Cave, Expedition>, out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let expedition = agent.environment();
    for (action, place, percept) in &expedition.log {
        let place = place.map(|cell| cell.to_string()).unwrap_or_default();
        let line = format!("{:13} {place:7} {}", format!("{action:?}"), words(*percept));
        writeln!(out, "{}", line.trim_end())?;
    }
    match agent.state().knows_val(wumpus)? {
        Some([x, y]) => writeln!(out, "\nThe Wumpus is at {}.", Cell { x, y })?,
        None => writeln!(out, "\nThe agent does not know where the Wumpus is.")?,
    }
    if expedition.has_gold {
        writeln!(out, "The agent left with the gold.")?;
    } else {
        writeln!(out, "The agent left: no way to the gold is provably safe.")?;
    }
    Ok(())
}

fn words(percept: Percept) -> String {
    let signs = match percept {
        Percept::Cell {
            breeze,
            stench,
            glitter,
        } => {
            vec![(breeze, "breeze"), (stench, "stench"), (glitter, "glitter")]
        }
        Percept::Shot { scream } => vec![(scream, "scream")],
        Percept::Nothing => Vec::new(),
    };
    let sensed = signs
        .into_iter()
        .filter_map(|(is_on, word)| is_on.then_some(word));
    sensed.collect::<Vec<_>>().join(", ")
}
