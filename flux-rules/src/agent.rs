//! Acting: a domain, an environment, and the state that follows them.

use std::fmt;

use crate::{Domain, Environment, Error, Execute, ExecuteError, Kernel, Project, Rules, State};

/// An agent with the model `D`, acting in the environment `E`.
pub struct Agent<D, E, R: Rules = Kernel> {
    domain: D,
    environment: E,
    state: State<R>,
    actions: u64,
}

impl<D: Domain<R>, E, R: Rules> Agent<D, E, R> {
    /// An agent that starts with the knowledge in `state`.
    #[must_use]
    pub fn new(domain: D, environment: E, state: State<R>) -> Self {
        Self {
            domain,
            environment,
            state,
            actions: 0,
        }
    }

    /// What the agent knows now.
    #[must_use]
    pub fn state(&self) -> &State<R> {
        &self.state
    }

    /// The same, to tell the agent something that it did not sense.
    pub fn state_mut(&mut self) -> &mut State<R> {
        &mut self.state
    }

    /// Its model of the world.
    #[must_use]
    pub fn domain(&self) -> &D {
        &self.domain
    }

    /// The world itself.
    #[must_use]
    pub fn environment(&self) -> &E {
        &self.environment
    }

    /// The world itself, to change behind the agent's back.
    pub fn environment_mut(&mut self) -> &mut E {
        &mut self.environment
    }

    /// The domain, the environment and the state.
    #[must_use]
    pub fn into_parts(self) -> (D, E, State<R>) {
        (self.domain, self.environment, self.state)
    }

    /// Asks what would be known after `actions`, without their percepts and without doing them.
    ///
    /// # Errors
    /// If one of them would not be known to be possible, or `query` fails.
    pub fn project<T>(
        &mut self,
        actions: impl IntoIterator<Item = D::Action>,
        query: impl FnOnce(&State<R>) -> Result<T, Error>,
    ) -> Result<T, ExecuteError> {
        self.look_ahead(actions, query)
    }

    fn look_ahead<T, Failure>(
        &mut self,
        actions: impl IntoIterator<Item = D::Action>,
        query: impl FnOnce(&State<R>) -> Result<T, Error>,
    ) -> Result<T, ExecuteError<Failure>> {
        self.state.hypothetically(|state| {
            for action in actions {
                apply(&self.domain, state, &action)?;
            }
            Ok(query(state)?)
        })
    }
}

fn apply<D: Domain<R>, R: Rules, E>(
    domain: &D,
    state: &mut State<R>,
    action: &D::Action,
) -> Result<(), ExecuteError<E>> {
    if !domain.poss(state, action)? {
        return Err(ExecuteError::NotPossible {
            action: format!("{action:?}"),
        });
    }
    Ok(domain.state_update(state, action)?)
}

impl<D: Domain<R>, E: Environment<Action = D::Action, Percept = D::Percept>, R: Rules> Execute<R>
    for Agent<D, E, R>
{
    type Action = D::Action;
    type Percept = D::Percept;
    type Error = ExecuteError<E::Error>;

    fn state(&self) -> &State<R> {
        &self.state
    }

    fn execute(&mut self, action: D::Action) -> Result<D::Percept, Self::Error> {
        let number = self.actions + 1;
        self.state
            .annotate(format_args!("action {number}: {action:?}"));
        // The update comes first, since it can be undone and the action cannot.
        let percept = self.state.transaction(|state| {
            apply(&self.domain, state, &action)?;
            self.environment
                .perform(&action)
                .map_err(|error| ExecuteError::Environment {
                    action: format!("{action:?}"),
                    error,
                })
        })?;
        self.actions = number;
        self.state.annotate(format_args!(
            "action {number}: {action:?}, percept {percept:?}"
        ));
        match self
            .state
            .transaction(|state| self.domain.sense(state, &action, &percept))
        {
            Ok(()) => Ok(percept),
            Err(error) => Err(ExecuteError::Percept {
                action: format!("{action:?}"),
                percept: format!("{percept:?}"),
                error,
            }),
        }
    }
}

impl<D: Domain<R>, E: Environment<Action = D::Action, Percept = D::Percept>, R: Rules> Project<R>
    for Agent<D, E, R>
{
    fn project<T>(
        &mut self,
        actions: impl IntoIterator<Item = D::Action>,
        query: impl FnOnce(&State<R>) -> Result<T, Error>,
    ) -> Result<T, Self::Error> {
        self.look_ahead(actions, query)
    }
}

impl<D: Clone, E: Clone, R: Rules<Context: Clone>> Clone for Agent<D, E, R> {
    fn clone(&self) -> Self {
        Self {
            domain: self.domain.clone(),
            environment: self.environment.clone(),
            state: self.state.clone(),
            actions: self.actions,
        }
    }
}

impl<D: fmt::Debug, E: fmt::Debug, R: Rules> fmt::Debug for Agent<D, E, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Agent")
            .field("domain", &self.domain)
            .field("environment", &self.environment)
            .field("state", &self.state)
            .finish_non_exhaustive()
    }
}
