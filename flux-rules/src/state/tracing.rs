//! Tracing a state, and asking why something is known.

use std::fmt;

use chr_runtime::trace::Trace;

use super::State;
use crate::{Error, Explanation, Fluent, Kernel, Rules};

/// Tracing.
impl<R: Rules> State<R> {
    /// Begins to record every rule firing, those of queries too, dropping any earlier trace.
    pub fn start_trace(&mut self) {
        self.solver.get_mut().start_trace();
    }

    /// A copy of the trace so far, which is empty if none is being recorded. The recording goes on.
    #[must_use]
    pub fn trace(&self) -> Trace {
        self.solver.borrow().trace().clone()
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
                let refutation = self.solver.borrow().trace().why_failed();
                return Ok(refutation.map(|steps| Explanation::new(Fluent::new(f), holds, steps)));
            }
        }
        Ok(None)
    }
}
