//! What a strategy sees of an agent.

use crate::{Error, Kernel, Rules, State};

/// All that a strategy needs: it asks the state, and executes actions.
///
/// [`Agent`](crate::Agent) implements it. A strategy written against this trait cannot peek at the
/// environment, and runs unchanged under a wrapper that logs or animates.
pub trait Execute<R: Rules = Kernel> {
    /// What the agent can do.
    type Action;
    /// What it senses when it has done so.
    type Percept;
    /// Why an action did not go through, or a query failed.
    type Error: From<Error>;

    /// What the agent knows now.
    fn state(&self) -> &State<R>;

    /// Checks that `action` is known to be possible, performs it, and updates the state with its
    /// effects and its percept.
    ///
    /// # Errors
    /// If one of those steps fails.
    fn execute(&mut self, action: Self::Action) -> Result<Self::Percept, Self::Error>;

    /// How often the state has changed in a way that no plan foresees: by an exogenous action, or by
    /// a repair after an accident. A wrapper should pass this on.
    fn surprises(&self) -> u64 {
        0
    }
}

impl<R: Rules, A: Execute<R> + ?Sized> Execute<R> for &mut A {
    type Action = A::Action;
    type Percept = A::Percept;
    type Error = A::Error;

    fn state(&self) -> &State<R> {
        (**self).state()
    }

    fn execute(&mut self, action: A::Action) -> Result<A::Percept, A::Error> {
        (**self).execute(action)
    }

    fn surprises(&self) -> u64 {
        (**self).surprises()
    }
}

/// What a strategy needs in order to look ahead. [`Agent`](crate::Agent) implements it.
pub trait Project<R: Rules = Kernel>: Execute<R> {
    /// Asks what would be known after `actions`, without their percepts and without doing them.
    ///
    /// # Errors
    /// If one of them would not be known to be possible, or `query` fails.
    fn project<T>(
        &mut self,
        actions: impl IntoIterator<Item = Self::Action>,
        query: impl FnOnce(&State<R>) -> Result<T, Error>,
    ) -> Result<T, Self::Error>;
}

impl<R: Rules, A: Project<R> + ?Sized> Project<R> for &mut A {
    fn project<T>(
        &mut self,
        actions: impl IntoIterator<Item = A::Action>,
        query: impl FnOnce(&State<R>) -> Result<T, Error>,
    ) -> Result<T, A::Error> {
        (**self).project(actions, query)
    }
}
