//! The standard streams, and a line of progress once the work proves to be long.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::Duration;

use flux_plan::Budget;
use indicatif::{HumanCount, ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

const QUIET_FOR: Duration = Duration::from_millis(500);

/// The line is on standard error, and only if that is a terminal. It is cleared on drop.
pub struct Console(ProgressBar);

impl Console {
    pub fn new(budget: &Budget) -> Self {
        let budget = budget.clone();
        let status = move |state: &ProgressState, line: &mut dyn std::fmt::Write| {
            if state.elapsed() >= QUIET_FOR {
                let (states, seconds) = (HumanCount(budget.states()), state.elapsed().as_secs());
                let _ = write!(line, "working: {states} states in {seconds} s");
            }
        };
        let style = ProgressStyle::with_template("{status}").expect("a valid template");
        let bar = ProgressBar::new_spinner().with_style(style.with_key("status", status));
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        Self(bar.with_finish(ProgressFinish::AndClear))
    }

    pub fn without_progress() -> Self {
        Self(ProgressBar::hidden())
    }

    /// Writes a line to standard output, and flushes it.
    pub fn print(&self, line: impl Display) -> io::Result<()> {
        self.0.suspend(|| {
            let mut output = io::stdout().lock();
            writeln!(output, "{line}")?;
            output.flush()
        })
    }

    /// Writes a line to standard error.
    pub fn note(&self, line: impl Display) {
        // There is nowhere to report that this failed.
        let _ = self.0.suspend(|| writeln!(io::stderr(), "{line}"));
    }
}

/// `1 action`, `2 actions`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
