//! The state of a solver that is the same for every program.

use super::meter::Meter;
use super::{Cause, Flow, RuleId, Stop};
use crate::fd::Formula;
use crate::limits::Interrupt;
use crate::logic::trail::Time;
use crate::logic::{Fault, Logic};
use crate::store::history::History;
use crate::store::{Address, Log};
use crate::term::Term;
use crate::trace::{FiringId, Tracer};
use crate::{Error, ErrorKind, Limits};

/// The state of a solver that is the same for every program.
#[derive(Clone)]
pub struct Core {
    /// Variables, domains and the trail.
    pub logic: Logic,
    pub(super) history: History,
    pub(super) log: Log,
    pub(super) meter: Meter,
    pub(crate) tracer: Option<Box<Tracer>>,
    /// How many constraints are stored.
    pub(crate) size: usize,
    pub(super) size_limit: usize,
    step_limit: Option<u64>,
    /// Why the latest [`Stop`] happened.
    stopped: (ErrorKind, RuleId),
    rules: &'static [&'static str],
}

impl Core {
    pub(super) fn new(rules: &'static [&'static str]) -> Self {
        Self {
            logic: Logic::default(),
            history: History::default(),
            log: Log::default(),
            meter: Meter::default(),
            tracer: None,
            size: 0,
            size_limit: usize::MAX,
            step_limit: None,
            stopped: (ErrorKind::Failed, RuleId::NONE),
            rules,
        }
    }

    #[expect(clippy::needless_pass_by_value)]
    pub(crate) fn set_limits(&mut self, limits: Limits) {
        self.step_limit = limits.steps;
        self.size_limit = limits.store_size.unwrap_or(usize::MAX);
        self.logic.interrupt = Interrupt::new(&limits);
    }

    /// Whether the store has a limit, which must see even the constraints that no rule can.
    #[inline]
    #[must_use]
    pub fn is_size_limited(&self) -> bool {
        self.size_limit != usize::MAX
    }

    /// Begins a derivation, with a fresh allowance of steps.
    #[inline]
    pub(crate) fn start(&mut self) -> Flow {
        self.meter.start(self.step_limit, self.tracer.is_some());
        self.logic.interrupt.start();
        self.logic
            .check_cancelled()
            .map_err(|fault| self.fault(Cause::untraced(RuleId::NONE), fault))
    }

    pub(super) fn rule_name(&self, rule: RuleId) -> Option<&'static str> {
        self.rules.get(rule.0 as usize).copied()
    }

    pub(crate) fn error(&self) -> Error {
        Error::new(self.stopped.0, self.rule_name(self.stopped.1))
    }

    pub(crate) fn stop(&mut self, cause: Cause, kind: ErrorKind) -> Stop {
        self.stopped = (kind, cause.rule);
        if let Some(tracer) = &mut self.tracer {
            tracer.failed(kind, cause.firing());
        }
        if kind == ErrorKind::Failed {
            Stop::Fail
        } else {
            Stop::Abort
        }
    }

    pub(super) fn fault(&mut self, cause: Cause, fault: Fault) -> Stop {
        self.stop(cause, fault.into())
    }

    /// The cause of goals outside any firing: in a rule's guard, or told from Rust.
    #[inline]
    #[must_use]
    pub fn cause(&self, rule: RuleId) -> Cause {
        Cause {
            rule,
            traced: self.tracer.is_some().then_some(FiringId::OUTSIDE),
        }
    }

    /// The goal `fail`.
    pub fn fail(&mut self, cause: Cause) -> Stop {
        self.stop(cause, ErrorKind::Failed)
    }

    /// Counts a firing. If this returns true, call [`Self::fire_slowly`].
    #[inline]
    pub fn is_slow_firing(&mut self) -> bool {
        self.meter.step()
    }

    /// How many firings need no limit check and no trace, for a loop that counts them itself.
    #[inline]
    #[must_use]
    pub fn spare_steps(&self) -> u64 {
        self.meter.spare()
    }

    /// Hands back what is left of [`Self::spare_steps`].
    #[inline]
    pub fn set_spare_steps(&mut self, steps: u64) {
        self.meter.set_spare(steps);
    }

    /// Checks the limits and traces a firing on the constraints with these serials.
    ///
    /// # Errors
    /// At a limit.
    #[cold]
    pub fn fire_slowly(
        &mut self,
        rule: RuleId,
        kept: &[Time],
        removed: &[Time],
    ) -> Result<Cause, Stop> {
        self.check_limits(Cause::untraced(rule))?;
        let name = self.rule_name(rule).unwrap_or_default();
        let firing = self
            .tracer
            .as_mut()
            .and_then(|tracer| tracer.fired(name, kept, removed, &self.logic));
        Ok(Cause {
            rule,
            traced: firing,
        })
    }

    /// Counts a step that is not a firing.
    ///
    /// # Errors
    /// At a limit.
    #[inline]
    pub fn step(&mut self, cause: Cause) -> Flow {
        if self.meter.step() {
            self.check_limits(cause)
        } else {
            Ok(())
        }
    }

    fn check_limits(&mut self, cause: Cause) -> Flow {
        if !self.meter.refill(self.tracer.is_some()) {
            return Err(self.stop(cause, ErrorKind::StepLimit));
        }
        self.logic
            .check_cancelled()
            .map_err(|fault| self.fault(cause, fault))
    }

    /// Notes that a propagation rule fires on `heads`, which are all stored.
    #[inline(never)]
    pub fn note_firing(&mut self, rule: RuleId, heads: &[Address]) {
        self.history
            .insert(rule, heads, &self.logic.trail, &mut self.log);
    }

    /// A new variable.
    #[inline(never)]
    pub fn fresh(&mut self) -> Term {
        self.logic.fresh()
    }

    /// Unwraps the conversion of a Rust value to a term.
    ///
    /// # Errors
    /// If there is no term.
    #[inline]
    pub fn converted(&mut self, cause: Cause, term: Option<Term>) -> Result<Term, Stop> {
        term.ok_or_else(|| self.stop(cause, ErrorKind::Conversion))
    }

    /// The guard `possible(formula)`.
    ///
    /// # Errors
    /// If the finite-domain solver gives up.
    pub fn is_possible(&mut self, cause: Cause, formula: &Formula) -> Result<bool, Stop> {
        self.logic
            .is_possible(formula)
            .map_err(|fault| self.fault(cause, fault))
    }

    /// The guard `entailed(formula)`.
    ///
    /// # Errors
    /// If the finite-domain solver gives up.
    pub fn is_entailed(&mut self, cause: Cause, formula: &Formula) -> Result<bool, Stop> {
        self.logic
            .is_entailed(formula)
            .map_err(|fault| self.fault(cause, fault))
    }
}
