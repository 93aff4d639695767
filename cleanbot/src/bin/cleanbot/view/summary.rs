//! A finished run in words.

use std::io::{self, Write};

use cleanbot::{Action, Cell, Floor, Outcome, Pose, Room, Status};

/// The most cells that the summary names.
const NAMED: usize = 6;

pub fn write(out: &mut dyn Write, floor: &Floor, outcome: &Outcome) -> io::Result<()> {
    let Pose { at, facing } = outcome.pose;
    writeln!(
        out,
        "{} ({} go, {} turn, {} clean), ending at {at} facing {facing}",
        counted(outcome.actions.len(), "action"),
        outcome.count(Action::Go),
        outcome.count(Action::Turn),
        outcome.count(Action::Clean),
    )?;
    let tally = |status| outcome.cells(status).count();
    let cleaned = counted(tally(Status::Cleaned), "cell");
    writeln!(out, "{cleaned} cleaned, of {}", floor.size().area())?;
    writeln!(
        out,
        "{} of {} known{}",
        tally(Status::Occupied),
        counted(floor.cells(Room::Occupied).count(), "occupied office"),
        names(outcome, Status::Occupied),
    )?;
    if tally(Status::Free) > 0 {
        let free = counted(tally(Status::Free), "cell");
        let names = names(outcome, Status::Free);
        writeln!(out, "{free} known to be free, but not reached{names}")?;
    }
    let unknown = counted(tally(Status::Unknown), "cell");
    writeln!(out, "{unknown} unknown{}", names(outcome, Status::Unknown))
}

/// Why the robot never moved, if it did not.
pub fn why_stuck(outcome: &Outcome) -> Option<&'static str> {
    if outcome.actions.contains(&Action::Go) {
        None
    } else if outcome.size().area() == 1 {
        Some("The robot cannot leave home: the floor has no other cell.")
    } else {
        Some(
            "The robot cannot leave home: there is no hallway (+) next to (1,1).\n\
             It enters only cells known to be free, and senses light only after a move.",
        )
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{plural}")
}

fn names(outcome: &Outcome, status: Status) -> String {
    let cells: Vec<Cell> = outcome.cells(status).take(NAMED + 1).collect();
    if cells.is_empty() || cells.len() > NAMED {
        return String::new();
    }
    let names: Vec<String> = cells.iter().map(Cell::to_string).collect();
    format!(": {}", names.join(" "))
}
