//! Tracing a state, and asking why something is known.

use std::fmt;

use chr_runtime::trace::{Derivation, Premise, Trace};

use super::State;
use crate::{Error, Fluent, Kernel, Rules};

/// Why a fluent is known to hold or not to hold, from [`State::why`].
///
/// It prints the assertions and updates that the knowledge rests on, and the rules that lead
/// from those.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    fluent: Fluent,
    holds: bool,
    derivation: Derivation,
}

impl Explanation {
    /// True if the fluent is known to hold, false if it is known not to.
    #[must_use]
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// What the knowledge rests on, in the order it was told.
    pub fn premises(&self) -> impl Iterator<Item = Premise<'_>> {
        // The latest premise is the supposition of the opposite.
        self.derivation
            .premises()
            .take(self.derivation.premises().count().saturating_sub(1))
    }

    /// Every step by which supposing the opposite fails.
    #[must_use]
    pub fn derivation(&self) -> &Derivation {
        &self.derivation
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{} {}, because of",
            self.fluent,
            if self.holds { "holds" } else { "does not hold" }
        )?;
        for premise in self.premises() {
            match premise.note() {
                Some(note) => writeln!(f, "  {}  [{note}]", premise.goal())?,
                None => writeln!(f, "  {}", premise.goal())?,
            }
        }
        writeln!(
            f,
            "by the rules {}",
            self.derivation.rules().collect::<Vec<_>>().join(", ")
        )
    }
}

/// Tracing.
impl<R: Rules> State<R> {
    /// Begins to record every rule firing, those of queries too, dropping any earlier trace.
    pub fn start_trace(&mut self) {
        self.solver.get_mut().start_trace();
    }

    /// Stops recording, and returns the trace.
    pub fn stop_trace(&mut self) -> Trace {
        self.solver.get_mut().stop_trace()
    }

    /// Adds a note to the trace, which explanations show beside what is told after it.
    pub fn annotate(&mut self, note: impl fmt::Display) {
        self.solver.get_mut().annotate(note);
    }

    /// Why the fluent is known to hold, or known not to. `None` if neither is known.
    ///
    /// # Errors
    /// [`Error::NotTracing`] unless a trace is being recorded; otherwise as for any query.
    pub fn why(&self, fluent: Fluent) -> Result<Option<Explanation>, Error> {
        if !self.solver.borrow().is_tracing() {
            return Err(Error::NotTracing);
        }
        let f = self.resolve(&fluent.into_particular()?);
        for (holds, opposite) in [
            (true, Kernel::assert_not(&f, &self.tail)),
            (false, Kernel::suppose(&f, &self.tail)),
        ] {
            if !self.admits(opposite)? {
                return Ok(self.solver.borrow().trace().why_failed().map(|derivation| {
                    Explanation {
                        fluent: crate::fluent::fluent(f),
                        holds,
                        derivation,
                    }
                }));
            }
        }
        Ok(None)
    }
}
