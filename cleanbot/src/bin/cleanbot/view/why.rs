//! What is known of a cell, and how.

use std::io::{self, Write};

use cleanbot::{Cell, Explanation, Light, Outcome, Status};

pub fn write(
    out: &mut dyn Write,
    cell: Cell,
    outcome: &Outcome,
    explanation: &Explanation,
) -> io::Result<()> {
    match outcome.status(cell) {
        Status::Cleaned => write!(out, "{cell} is cleaned")?,
        Status::Occupied => write!(out, "{cell} is occupied")?,
        Status::Free => write!(out, "{cell} is free, but the robot did not reach it")?,
        Status::Unknown => write!(out, "{cell} is unknown: it may be occupied or free")?,
    }
    if let Some(number) = explanation.cleaned_by {
        write!(out, ", by action {number}")?;
    }
    writeln!(out, ".")?;
    match &explanation.occupancy {
        Some(occupancy) => write!(out, "{occupancy}"),
        None => write_doubt(out, outcome, &explanation.lights),
    }
}

fn write_doubt(out: &mut dyn Write, outcome: &Outcome, lights: &[Light]) -> io::Result<()> {
    if lights.is_empty() {
        return writeln!(
            out,
            "It is no hallway, and the robot sensed nothing next to it."
        );
    }
    let name = |&cell: &Cell| match outcome.status(cell) {
        Status::Occupied => format!("the occupied office {cell}"),
        _ => cell.to_string(),
    };
    for Light { at, sources } in lights {
        let sources: Vec<String> = sources.iter().map(name).collect();
        writeln!(
            out,
            "The light at {at} may come from {}.",
            sources.join(" or ")
        )?;
    }
    Ok(())
}
