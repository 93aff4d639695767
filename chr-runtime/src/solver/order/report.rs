//! What an order check found.

use std::fmt;

use super::Varied;
use super::run::{Run, Steps, parting};
use crate::Error;

/// Every variation gave the same result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Agreement {
    pub(super) runs: usize,
}

impl fmt::Display for Agreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let runs = self.runs;
        write!(
            f,
            "{runs} variations of the order agree. That is a test, not a proof."
        )
    }
}

/// Why an [`OrderCheck`](super::OrderCheck) did not pass. `Debug` prints as `Display` does, so
/// `unwrap` shows the report.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OrderError {
    /// Two runs had different results.
    #[error("{0}")]
    Differs(Box<Counterexample>),
    /// A run did not end, and those that did agree.
    #[error("a run gave up, so the check could not compare it: {0}")]
    GaveUp(Error),
}

impl fmt::Debug for OrderError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Two runs that differ, of goals from which no single one can be dropped.
///
/// It prints the goals, the result and the rule at which it parts from the other, for each run.
/// The text is for people, and may change in any release.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    varied: Varied,
    runs: [Side; 2],
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Side {
    goals: Vec<String>,
    parting: Option<(&'static str, String)>,
    result: String,
}

impl Counterexample {
    pub(super) fn new(steps: &Steps, varied: Varied, [first, second]: &[Run; 2]) -> Self {
        let side = |(run, other): (&Run, &Run)| Side {
            goals: run
                .order
                .iter()
                .map(|at| steps.all[*at].text.clone())
                .collect(),
            parting: parting(&run.trace, &other.trace),
            result: match &run.result {
                Ok(outcome) => outcome.text.clone(),
                Err(error) => format!("{error}\n"),
            },
        };
        Self {
            varied,
            runs: [(first, second), (second, first)].map(side),
        }
    }

    /// The goals that are left, printed, in the order they were given.
    pub fn goals(&self) -> impl Iterator<Item = &str> {
        self.runs[0].goals.iter().map(String::as_str)
    }

    /// For each run, the first rule to fire as it did not in the other, if there is one.
    #[must_use]
    pub fn rules(&self) -> [Option<&'static str>; 2] {
        self.runs
            .each_ref()
            .map(|run| run.parting.as_ref().map(|(rule, _)| *rule))
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let orders = [
            self.varied.goals.then_some("goals"),
            self.varied.partners.then_some("partners"),
            self.varied.wake_ups.then_some("wake-ups"),
        ];
        let orders: Vec<_> = orders.into_iter().flatten().collect();
        writeln!(
            f,
            "the result depends on the order of {}",
            orders.join(" and ")
        )?;
        for (run, name) in self.runs.iter().zip(["as given", "varied"]) {
            writeln!(f, "\n{name}: {}", run.goals.join(", "))?;
            match &run.parting {
                Some((rule, heads)) => writeln!(f, "  parts at {rule} @ {heads}")?,
                None => writeln!(f, "  fires nothing that the other does not")?,
            }
            match run.result.as_str() {
                "" => writeln!(f, "  ends with an empty store")?,
                result => {
                    writeln!(f, "  ends with")?;
                    result
                        .lines()
                        .try_for_each(|line| writeln!(f, "    {line}"))?;
                }
            }
        }
        Ok(())
    }
}
