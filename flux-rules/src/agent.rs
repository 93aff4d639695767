//! Acting: a domain, an environment, and the state that follows them.

use std::fmt;

use crate::{Domain, Environment, Error, Execute, ExecuteError, Kernel, Project, Rules, State};

/// An agent with the model `D`, acting in the environment `E`.
pub struct Agent<D, E, R: Rules = Kernel> {
    domain: D,
    environment: E,
    state: State<R>,
    actions: u64,
    surprises: u64,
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
            surprises: 0,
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

/// Something that happened in the world.
#[derive(Clone, Debug)]
pub(crate) struct Event<A, P> {
    /// How many actions the agent had executed by its end.
    pub number: u64,
    pub action: A,
    /// `None` for an exogenous action.
    pub percept: Option<P>,
}

impl<A: fmt::Debug, P: fmt::Debug> fmt::Display for Event<A, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (number, action) = (self.number, &self.action);
        match &self.percept {
            Some(percept) => write!(f, "action {number}: {action:?}, percept {percept:?}"),
            None => write!(f, "exogenous action {action:?}"),
        }
    }
}

/// What an agent keeps of its past. A plain one keeps `()`.
pub(crate) trait Memory<D: Domain<R>, R: Rules> {
    /// The state is about to change.
    fn prepare(&mut self, _: &State<R>) {}

    /// The state has taken in `event`, with that outcome. `Ok(true)` if it was repaired.
    fn record(
        &mut self,
        _: &D,
        _: &mut State<R>,
        _: &Event<&D::Action, &D::Percept>,
        outcome: Result<(), Error>,
    ) -> Result<bool, Error> {
        outcome.map(|()| false)
    }
}

impl<D: Domain<R>, R: Rules> Memory<D, R> for () {}

impl<D: Domain<R>, E: Environment<Action = D::Action, Percept = D::Percept>, R: Rules>
    Agent<D, E, R>
{
    /// Takes in the [exogenous actions](Environment::exogenous_actions) that the environment reports
    /// now, and returns them. [`execute`](Execute::execute) does so too.
    ///
    /// # Errors
    /// [`ExecuteError::Exogenous`] for the first that does not fit the model.
    pub fn catch_up(&mut self) -> Result<Vec<D::Action>, ExecuteError<E::Error>> {
        self.catch_up_with(&mut (), false)
    }

    pub(crate) fn catch_up_with(
        &mut self,
        memory: &mut impl Memory<D, R>,
        was_performed: bool,
    ) -> Result<Vec<D::Action>, ExecuteError<E::Error>> {
        let reports = self.environment.exogenous_actions();
        let mut first_error = None;
        for action in &reports {
            self.surprises += 1;
            memory.prepare(&self.state);
            let update = |domain: &D, state: &mut _| domain.state_update(state, action);
            if let Err(error) = self.take_in(memory, action, None, update) {
                first_error.get_or_insert(ExecuteError::Exogenous {
                    action: format!("{action:?}"),
                    error,
                    was_performed,
                });
            }
        }
        first_error.map_or(Ok(reports), Err)
    }

    pub(crate) fn execute_with(
        &mut self,
        memory: &mut impl Memory<D, R>,
        action: &D::Action,
    ) -> Result<D::Percept, ExecuteError<E::Error>> {
        self.catch_up_with(memory, false)?;
        memory.prepare(&self.state);
        let number = self.actions + 1;
        self.state
            .annotate(format_args!("action {number}: {action:?}"));
        // The update comes first, since it can be undone and the action cannot.
        let percept = self.state.transaction(|state| {
            apply(&self.domain, state, action)?;
            self.environment
                .perform(action)
                .map_err(|error| ExecuteError::Environment {
                    action: format!("{action:?}"),
                    error,
                })
        })?;
        self.actions = number;
        let sense = |domain: &D, state: &mut _| domain.sense(state, action, &percept);
        self.take_in(memory, action, Some(&percept), sense)
            .map_err(|error| ExecuteError::Percept {
                action: format!("{action:?}"),
                percept: format!("{percept:?}"),
                error,
            })?;
        self.catch_up_with(memory, true)?;
        Ok(percept)
    }

    fn take_in(
        &mut self,
        memory: &mut impl Memory<D, R>,
        action: &D::Action,
        percept: Option<&D::Percept>,
        tell: impl FnOnce(&D, &mut State<R>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let event = Event {
            number: self.actions,
            action,
            percept,
        };
        self.state.annotate(&event);
        let outcome = self.state.transaction(|state| tell(&self.domain, state));
        let is_repaired = memory.record(&self.domain, &mut self.state, &event, outcome)?;
        self.surprises += u64::from(is_repaired);
        Ok(())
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
        self.execute_with(&mut (), &action)
    }

    fn surprises(&self) -> u64 {
        self.surprises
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
            surprises: self.surprises,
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
