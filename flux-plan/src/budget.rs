//! A time limit, and a count of the work done.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use flux_rules::Limits;
use flux_rules::chr_runtime::CancelToken;

use crate::Error;

/// How long loading, playing, planning and checking may take together. Clones share one clock.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    time: Duration,
    expired: CancelToken,
    states: Arc<AtomicU64>,
    /// The timer's thread ends when the last of these is dropped.
    _timer: Option<Sender<()>>,
}

impl Budget {
    /// No time limit.
    #[must_use]
    pub fn unlimited() -> Self {
        Self::default()
    }

    /// Runs out when `time` has passed from now.
    #[must_use]
    pub fn time(time: Duration) -> Self {
        let expired = CancelToken::new();
        let (timer, dropped) = mpsc::channel();
        let token = expired.clone();
        thread::spawn(move || {
            if dropped.recv_timeout(time) == Err(RecvTimeoutError::Timeout) {
                token.cancel();
            }
        });
        Self {
            time,
            expired,
            states: Arc::default(),
            _timer: Some(timer),
        }
    }

    /// How many states have been searched or checked under this budget and its clones, for the
    /// command's progress line.
    #[doc(hidden)]
    #[must_use]
    pub fn states(&self) -> u64 {
        self.states.load(Ordering::Relaxed)
    }

    pub(crate) fn count_state(&self) -> Result<(), Error> {
        self.states.fetch_add(1, Ordering::Relaxed);
        self.check()
    }

    /// Lets an environment that waits keep to the budget too.
    ///
    /// # Errors
    /// If the time has run out.
    pub fn check(&self) -> Result<(), Error> {
        if self.expired.is_cancelled() {
            return Err(Error::TimeLimit(self.time));
        }
        Ok(())
    }

    /// Stops a state's reasoning when the time is up.
    pub(crate) fn limits(&self) -> Limits {
        Limits::new().cancel_on(&self.expired)
    }

    /// Why a state with those limits stopped.
    pub(crate) fn explain(&self, error: flux_rules::Error) -> Error {
        self.check().err().unwrap_or(Error::State(error))
    }
}
