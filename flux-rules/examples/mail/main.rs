//! A robot that collects and delivers an office's post. It plans its rounds, takes requests as they
//! come, and recovers when a parcel was put in the wrong bag or not handed over.
//!
//! `cargo run --release -p flux-rules --example mail -- [--seed N]`

mod model;
mod office;
mod robot;
#[cfg(test)]
mod tests;

use std::env;
use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use flux_rules::Kernel;
use flux_rules::accident::Mishap;
use model::{Accident, Action, Percept};
use office::{Office, PARCELS, Record};
use robot::{Round, work};

/// A day with both kinds of accident.
const DEFAULT_SEED: u64 = 7;
const USAGE: &str = "usage: mail [--seed N]
Shows one day of the mail robot. What the robot cannot see is in brackets.";

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let mut seed = DEFAULT_SEED;
    let mut arguments = env::args_os()
        .skip(1)
        .map(|text| text.to_string_lossy().into_owned());
    while let Some(flag) = arguments.next() {
        match flag.as_str() {
            "--seed" => {
                let number = arguments.next().and_then(|text| text.parse().ok());
                seed = number.ok_or_else(|| format!("--seed needs a whole number\n{USAGE}"))?;
            }
            "--help" | "-h" => return Ok(writeln!(io::stdout(), "{USAGE}")?),
            _ => return Err(format!("unknown argument {flag}\n{USAGE}").into()),
        }
    }
    Ok(writeln!(io::stdout(), "{}", diary(seed)?.join("\n"))?)
}

fn diary(seed: u64) -> Result<Vec<String>, Box<dyn Error>> {
    let (mut lines, mut shown, mut believed) = (Vec::new(), 0, Vec::new());
    let robot = work::<Kernel>(Office::new(seed), |robot, round| {
        let log = &robot.environment().log;
        lines.extend(log[shown..].iter().map(line));
        shown = log.len();
        let mishaps = robot.mishaps();
        let new = mishaps.iter().filter(|mishap| !believed.contains(*mishap));
        lines.extend(new.map(|mishap| format!("       now believes: {}", belief(mishap, log))));
        believed = mishaps;
        lines.extend(round.map(|round| format!("       plans a round: {}", route(round))));
    })?;
    let office = robot.environment();
    let accidents = office.log.iter().filter_map(|record| record.accident);
    lines.push(format!(
        "Delivered {} of {PARCELS} parcels. Accidents: {}.",
        office.delivered.len(),
        accidents.count()
    ));
    Ok(lines)
}

fn clock(minute: u32) -> String {
    format!("{:2}:{:02}", 9 + minute / 60, minute % 60)
}

fn line(record: &Record) -> String {
    let deed = match record.action {
        Action::Go(_, to) => format!("goes to room {to}"),
        Action::Collect(parcel, bag) => format!("collects {parcel} in bag {bag}"),
        Action::HandOver(parcel, bag) => format!("hands over {parcel} from bag {bag}"),
        Action::CheckBags => "checks its bags".to_owned(),
        Action::Wait => "waits".to_owned(),
        Action::Request(p) => format!("REQUEST: {p}, from room {} to room {}", p.from, p.to),
    };
    let remark = match (record.percept, record.accident) {
        (_, Some(accident)) => format!("  [it {}]", slip(accident)),
        (Percept::Done, _) => String::new(),
        (Percept::Refused, _) => ": REFUSED".to_owned(),
        (Percept::Bags(bags), _) => {
            let contents = bags.map(|bag| bag.map_or("empty".to_owned(), |p| p.to_string()));
            format!(": {}", contents.join(", "))
        }
    };
    format!("{}  {deed}{remark}", clock(record.minute))
}

fn slip(accident: Accident) -> String {
    match accident {
        Accident::WrongBag(bag) => format!("was put in bag {bag}"),
        Accident::NotHandedOver => "was not handed over".to_owned(),
    }
}

fn belief(mishap: &Mishap<Action, Accident>, log: &[Record]) -> String {
    let own = log
        .iter()
        .filter(|record| !matches!(record.action, Action::Request(_)));
    let record = own.zip(1..).find(|(_, number)| *number == mishap.number);
    let time = record
        .map(|(record, _)| clock(record.minute))
        .unwrap_or_default();
    let what = match mishap.action {
        Action::Collect(parcel, _) | Action::HandOver(parcel, _) => parcel.to_string(),
        other => format!("{other:?}"),
    };
    format!("at {}, {what} {}", time.trim(), slip(mishap.accident))
}

fn route(round: &Round) -> String {
    let stops = round.steps().iter().filter_map(|step| match step.action {
        Action::Collect(parcel, _) => Some(format!("fetch {}", parcel.number)),
        Action::HandOver(parcel, _) => Some(format!("deliver {}", parcel.number)),
        _ => None,
    });
    stops.collect::<Vec<_>>().join(", ")
}
