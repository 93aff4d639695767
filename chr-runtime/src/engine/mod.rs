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

use std::num::NonZeroU32;

pub use self::core::Core;
pub use active::{Active, Occurrence, Resume, Step, try_in_turn};
pub(crate) use any_machine::{AnyMachine, Parts};
pub use continuation::Passed;
pub use control::Control;
pub use machine::{Machine, TableOf};
pub use program::Program;
pub(crate) use savepoint::Savepoint;

use crate::hash::short;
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

/// The rule whose body is running and, if there is a trace or a limit on memory, its firing. As
/// one word, it takes one register in every call.
#[derive(Clone, Copy, Debug)]
pub struct Cause(u64);

impl Cause {
    /// A binding, which makes a stored constraint active.
    const WAKING: Self = Self::untraced(RuleId::WAKING);

    /// A rule, while no trace is being recorded or nothing will be added.
    #[inline]
    #[must_use]
    pub const fn untraced(rule: RuleId) -> Self {
        Self(rule.0 as u64)
    }

    #[inline]
    fn new(rule: RuleId, observed: Option<FiringId>) -> Self {
        Self(
            u64::from(rule.0) | u64::from(observed.map_or(0, |firing| firing.0.get())) << u32::BITS,
        )
    }

    #[inline]
    fn rule(self) -> RuleId {
        RuleId(short(self.0))
    }

    #[inline]
    fn is_observed(self) -> bool {
        self.0 >> u32::BITS != 0
    }

    fn firing(self) -> Option<FiringId> {
        let observed = NonZeroU32::new(short(self.0 >> u32::BITS)).map(FiringId);
        observed.filter(|firing| *firing != FiringId::OUTSIDE)
    }
}
