//! What generated code runs on.
//!
//! A body calls a constraint as a plain Rust function, which is fast. When the machine stack
//! gets deep, or a choice needs to remember what comes after it, the call returns
//! [`Stop::Suspend`], and each caller on the way out leaves the rest of its work with
//! [`Control`] as a closure. So depth and search cost heap, never stack.

mod active;
mod agenda;
mod control;
mod core;
mod goals;
mod machine;
mod meter;
mod wake;

pub use self::core::Core;
pub use active::{Active, Occurrence, Resume, Step, try_in_turn};
pub use control::Control;
pub use machine::Machine;
pub(crate) use machine::Savepoint;

pub use crate::ids::RuleId;
use crate::trace::FiringId;

/// How a goal ended.
pub type Flow = Result<(), Stop>;

/// Why a goal has not run to its end. `Core` has the details.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// Go back to the latest choice.
    Fail,
    /// Unwind, leaving continuations.
    Suspend,
    /// Give up the whole derivation.
    Abort,
}

/// The firing whose body is running.
#[derive(Clone, Copy, Debug)]
pub struct Cause {
    rule: RuleId,
    /// `None` unless a trace is being recorded, which lets the optimiser skip the hooks.
    traced: Option<FiringId>,
}

impl Cause {
    /// A rule, while no trace is being recorded or nothing will be added.
    #[inline]
    #[must_use]
    pub const fn untraced(rule: RuleId) -> Self {
        Self { rule, traced: None }
    }

    #[inline]
    fn is_traced(self) -> bool {
        self.traced.is_some()
    }

    fn firing(self) -> Option<FiringId> {
        self.traced.filter(|firing| *firing != FiringId::OUTSIDE)
    }
}
