//! Tracing a state, and asking why something is known.

use std::fmt;

use chr_runtime::fd::Formula;
use chr_runtime::order::{Agreement, OrderCheck, OrderError};
use chr_runtime::trace::{Profile, Trace};
use chr_runtime::{Diff, Solver};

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

    /// Begins to count the work of each rule, that of queries too, dropping any earlier profile.
    pub fn start_profile(&mut self) {
        self.solver.get_mut().start_profile();
    }

    /// The profile so far. Every count is zero if none is being kept.
    #[must_use]
    pub fn profile(&self) -> Profile {
        self.solver.borrow().profile()
    }

    /// Stops counting, and returns the profile.
    pub fn stop_profile(&mut self) -> Profile {
        self.solver.get_mut().stop_profile()
    }

    /// Runs `step`, and returns its result and what it changed in the printed state, domains
    /// aside. See [`Solver::diff`].
    pub fn diff<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> (T, Diff) {
        let before = self.shown(Solver::snapshot);
        let result = step(self);
        (result, self.shown(|solver| solver.diff_since(&before)))
    }

    /// Whether the printed state after some named calls depends on their order, or on that of
    /// partners or wake-ups. Updates do not commute, so give them
    /// [`keep_goal_order`](OrderCheck::keep_goal_order).
    ///
    /// # Errors
    /// As for [`OrderCheck::run`]. A call that returns an error counts as a failure.
    #[expect(clippy::type_complexity)]
    pub fn check_order(
        &self,
        check: &OrderCheck,
        calls: &[(&str, &dyn Fn(&mut Self) -> Result<(), Error>)],
    ) -> Result<Agreement, OrderError>
    where
        R::Context: Clone,
    {
        let perform = |solver: &mut Solver<R>, order: &[usize]| {
            let mut state = self.clone();
            std::mem::swap(state.solver.get_mut(), solver);
            let result = order.iter().try_for_each(|at| calls[*at].1(&mut state));
            std::mem::swap(state.solver.get_mut(), solver);
            match result {
                // Hidden names and guesses differ from run to run, and are not part of the result.
                Ok(()) if self.is_exact() => solver.tell(Kernel::flux_show(&self.tail).lift::<R>()),
                Ok(()) => Ok(()),
                Err(Error::Solver(error)) => Err(error),
                Err(_) => solver.tell(Formula::from(false)),
            }
        };
        let names = calls.iter().map(|(name, _)| (*name).to_owned());
        check.run_steps(&self.solver.borrow().clone(), names, &perform)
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
                return Ok(refutation.map(|steps| {
                    Explanation::new(Fluent::new(f), holds, steps, !self.is_exact())
                }));
            }
        }
        Ok(None)
    }
}
