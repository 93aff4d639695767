//! An agent with a history.

use std::fmt;

use super::history::History;
use super::search::Outcome;
use super::{Accidents, Certainty, Mishap};
use crate::{Agent, Environment, Error, Execute, ExecuteError, Kernel, Project, Rules, State};

/// An [`Agent`] that explains a contradiction by [`Accidents`], from [`Agent::recovering`].
///
/// Its [`state`](Self::state) is what it believes: that its [`mishaps`](Self::mishaps) happened, and
/// no others. [`certainty`](Self::certainty) tells that from what it knows. A repair replaces the
/// state, so get a variable that an update made from the state again after each action.
pub struct Recovering<D: Accidents<R>, E, R: Rules = Kernel> {
    agent: Agent<D, E, R>,
    history: History<D, R>,
}

impl<D: Accidents<R>, E, R: Rules<Context: Clone>> Agent<D, E, R> {
    /// The same agent, with a history of 32 actions in which it tries up to 10,000 sets of accidents.
    #[must_use]
    pub fn recovering(self) -> Recovering<D, E, R> {
        Recovering {
            agent: self,
            history: History::new(),
        }
    }
}

impl<D: Accidents<R>, E, R: Rules<Context: Clone>> Recovering<D, E, R> {
    /// Keeps this many actions before the current one, exogenous ones too. It takes for granted how
    /// earlier ones went.
    #[must_use]
    pub fn history(mut self, actions: usize) -> Self {
        self.history.most_entries = actions;
        self
    }

    /// Tries at most this many sets of accidents in one search, which bounds its time and memory.
    #[must_use]
    pub fn tries(mut self, most: usize) -> Self {
        self.history.most_tries = most;
        self
    }

    /// What the agent believes now.
    #[must_use]
    pub fn state(&self) -> &State<R> {
        self.agent.state()
    }

    /// The same, to change. That cannot be run again, so it ends the history, and what is believed is
    /// taken for granted. An exogenous action tells the agent something without that loss.
    pub fn state_mut(&mut self) -> &mut State<R> {
        self.history.clear();
        self.agent.state_mut()
    }

    /// Its model of the world.
    #[must_use]
    pub fn domain(&self) -> &D {
        self.agent.domain()
    }

    /// The world itself.
    #[must_use]
    pub fn environment(&self) -> &E {
        self.agent.environment()
    }

    /// The world itself, to change behind the agent's back.
    pub fn environment_mut(&mut self) -> &mut E {
        self.agent.environment_mut()
    }

    /// The plain agent, with what this one believes.
    #[must_use]
    pub fn into_agent(self) -> Agent<D, E, R> {
        self.agent
    }

    /// The accidents in its history that it now believes in, oldest first. A later percept may
    /// replace them.
    #[must_use]
    pub fn mishaps(&self) -> Vec<Mishap<D::Action, D::Accident>>
    where
        D::Action: Clone,
    {
        let entries = self.history.entries.iter();
        let mishaps = entries.filter_map(|entry| {
            Some(Mishap {
                accident: entry.believed.clone()?,
                number: entry.event.number,
                action: entry.event.action.clone(),
            })
        });
        mishaps.collect()
    }

    /// Whether the latest contradiction is unexplained only since the [`tries`](Self::tries) ran out.
    #[must_use]
    pub fn gave_up(&self) -> bool {
        self.history.gave_up
    }

    /// How sure it is that `query` says yes. It asks in each state that some accidents in the history
    /// lead to and the percepts allow. If the [`tries`](Self::tries) run out, a belief counts as
    /// [`Assumed`](Certainty::Assumed).
    ///
    /// # Errors
    /// Those of `query` and of the domain.
    pub fn certainty(
        &self,
        query: impl Fn(&State<R>) -> Result<bool, Error>,
    ) -> Result<Certainty, Error> {
        if !query(self.state())? {
            return Ok(Certainty::Unknown);
        }
        let mut courses = self.history.courses(self.domain());
        loop {
            return Ok(match courses.next()? {
                Outcome::Fits(course) if query(&course.state)? => continue,
                Outcome::Fits(_) | Outcome::GaveUp => Certainty::Assumed,
                Outcome::NoMore if self.history.has_assumptions => Certainty::Confirmed,
                Outcome::NoMore => Certainty::Known,
            });
        }
    }
}

impl<D, E, R> Recovering<D, E, R>
where
    D: Accidents<R, Action: Clone, Percept: Clone>,
    E: Environment<Action = D::Action, Percept = D::Percept>,
    R: Rules<Context: Clone>,
{
    /// As [`Agent::catch_up`]. A report that contradicts the state is explained as a percept is.
    ///
    /// # Errors
    /// [`ExecuteError::Exogenous`] for the first that nothing explains.
    pub fn catch_up(&mut self) -> Result<Vec<D::Action>, ExecuteError<E::Error>> {
        self.agent.catch_up_with(&mut self.history, false)
    }
}

impl<D, E, R> Execute<R> for Recovering<D, E, R>
where
    D: Accidents<R, Action: Clone, Percept: Clone>,
    E: Environment<Action = D::Action, Percept = D::Percept>,
    R: Rules<Context: Clone>,
{
    type Action = D::Action;
    type Percept = D::Percept;
    type Error = ExecuteError<E::Error>;

    fn state(&self) -> &State<R> {
        self.agent.state()
    }

    fn execute(&mut self, action: D::Action) -> Result<D::Percept, Self::Error> {
        self.agent.execute_with(&mut self.history, &action)
    }

    fn surprises(&self) -> u64 {
        self.agent.surprises()
    }
}

impl<D, E, R> Project<R> for Recovering<D, E, R>
where
    D: Accidents<R, Action: Clone, Percept: Clone>,
    E: Environment<Action = D::Action, Percept = D::Percept>,
    R: Rules<Context: Clone>,
{
    fn project<T>(
        &mut self,
        actions: impl IntoIterator<Item = D::Action>,
        query: impl FnOnce(&State<R>) -> Result<T, Error>,
    ) -> Result<T, Self::Error> {
        Project::project(&mut self.agent, actions, query)
    }
}

impl<D, E: Clone, R> Clone for Recovering<D, E, R>
where
    D: Accidents<R, Action: Clone, Percept: Clone> + Clone,
    R: Rules<Context: Clone>,
{
    fn clone(&self) -> Self {
        Self {
            agent: self.agent.clone(),
            history: self.history.clone(),
        }
    }
}

impl<D: Accidents<R> + fmt::Debug, E: fmt::Debug, R: Rules> fmt::Debug for Recovering<D, E, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recovering")
            .field("agent", &self.agent)
            .finish_non_exhaustive()
    }
}
