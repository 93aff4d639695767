//! Ways to stop a derivation that runs too long or grows too large.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Bounds on a derivation, set with [`Solver::set_limits`](crate::Solver::set_limits).
///
/// There are none by default. Reaching one ends the call with an [`Error`](crate::Error), and
/// the store is as it was before.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Limits {
    pub(crate) steps: Option<u64>,
    pub(crate) store_size: Option<usize>,
    pub(crate) memory: Option<usize>,
    time: Option<Duration>,
    cancel: Option<CancelToken>,
}

impl Limits {
    /// No limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Allows each `tell`, and each search for a next solution, this many steps. A step is a
    /// rule firing, an item taken by `for`, `choose` or `label` in a body, or a `not` inside
    /// 4,096 others.
    pub fn steps(mut self, most: u64) -> Self {
        self.steps = Some(most);
        self
    }

    /// Allows this many constraints in the store.
    pub fn store_size(mut self, most: usize) -> Self {
        self.store_size = Some(most);
        self
    }

    /// Allows the solver about this many bytes: for rows, indexes, terms, history, trail, pending
    /// work and trace, and for arguments that are a `String` or a `Vec`. The heap behind your own
    /// types is not counted.
    ///
    /// It is noticed after an allocation, and tables grow by doubling, so leave the process
    /// three times as much.
    pub fn memory(mut self, bytes: usize) -> Self {
        self.memory = Some(bytes);
        self
    }

    /// Allows each `tell`, and each search for a next solution, this much time on the clock.
    pub fn time(mut self, most: Duration) -> Self {
        self.time = Some(most);
        self
    }

    /// Stops once `token` is cancelled.
    pub fn cancel_on(mut self, token: &CancelToken) -> Self {
        self.cancel = Some(token.clone());
        self
    }
}

/// Why a derivation is stopped from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Interrupted {
    Cancelled,
    OutOfTime,
}

/// What can stop the running derivation at any moment.
#[derive(Clone, Default)]
pub(crate) struct Interrupt {
    cancel: Option<CancelToken>,
    time: Option<Duration>,
    deadline: Option<Instant>,
}

impl Interrupt {
    pub(crate) fn new(limits: &Limits) -> Self {
        Self {
            cancel: limits.cancel.clone(),
            time: limits.time,
            deadline: None,
        }
    }

    pub(crate) fn is_possible(&self) -> bool {
        self.cancel.is_some() || self.time.is_some()
    }

    /// Begins a derivation.
    #[inline]
    pub(crate) fn start(&mut self) {
        self.deadline = self.time.and_then(|time| Instant::now().checked_add(time));
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<(), Interrupted> {
        if self.cancel.as_ref().is_some_and(CancelToken::is_cancelled) {
            Err(Interrupted::Cancelled)
        } else if self.deadline.is_some_and(|end| Instant::now() >= end) {
            Err(Interrupted::OutOfTime)
        } else {
            Ok(())
        }
    }
}

/// Stops a solver from another thread; see [`Limits::cancel_on`]. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes running and later derivations end in an error, until [`reset`](Self::reset).
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets derivations run again.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether the token is cancelled.
    #[must_use]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
