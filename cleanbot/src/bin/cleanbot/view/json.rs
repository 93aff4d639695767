//! The result as one JSON object.

use std::io::{self, Write};

use cleanbot::{Action, Cell, Outcome, Status};

/// Streams the object, which has only letters and numbers in it and can list millions of cells.
pub fn write(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    write!(out, r#"{{"actions":"{}""#, Action::spell(&outcome.actions))?;
    for (key, status) in [
        ("cleaned", Status::Cleaned),
        ("occupied", Status::Occupied),
        ("unknown", Status::Unknown),
    ] {
        write!(out, r#","{key}":["#)?;
        for (index, Cell { x, y }) in outcome.cells(status).enumerate() {
            let comma = if index == 0 { "" } else { "," };
            write!(out, "{comma}[{x},{y}]")?;
        }
        write!(out, "]")?;
    }
    writeln!(out, r#","seconds":{:.9}}}"#, outcome.elapsed.as_secs_f64())
}
