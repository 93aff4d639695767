//! Counts steps so that limits, cancellation and tracing share one test per firing.

/// Steps between looks at the cancel token.
const BATCH: u64 = 1024;

#[derive(Clone, Default)]
pub(super) struct Meter {
    /// Steps until the slow path, counting the one that takes it.
    countdown: u64,
    /// Steps allowed beyond those.
    allowance: u64,
}

impl Meter {
    /// Starts a derivation.
    #[inline]
    pub(super) fn start(&mut self, limit: Option<u64>, one_by_one: bool) {
        let limit = limit.unwrap_or(u64::MAX);
        let prepaid = if one_by_one { 0 } else { limit.min(BATCH) };
        *self = Self {
            countdown: prepaid + 1,
            allowance: limit - prepaid,
        };
    }

    /// How many steps can be taken before the slow path.
    #[inline]
    pub(super) fn spare(&self) -> u64 {
        self.countdown - 1
    }

    #[inline]
    pub(super) fn set_spare(&mut self, steps: u64) {
        self.countdown = steps + 1;
    }

    /// Takes a step. If this returns true, call [`Self::refill`].
    #[inline]
    pub(super) fn step(&mut self) -> bool {
        self.countdown -= 1;
        self.countdown == 0
    }

    /// Pays for the current step and some more. False if the limit is reached.
    pub(super) fn refill(&mut self, one_by_one: bool) -> bool {
        let granted = self.allowance.min(if one_by_one { 1 } else { BATCH });
        self.allowance -= granted;
        self.countdown = granted.max(1);
        granted > 0
    }
}
