//! The kernel's rule firings.

use std::io::Write;

use cleanbot::{Observer, RunError};
use flux_rules::chr_runtime::trace::Trace;

pub struct Firings<W>(pub W);

impl<W: Write> Observer for Firings<W> {
    fn wants_trace(&self) -> bool {
        true
    }

    fn traced(&mut self, trace: &Trace) -> Result<(), RunError> {
        write!(self.0, "{trace}")?;
        Ok(self.0.flush()?)
    }

    fn finished(&mut self) -> Result<(), RunError> {
        writeln!(self.0)?;
        Ok(self.0.flush()?)
    }
}
