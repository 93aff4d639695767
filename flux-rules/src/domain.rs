//! The two things that an agent's author describes: what actions do, and how they are performed.

use std::fmt::Debug;

use crate::{Error, Kernel, Rules, State};

/// A model of the world: when an action is possible, what it changes, and what its percept tells.
///
/// `R` is the [`Kernel`], or a program that includes it.
pub trait Domain<R: Rules = Kernel> {
    /// What the agent can do.
    type Action: Debug;
    /// What it senses when it has done so.
    type Percept: Debug;

    /// Whether `action` is known to be possible.
    ///
    /// # Errors
    /// Those of the queries.
    fn poss(&self, state: &State<R>, action: &Self::Action) -> Result<bool, Error>;

    /// Applies the effects of `action`.
    ///
    /// # Errors
    /// Those of the updates.
    fn state_update(&self, state: &mut State<R>, action: &Self::Action) -> Result<(), Error>;

    /// Asserts what `percept` tells of the state after `action`. By default that is nothing.
    ///
    /// The paper does this within `state_update`. Apart, the effects can be projected without a
    /// percept, and are kept if the percept is impossible.
    ///
    /// # Errors
    /// Those of the assertions.
    fn sense(
        &self,
        state: &mut State<R>,
        action: &Self::Action,
        percept: &Self::Percept,
    ) -> Result<(), Error> {
        let _ = (state, action, percept);
        Ok(())
    }
}

/// So that agents can share a model, or choose one at run time.
macro_rules! domain_behind {
    ($($pointer:ty),*) => {$(
        impl<R: Rules, D: Domain<R> + ?Sized> Domain<R> for $pointer {
            type Action = D::Action;
            type Percept = D::Percept;

            fn poss(&self, state: &State<R>, action: &D::Action) -> Result<bool, Error> {
                (**self).poss(state, action)
            }

            fn state_update(&self, state: &mut State<R>, action: &D::Action) -> Result<(), Error> {
                (**self).state_update(state, action)
            }

            fn sense(
                &self,
                state: &mut State<R>,
                action: &D::Action,
                percept: &D::Percept,
            ) -> Result<(), Error> {
                (**self).sense(state, action, percept)
            }
        }
    )*};
}

domain_behind!(&D, Box<D>);

/// The real world, or a simulation of it.
pub trait Environment {
    /// What the agent can do.
    type Action;
    /// What it senses when it has done so.
    type Percept;
    /// Why an action was not carried out. [`Infallible`](std::convert::Infallible) if it always is.
    type Error;

    /// Carries out `action`.
    ///
    /// # Errors
    /// If it was not carried out. The agent then takes the world to be unchanged.
    fn perform(&mut self, action: &Self::Action) -> Result<Self::Percept, Self::Error>;
}

/// So that an agent can borrow its world, or be given one at run time.
macro_rules! environment_behind {
    ($($pointer:ty),*) => {$(
        impl<E: Environment + ?Sized> Environment for $pointer {
            type Action = E::Action;
            type Percept = E::Percept;
            type Error = E::Error;

            fn perform(&mut self, action: &E::Action) -> Result<E::Percept, E::Error> {
                (**self).perform(action)
            }
        }
    )*};
}

environment_behind!(&mut E, Box<E>);

/// Why an action did not go through. The state stays usable in every case.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExecuteError<E = std::convert::Infallible> {
    /// The action is not known to be possible. The world was not touched.
    #[error("{action} is not known to be possible")]
    #[non_exhaustive]
    NotPossible {
        /// The action, printed.
        action: String,
    },
    /// The environment did not carry out the action. The state is as it was.
    #[error("{action} could not be performed: {error}")]
    #[non_exhaustive]
    Environment {
        /// The action, printed.
        action: String,
        /// What the environment said.
        error: E,
    },
    /// The action was carried out, but its percept does not fit the model. The state has the
    /// action's effects, and nothing of the percept.
    #[error("the percept {percept} after {action} does not fit the model: {error}")]
    #[non_exhaustive]
    Percept {
        /// The action, printed.
        action: String,
        /// The percept, printed.
        percept: String,
        /// The assertion and the rule that failed.
        error: Error,
    },
    /// A query or an update failed. The world was not touched.
    #[error(transparent)]
    State(#[from] Error),
}
