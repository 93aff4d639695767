//! Steps as calls on a state.

use flux_rules::exact::{Change, Effects, Error, Exact, ExactState, Fluent, Proposition, State};
use flux_rules::{Extends, Rules, fluents};

use crate::{Effect, Formula, Step};

fluents! { on(n); }

/// A step with its arguments built.
pub enum Call {
    /// See [`Step::Assert`].
    Assert(Proposition),
    /// See [`Step::Exactly`].
    Exactly(usize, Vec<Fluent>),
    /// See [`Step::Act`].
    Apply(Change),
    /// See [`Step::Cancel`].
    Cancel(Fluent),
    /// See [`Step::Ask`].
    Truth(Proposition),
}

impl Call {
    /// Makes the call, and gives the answer of its step.
    ///
    /// # Errors
    /// If the solver gives up.
    pub fn on<R: Rules + Extends<Exact>>(
        &self,
        state: &mut State<R>,
    ) -> Result<Option<bool>, Error> {
        let is_possible = |outcome| match outcome {
            Ok(()) => Ok(Some(true)),
            Err(Error::Contradiction { .. }) => Ok(Some(false)),
            Err(error) => Err(error),
        };
        match self {
            Self::Assert(p) => is_possible(state.assert(p)),
            Self::Exactly(n, fluents) => is_possible(state.exactly(*n, fluents)),
            Self::Apply(change) => state.apply(change).map(|()| None),
            Self::Cancel(f) => state.cancel(f.clone()).map(|()| None),
            Self::Truth(p) => state.truth(p),
        }
    }
}

impl From<&Step> for Call {
    fn from(step: &Step) -> Self {
        match step {
            Step::Assert(p) => Self::Assert(proposition(p)),
            Step::Exactly(n, fluents) => {
                Self::Exactly(*n, fluents.iter().copied().map(on).collect())
            }
            Step::Act(effects) => Self::Apply(effects.iter().fold(Change::new(), with_effect)),
            Step::Cancel(f) => Self::Cancel(on(*f)),
            Step::Ask(p) => Self::Truth(proposition(p)),
        }
    }
}

fn with_effect(change: Change, effect: &Effect) -> Change {
    let with = |all: Effects, &(f, value): &(u32, bool)| {
        if value {
            all.plus(on(f))
        } else {
            all.minus(on(f))
        }
    };
    change.when(
        proposition(&effect.condition),
        effect.values.iter().fold(Effects::new(), with),
    )
}

fn proposition(formula: &Formula) -> Proposition {
    match formula {
        Formula::Holds(f) => on(*f).into(),
        Formula::Not(p) => !proposition(p),
        Formula::All(parts) => Proposition::all(parts.iter().map(proposition)),
        Formula::Any(parts) => Proposition::any(parts.iter().map(proposition)),
    }
}
