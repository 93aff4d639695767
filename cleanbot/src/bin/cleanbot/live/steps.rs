//! The paper's table of the calls of the main loop.

use std::io::{self, Write};

use cleanbot::{Action, Cell, Direction, Knowledge, Observer, Pose, RunError, Step};

/// The most entries shown of a stack. Whole stacks would make the table quadratic in the floor.
const DEPTH: usize = 16;
/// Rows are held back, to align them, until there are this many.
const BATCH: usize = 512;

const HEADER: [&str; 4] = ["At", "Choicepoints", "Backtrack", "Actions"];

pub struct StepTable<W> {
    out: W,
    /// Not yet written. The last one is still collecting actions.
    rows: Vec<[String; 4]>,
    widths: [usize; 3],
    begun: bool,
}

impl<W: Write> StepTable<W> {
    pub fn new(out: W) -> Self {
        Self {
            out,
            rows: vec![HEADER.map(String::from)],
            widths: [0; 3],
            begun: false,
        }
    }

    fn write_rows(&mut self) -> io::Result<()> {
        for row in &self.rows {
            for (width, text) in self.widths.iter_mut().zip(row) {
                *width = text.len().max(*width);
            }
        }
        for [columns @ .., actions] in self.rows.drain(..) {
            for (text, width) in columns.iter().zip(self.widths) {
                write!(self.out, "{text:width$} | ")?;
            }
            let actions = if actions.is_empty() { "-" } else { &actions };
            writeln!(self.out, "{actions}")?;
        }
        self.out.flush()
    }
}

impl<W: Write> Observer for StepTable<W> {
    fn step(&mut self, at: Cell, step: Step<'_>) -> Result<(), RunError> {
        if self.rows.len() >= BATCH {
            self.write_rows()?;
        }
        let number = |direction: &Direction| direction.number().to_string();
        let choicepoints = step.choicepoints.iter().rev();
        self.rows.push([
            at.to_string(),
            list(choicepoints.map(|choices| list(choices.directions().iter().map(number)))),
            list(step.backtrack.iter().rev().map(number)),
            String::new(),
        ]);
        self.begun = true;
        Ok(())
    }

    fn acted(&mut self, action: Action, _: Pose, _: Knowledge<'_>) -> Result<(), RunError> {
        // Home is cleaned before the main loop, so that action has no row.
        if let (true, Some([.., actions])) = (self.begun, self.rows.last_mut()) {
            actions.push(action.letter());
        }
        Ok(())
    }

    fn finished(&mut self) -> Result<(), RunError> {
        self.write_rows()?;
        writeln!(self.out)?;
        Ok(self.out.flush()?)
    }
}

fn list(items: impl ExactSizeIterator<Item = String>) -> String {
    let hidden = items.len().saturating_sub(DEPTH);
    let mut shown: Vec<String> = items.take(DEPTH).collect();
    if hidden > 0 {
        shown.push(format!("+{hidden} more"));
    }
    format!("[{}]", shown.join(","))
}
