//! The agent's model of its actions.

use std::fmt::Debug;

use crate::{Error, Kernel, Rules, State};

/// A model of the world: when an action is possible, what it changes, and what its percept tells.
///
/// `R` is the [`Kernel`], or a program that includes it. The values that a variable can have are
/// another thing, an [`fd::Domain`](crate::fd::Domain).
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
