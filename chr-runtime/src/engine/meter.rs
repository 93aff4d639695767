//! Watches a derivation's limits. A firing and a candidate each cost it one test.

use super::{Flow, RuleId, Stop};
use crate::error::ErrorKind;
use crate::limits::{Interrupt, Limits};
use crate::logic::Fault;
use crate::trace::{Profile, Work};

/// Steps between looks at the cancel token and the clock, if there are none to look at.
const BATCH: u64 = 1 << 30;
/// Steps and candidates between such looks. User code may be slow, and the clock is not free.
const POLL_INTERVAL: u32 = 8;

/// Counts steps, and knows why the derivation stopped. A search can use it while it borrows the
/// rest of the solver.
#[derive(Clone)]
pub struct Meter {
    /// Steps until the slow path, counting the one that takes it.
    countdown: u64,
    /// Steps allowed beyond those.
    allowance: u64,
    step_limit: Option<u64>,
    pub(super) memory_limit: Option<usize>,
    /// Whether there is a token or a clock to look at, or a profile to keep.
    is_polling: bool,
    pub(crate) profile: Option<Profile>,
    polls: u32,
    pub(super) interrupt: Interrupt,
    /// Why the latest [`Stop`] happened.
    pub(super) stopped: (ErrorKind, RuleId),
    /// Whether the trace has yet to hear of that.
    pub(super) is_unreported: bool,
}

impl Meter {
    pub(super) fn new(limits: &Limits) -> Self {
        let interrupt = Interrupt::new(limits);
        Self {
            countdown: 1,
            allowance: 0,
            step_limit: limits.steps,
            memory_limit: limits.memory,
            is_polling: interrupt.is_possible(),
            profile: None,
            polls: 0,
            interrupt,
            stopped: (ErrorKind::Failed, RuleId::NONE),
            is_unreported: false,
        }
    }

    /// Returns the one that was being kept.
    pub(crate) fn set_profile(&mut self, profile: Option<Profile>) -> Option<Profile> {
        self.is_polling = profile.is_some() || self.interrupt.is_possible();
        std::mem::replace(&mut self.profile, profile)
    }

    pub(super) fn count(&mut self, rule: RuleId, column: fn(&mut Work) -> &mut u64) {
        let profile = self.profile.as_mut();
        if let Some(work) = profile.and_then(|profile| profile.0.get_mut(rule.0 as usize)) {
            *column(work) += 1;
        }
    }

    /// Whether [`Self::guard`] and [`Self::candidate`] are to be called.
    #[inline]
    #[must_use]
    pub fn is_polling(&self) -> bool {
        self.is_polling
    }

    /// `rule` begins to test its guard.
    #[cold]
    #[inline(never)]
    pub fn guard(&mut self, rule: RuleId) {
        self.count(rule, |work| &mut work.guards);
    }

    /// A search of `rule` looks at a stored constraint. True if the derivation must be given up.
    #[cold]
    #[inline(never)]
    pub fn candidate(&mut self, rule: RuleId) -> bool {
        self.count(rule, |work| &mut work.candidates);
        self.poll_slowly(rule).is_err()
    }

    /// Gives a derivation its steps.
    #[inline]
    pub(super) fn start(&mut self, one_by_one: bool) {
        let limit = self.step_limit.unwrap_or(u64::MAX);
        let prepaid = if one_by_one || self.is_polling {
            0
        } else {
            limit.min(BATCH)
        };
        (self.countdown, self.allowance) = (prepaid + 1, limit - prepaid);
    }

    /// Takes a step. If this returns true, take the slow path.
    #[inline]
    pub fn step(&mut self) -> bool {
        self.countdown -= 1;
        self.countdown == 0
    }

    /// Takes `count` steps, unless one of them would take the slow path.
    #[inline]
    pub(super) fn take_prepaid(&mut self, count: u64) -> bool {
        let is_prepaid = count < self.countdown;
        self.countdown -= if is_prepaid { count } else { 0 };
        is_prepaid
    }

    /// Pays for the current step, and perhaps some more.
    pub(super) fn refill(&mut self, rule: RuleId, one_by_one: bool) -> Flow {
        let is_single = one_by_one || self.is_polling;
        let granted = self.allowance.min(if is_single { 1 } else { BATCH });
        self.allowance -= granted;
        self.countdown = granted.max(1);
        if granted == 0 {
            return Err(self.abort(rule, ErrorKind::StepLimit));
        }
        self.poll(rule)
    }

    /// A search of `rule` looks at an item.
    ///
    /// # Errors
    /// If the derivation is cancelled or out of time.
    #[inline]
    pub fn poll(&mut self, rule: RuleId) -> Flow {
        if self.is_polling {
            self.poll_slowly(rule)
        } else {
            Ok(())
        }
    }

    #[cold]
    #[inline(never)]
    fn poll_slowly(&mut self, rule: RuleId) -> Flow {
        self.polls += 1;
        if self.polls < POLL_INTERVAL {
            return Ok(());
        }
        self.polls = 0;
        let result = self.interrupt.check();
        result.map_err(|reason| self.abort(rule, Fault::Interrupted(reason).into()))
    }

    /// Gives up the derivation.
    #[cold]
    pub fn abort(&mut self, rule: RuleId, kind: ErrorKind) -> Stop {
        (self.stopped, self.is_unreported) = ((kind, rule), true);
        Stop::Abort
    }

    /// The items of an iterator, which may be endless, from one that borrows nothing.
    ///
    /// # Errors
    /// At a limit.
    #[inline]
    pub fn collect<I: Iterator<Item: Clone + 'static>>(
        &mut self,
        rule: RuleId,
        items: I,
    ) -> Result<std::vec::IntoIter<I::Item>, Stop> {
        let mut all = Vec::new();
        for item in items {
            if all.len() == all.capacity() {
                self.check_collected(rule, all.len(), size_of::<I::Item>())?;
            }
            self.poll(rule)?;
            all.push(item);
        }
        Ok(all.into_iter())
    }

    /// Each item will be a step, so more than the limit allows need not be collected.
    pub(super) fn check_collected(&mut self, rule: RuleId, count: usize, size: usize) -> Flow {
        const UNCOUNTED: u64 = 1 << 20;
        if self
            .memory_limit
            .is_some_and(|most| 2 * count * size > most)
        {
            Err(self.abort(rule, ErrorKind::MemoryLimit))
        } else if self
            .step_limit
            .is_some_and(|most| count as u64 > most.max(UNCOUNTED))
        {
            Err(self.abort(rule, ErrorKind::StepLimit))
        } else {
            Ok(())
        }
    }
}
