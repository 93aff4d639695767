//! Actions that can fail: the qualification problem.
//!
//! A domain declares its [`Accidents`], and a [`Recovering`] agent assumes that none happens. When a
//! percept contradicts that, it finds a smallest set of accidents that explains its recent history,
//! repairs its state, and goes on.
//!
//! ```
//! use flux_rules::accident::Accidents;
//! use flux_rules::{Agent, Domain, Environment, Error, Execute, State, fluents};
//!
//! fluents! { lit(); }
//!
//! #[derive(Clone, Debug, PartialEq)]
//! enum Act { Strike, Look }
//!
//! struct Matches;
//!
//! impl Domain for Matches {
//!     type Action = Act;
//!     type Percept = Option<bool>;
//!
//!     fn poss(&self, _: &State, _: &Act) -> Result<bool, Error> { Ok(true) }
//!
//!     fn state_update(&self, state: &mut State, action: &Act) -> Result<(), Error> {
//!         state.update((*action == Act::Strike).then(lit), [])
//!     }
//!
//!     fn sense(&self, state: &mut State, _: &Act, seen: &Option<bool>) -> Result<(), Error> {
//!         seen.map_or(Ok(()), |is_lit| state.observe([lit()], is_lit))
//!     }
//! }
//!
//! impl Accidents for Matches {
//!     type Accident = &'static str;
//!
//!     fn accidents(&self, _: &State, action: &Act) -> Result<Vec<&'static str>, Error> {
//!         Ok(if *action == Act::Strike { vec!["damp"] } else { vec![] })
//!     }
//!
//!     fn accident_update(&self, _: &mut State, _: &Act, _: &&str) -> Result<(), Error> { Ok(()) }
//! }
//!
//! struct Dark;
//!
//! impl Environment for Dark {
//!     type Action = Act;
//!     type Percept = Option<bool>;
//!     type Error = std::convert::Infallible;
//!
//!     fn perform(&mut self, action: &Act) -> Result<Option<bool>, Self::Error> {
//!         Ok((*action == Act::Look).then_some(false))
//!     }
//! }
//!
//! let mut agent = Agent::new(Matches, Dark, State::new()).recovering();
//! agent.execute(Act::Strike)?;
//! agent.execute(Act::Look)?;
//! assert_eq!(agent.mishaps()[0].to_string(), "action 1: Strike, accident \"damp\"");
//! # Ok::<(), flux_rules::ExecuteError>(())
//! ```

mod history;
mod recovering;
mod search;

use std::fmt::{self, Debug};

pub use recovering::Recovering;

use crate::{Domain, Error, Kernel, Rules, State};

/// The ways in which the actions of a [`Domain`] can fail.
///
/// A [`Recovering`] agent runs its history again through these methods and the domain's, so they
/// must depend on their arguments alone. An [`Error::Contradiction`] from one of them says that things
/// cannot have gone that way.
#[expect(clippy::missing_errors_doc, reason = "said once, above")]
pub trait Accidents<R: Rules = Kernel>: Domain<R> {
    /// One way to fail.
    type Accident: Clone + Debug;

    /// What can go wrong if `action` is done in `state`, the likeliest first. At most one of them does.
    fn accidents(
        &self,
        state: &State<R>,
        action: &Self::Action,
    ) -> Result<Vec<Self::Accident>, Error>;

    /// Applies the effects that `action` has with that accident, in place of
    /// [`state_update`](Domain::state_update).
    fn accident_update(
        &self,
        state: &mut State<R>,
        action: &Self::Action,
        accident: &Self::Accident,
    ) -> Result<(), Error>;

    /// Asserts what `percept` tells after that accident. By default that is what
    /// [`sense`](Domain::sense) does. For a faulty sensor it is less.
    fn accident_sense(
        &self,
        state: &mut State<R>,
        action: &Self::Action,
        accident: &Self::Accident,
        percept: &Self::Percept,
    ) -> Result<(), Error> {
        let _ = accident;
        self.sense(state, action, percept)
    }

    /// Applies the effects of an action that the agent did, though after an earlier accident
    /// [`poss`](Domain::poss) denies it. By default there are none.
    fn impossible_update(&self, state: &mut State<R>, action: &Self::Action) -> Result<(), Error> {
        let _ = (state, action);
        Ok(())
    }
}

macro_rules! accidents_behind {
    ($($pointer:ty),*) => {$(
        impl<R: Rules, D: Accidents<R> + ?Sized> Accidents<R> for $pointer {
            type Accident = D::Accident;

            fn accidents(&self, state: &State<R>, action: &D::Action) -> Result<Vec<D::Accident>, Error> {
                (**self).accidents(state, action)
            }

            fn accident_update(
                &self,
                state: &mut State<R>,
                action: &D::Action,
                accident: &D::Accident,
            ) -> Result<(), Error> {
                (**self).accident_update(state, action, accident)
            }

            fn accident_sense(
                &self,
                state: &mut State<R>,
                action: &D::Action,
                accident: &D::Accident,
                percept: &D::Percept,
            ) -> Result<(), Error> {
                (**self).accident_sense(state, action, accident, percept)
            }

            fn impossible_update(&self, state: &mut State<R>, action: &D::Action) -> Result<(), Error> {
                (**self).impossible_update(state, action)
            }
        }
    )*};
}

accidents_behind!(&D, Box<D>);

/// An accident `X` that an agent believes to have befallen an action `A`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Mishap<A, X> {
    /// Which of the agent's actions it was, from 1. An exogenous action has the number of the
    /// agent's last one before it.
    pub number: u64,
    /// The action.
    pub action: A,
    /// How it failed.
    pub accident: X,
}

impl<A: Debug, X: Debug> fmt::Display for Mishap<A, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (number, action, accident) = (self.number, &self.action, &self.accident);
        write!(f, "action {number}: {action:?}, accident {accident:?}")
    }
}

/// What a belief rests on, from [`Recovering::certainty`]. Later ones are surer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Certainty {
    /// The agent does not believe it.
    Unknown,
    /// It believes it, but other accidents in its history may make it false.
    Assumed,
    /// It is true whatever went wrong in the history, provided that the actions which have left the
    /// history went as believed.
    Confirmed,
    /// It is true whatever went wrong since the start.
    Known,
}
