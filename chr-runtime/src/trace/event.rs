//! The entries of a trace.

use std::fmt;

use super::{Argument, ConstraintId, FiringId, MarkId};
use crate::ErrorKind;
use crate::argument::{Nested, write_constraint};
use crate::fd::Formula;
use crate::term::Term;
use crate::term::brief::Cut;
use crate::term::print::{Numbering, WriteTerm};

/// One thing that a solver did. Terms are as they were bound at that moment.
///
/// `by` is the firing whose body did it. It is `None` for a goal told from Rust, and for the
/// goals of a `not` in a rule's guard.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the variants describe their fields")]
pub enum Event {
    /// `constraint` was in the store when tracing began, or at a checkpoint then in force.
    #[non_exhaustive]
    Present { constraint: Constraint },
    /// `constraint` was added, and became active.
    #[non_exhaustive]
    Added {
        constraint: Constraint,
        by: Option<FiringId>,
    },
    /// A binding made `constraint` active again.
    #[non_exhaustive]
    Woken { constraint: Constraint },
    /// `constraint` was retracted, or was derived and lost its support.
    #[non_exhaustive]
    Removed { constraint: Constraint },
    /// A rule fired.
    #[non_exhaustive]
    Fired { firing: Firing },
    /// The goal `left = right` was tried.
    #[non_exhaustive]
    Unified {
        left: Term,
        right: Term,
        by: Option<FiringId>,
    },
    /// The finite-domain goal `formula` was tried.
    #[non_exhaustive]
    Posted {
        formula: Formula,
        by: Option<FiringId>,
    },
    /// The latest of those two bound `variable` to `value`.
    #[non_exhaustive]
    Bound {
        variable: Term,
        value: Term,
        by: Option<FiringId>,
    },
    /// A goal failed, or the solver gave up, as `kind` says.
    #[non_exhaustive]
    Failed {
        kind: ErrorKind,
        by: Option<FiringId>,
    },
    /// The solver set `mark`, a point that it may roll back to.
    #[non_exhaustive]
    Marked { mark: MarkId, kind: MarkKind },
    /// All since the mark `to` was undone. It is `None` if the mark is older than the trace.
    #[non_exhaustive]
    RolledBack { to: Option<MarkId> },
    /// `text` came from [`Solver::annotate`](crate::Solver::annotate).
    #[non_exhaustive]
    Note { text: String },
}

impl Event {
    pub(super) fn as_firing(&self) -> Option<&Firing> {
        match self {
            Self::Fired { firing } => Some(firing),
            _ => None,
        }
    }

    /// The constraint, if this is its first appearance.
    pub(super) fn as_new_constraint(&self) -> Option<&Constraint> {
        match self {
            Self::Added { constraint, .. } | Self::Present { constraint } => Some(constraint),
            _ => None,
        }
    }

    pub(super) fn by(&self) -> Option<FiringId> {
        match self {
            Self::Added { by, .. }
            | Self::Unified { by, .. }
            | Self::Posted { by, .. }
            | Self::Bound { by, .. }
            | Self::Failed { by, .. } => *by,
            _ => None,
        }
    }
}

/// Why a mark was set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MarkKind {
    /// A goal is told from Rust.
    Tell,
    /// A choice with more than one branch begins.
    Choice,
    /// The goals of a `not` are tried. A rollback always follows.
    Guard,
    /// A checkpoint or a hypothetical query begins.
    Checkpoint,
}

/// A constraint as it was at one moment.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub(super) id: ConstraintId,
    pub(super) name: &'static str,
    pub(super) args: Vec<Argument>,
}

impl Constraint {
    /// Its identity, which stays the same when its variables are bound.
    #[must_use]
    pub fn id(&self) -> ConstraintId {
        self.id
    }

    /// Its declared name.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its arguments.
    #[must_use]
    pub fn args(&self) -> &[Argument] {
        &self.args
    }

    pub(super) fn write(
        &self,
        out: &mut dyn fmt::Write,
        nested: Nested,
        term: &mut WriteTerm,
    ) -> fmt::Result {
        write_constraint(out, self.name, &self.args, nested, term)
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut numbering = Numbering::cutting(Cut::Repetitive);
        self.write(f, Nested::ByDebug, &mut |out, term| {
            numbering.write(out, term)
        })
    }
}

/// One application of a rule. What its body did follows in events whose `by` is its id.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Firing {
    pub(super) id: FiringId,
    pub(super) rule: &'static str,
    /// That of the rule in its program.
    pub(super) position: usize,
    pub(super) kept: Vec<Constraint>,
    pub(super) removed: Vec<Constraint>,
}

impl Firing {
    /// Its identity.
    #[must_use]
    pub fn id(&self) -> FiringId {
        self.id
    }

    /// The rule's name. The third rule of program `P`, if it has none, is called `P#3`.
    #[must_use]
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    /// The constraints that matched the kept heads, in the order of the heads.
    #[must_use]
    pub fn kept(&self) -> &[Constraint] {
        &self.kept
    }

    /// The constraints that matched the removed heads, in the order of the heads.
    #[must_use]
    pub fn removed(&self) -> &[Constraint] {
        &self.removed
    }
}
