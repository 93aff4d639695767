//! What generated code runs on.
//!
//! A body calls a constraint as a plain Rust function, which is fast. When the machine stack
//! gets deep, or a choice needs to remember what comes after it, the call returns
//! [`Stop::Suspend`], and each caller on the way out leaves the rest of its work with
//! [`Control`] as a closure. So depth and search cost heap, never stack.

mod active;
mod agenda;
mod any_machine;
mod continuation;
mod control;
mod core;
pub(crate) mod derived;
mod goals;
mod label;
mod machine;
mod memory;
mod meter;
pub(crate) mod program;
#[cfg(feature = "serde")]
mod restore;
mod savepoint;
pub(crate) mod shuffle;
mod slow_path;
mod wake;

pub use self::core::Core;
pub use active::{Active, Occurrence, Resume, Step, try_in_turn};
pub(crate) use any_machine::{AnyMachine, Parts};
pub use continuation::Passed;
pub use control::Control;
pub use machine::Machine;
pub use program::Program;
pub(crate) use savepoint::Savepoint;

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
    /// `None` unless there is a trace or a limit on memory, which lets the optimiser skip the hooks.
    observed: Option<FiringId>,
}

impl Cause {
    /// A binding, which makes a stored constraint active.
    const WAKING: Self = Self::untraced(RuleId::WAKING);

    /// A rule, while no trace is being recorded or nothing will be added.
    #[inline]
    #[must_use]
    pub const fn untraced(rule: RuleId) -> Self {
        Self {
            rule,
            observed: None,
        }
    }

    fn firing(self) -> Option<FiringId> {
        self.observed.filter(|firing| *firing != FiringId::OUTSIDE)
    }
}
