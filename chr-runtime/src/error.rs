//! Why a goal was not added.

use std::fmt;

use crate::limits::Interrupted;
use crate::logic::Fault;

/// Why a goal was not added. The store is as it was before the call.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Error {
    kind: ErrorKind,
    rule: Option<&'static str>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The goal has no solution.
    #[error("the goal failed")]
    Failed,
    /// The limit on steps was reached.
    #[error("the limit on steps was reached")]
    StepLimit,
    /// The limit on the size of the store was reached.
    #[error("the limit on the size of the store was reached")]
    StoreLimit,
    /// The [`CancelToken`](crate::CancelToken) was cancelled.
    #[error("the derivation was cancelled")]
    Cancelled,
    /// Guards with `not { .. }` were nested over 100,000 deep.
    #[error("`not` guards are nested too deep")]
    NestingLimit,
    /// Finite-domain arithmetic left the range of `i64`, or a `sum` that of its type.
    #[error("an integer overflowed")]
    Overflow,
    /// The finite-domain solver gave up: propagation kept narrowing huge domains, or a formula
    /// is nested over 200 deep or needs over a million disequalities.
    #[error("the finite-domain problem is too large; use smaller domains or a simpler formula")]
    Diverged,
    /// A variable to be labelled has infinitely many values.
    #[error("a variable to be labelled has no finite domain")]
    Unbounded,
    /// A Rust value in a body could not be converted to a term.
    #[error("a value does not fit in a term")]
    Conversion,
    /// A variable is from another solver, or was made after a point that has been rolled back to.
    #[error("a variable is from another solver, or from before a rollback")]
    ForeignTerm,
    /// A checkpoint is from another solver, or an earlier one has been used.
    #[error("the checkpoint is from another solver, or an earlier one has been used")]
    StaleCheckpoint,
    /// The limit on time was reached.
    #[error("the limit on time was reached")]
    TimeLimit,
    /// The limit on memory was reached.
    #[error("the limit on memory was reached")]
    MemoryLimit,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, rule: Option<&'static str>) -> Self {
        Self { kind, rule }
    }

    /// The cause.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The rule that was running, if any. After a search it is that of the last failure.
    /// The third rule of program `P`, if it has no name, is called `P#3`.
    #[must_use]
    pub fn rule(&self) -> Option<&'static str> {
        self.rule
    }

    /// Whether the goal has no solution, as opposed to the solver having given up.
    #[must_use]
    pub fn is_failure(&self) -> bool {
        self.kind == ErrorKind::Failed
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.rule {
            Some(rule) => write!(f, "in rule `{rule}`: {}", self.kind),
            None => self.kind.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<Fault> for ErrorKind {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Fail => Self::Failed,
            Fault::Overflow => Self::Overflow,
            Fault::ForeignTerm => Self::ForeignTerm,
            Fault::Diverged => Self::Diverged,
            Fault::Interrupted(Interrupted::Cancelled) => Self::Cancelled,
            Fault::Interrupted(Interrupted::OutOfTime) => Self::TimeLimit,
        }
    }
}
