//! The conditional effects of one action.

use chr_runtime::{Term, term};

use super::Proposition;
use crate::{Effects, Error};

/// The conditional effects of one action, for [`ExactState::apply`](super::ExactState::apply).
///
/// Every condition reads the state before the action. A fluent that one effect makes true and
/// another false is true afterwards.
///
/// ```
/// use flux_rules::exact::*;
///
/// fluents! { on(lamp); }
///
/// let swap = Change::new()
///     .when(on(1) & !on(2), Effects::new().minus(on(1)).plus(on(2)))
///     .when(on(2) & !on(1), Effects::new().minus(on(2)).plus(on(1)));
///
/// let mut state = State::<Exact>::default();
/// state.assert(on(1).implies(on(2)))?;
/// state.apply(&swap)?;
/// assert!(state.entails(on(2).implies(on(1)))?);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Change {
    /// A list with the latest case first, or the first fault if some fluent is not valid.
    cases: Result<Term, Error>,
}

impl Change {
    /// No effects.
    pub fn new() -> Self {
        Self {
            cases: Ok(Term::nil()),
        }
    }

    /// Also has `effects` if `condition` is true. Give `true` for those that always happen.
    pub fn when(self, condition: impl Into<Proposition>, effects: Effects) -> Self {
        let cases = self.cases.and_then(|cases| {
            let (condition, (positive, negative)) =
                (condition.into().into_term()?, effects.into_lists()?);
            Ok(term!([when(condition, positive, negative) | cases]))
        });
        Self { cases }
    }

    pub(crate) fn to_term(&self) -> Result<Term, Error> {
        self.cases.clone()
    }
}

/// Effects that always happen.
impl From<Effects> for Change {
    fn from(effects: Effects) -> Self {
        Self::new().when(true, effects)
    }
}

impl From<&Self> for Change {
    fn from(change: &Self) -> Self {
        change.clone()
    }
}

impl Default for Change {
    fn default() -> Self {
        Self::new()
    }
}
