//! Seeded histories of an agent, on more fluents than can be enumerated.
//!
//! Each runs on [`Exact`](flux_rules::exact::Exact) and on the SAT solver batsat. The tests compare
//! the answers, and the benchmarks the times.

mod calls;
mod generate;
mod sat;

use std::ops;

pub use calls::Call;
pub use generate::{History, Kind};
pub use sat::Sat;

/// A formula of numbered fluents.
#[derive(Clone, Debug)]
pub enum Formula {
    /// This fluent holds.
    Holds(u32),
    /// The formula is false.
    Not(Box<Formula>),
    /// Each is true.
    All(Vec<Formula>),
    /// One is true.
    Any(Vec<Formula>),
}

impl ops::Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Not(inner) => *inner,
            _ => Self::Not(self.into()),
        }
    }
}

/// If `condition` is true before an action, these fluents have these values after it. Making a
/// fluent true wins over making it false.
#[derive(Clone, Debug)]
pub struct Effect {
    /// When it happens.
    pub condition: Formula,
    /// What happens.
    pub values: Vec<(u32, bool)>,
}

/// One event of a history.
#[derive(Clone, Debug)]
pub enum Step {
    /// The formula is true. It is answered by whether that is possible.
    Assert(Formula),
    /// Just so many of the fluents hold. It is answered by whether that is possible.
    Exactly(usize, Vec<u32>),
    /// An action.
    Act(Vec<Effect>),
    /// The fluent may have changed.
    Cancel(u32),
    /// It is answered by the truth value of the formula, if that is known.
    Ask(Formula),
}
