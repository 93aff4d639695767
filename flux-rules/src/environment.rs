//! Where actions are carried out.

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

    /// What others have done since this was last asked, oldest first. By default that is nothing.
    ///
    /// An agent asks before and after each of its actions, and applies the domain's
    /// [`state_update`](crate::Domain::state_update) to each. What is reported after an action is
    /// taken to have happened after its percept.
    fn exogenous_actions(&mut self) -> Vec<Self::Action> {
        Vec::new()
    }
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

            fn exogenous_actions(&mut self) -> Vec<E::Action> {
                (**self).exogenous_actions()
            }
        }
    )*};
}

environment_behind!(&mut E, Box<E>);
