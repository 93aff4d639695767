//! Playing a problem against an environment.

use std::collections::VecDeque;
use std::fmt;

use flux_rules::Environment;

use crate::knowledge::Knowledge;
use crate::search::{Advice, Navigator};
use crate::task::{Operator, OperatorId};
use crate::{Action, Budget, Error, PlayError, Problem};

/// An agent that plans as it acts. [`Problem::game`] starts one.
pub struct Game<'p> {
    problem: &'p Problem,
    knowledge: Knowledge,
    navigator: Navigator<'p>,
    /// The state knows that each of these will be possible.
    route: VecDeque<OperatorId>,
}

/// What one call of [`Game::turn`] came to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Turn {
    /// The agent did this, and got this percept.
    Acted(Action, Vec<bool>),
    /// The game is over.
    Ended(Outcome),
}

/// How a game ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome {
    /// The goal is known to hold.
    Goal,
    /// The agent finds no safe way on, for this reason.
    Stuck(String),
}

enum Decision {
    Take(OperatorId),
    End(Outcome),
}

impl<'p> Game<'p> {
    pub(crate) fn new(problem: &'p Problem, budget: &Budget) -> Result<Self, Error> {
        let knowledge = problem.knowledge(budget);
        Ok(Self {
            problem,
            navigator: Navigator::new(problem, &knowledge, budget)?,
            knowledge,
            route: VecDeque::new(),
        })
    }

    /// Takes turns until the game is over.
    ///
    /// # Errors
    /// Those of [`turn`](Self::turn).
    pub fn play<E>(&mut self, mut environment: E) -> Result<Outcome, PlayError<E::Error>>
    where
        E: Environment<Action = Action, Percept = Vec<bool>>,
    {
        loop {
            if let Turn::Ended(outcome) = self.turn(&mut environment)? {
                return Ok(outcome);
            }
        }
    }

    /// Performs one action whose precondition is known, unless the game is over. The percept has
    /// a value for each of the atoms in [`Action::observed`].
    ///
    /// # Errors
    /// If the environment fails or gives an impossible percept, or a limit is reached. After an
    /// impossible percept the agent knows the action's effects, and nothing of the percept.
    pub fn turn<E>(&mut self, environment: &mut E) -> Result<Turn, PlayError<E::Error>>
    where
        E: Environment<Action = Action, Percept = Vec<bool>>,
    {
        let operator = match self.decide()? {
            Decision::Take(id) => self.problem.task.operator(id),
            Decision::End(outcome) => return Ok(Turn::Ended(outcome)),
        };
        let action = &operator.action;
        let percept = environment
            .perform(action)
            .map_err(|error| PlayError::Environment {
                action: action.to_string(),
                error,
            })?;
        self.route.pop_front();
        self.knowledge.apply(operator)?;
        let sensed = self.sense(operator, &percept);
        let accepted = if sensed.is_ok() { &percept[..] } else { &[] };
        if self.navigator.advance(operator, accepted) {
            self.route.clear();
        }
        sensed?;
        Ok(Turn::Acted(action.clone(), percept))
    }

    /// Each atom that can be unknown in this problem, with its value if that is known now.
    ///
    /// # Errors
    /// If the time runs out.
    pub fn truths(&self) -> Result<Vec<(&'p str, Option<bool>)>, Error> {
        let problem = self.problem;
        let atoms = problem.factors.uncertain();
        atoms
            .map(|atom| Ok((&*problem.task.atoms[atom.0], self.knowledge.truth(atom)?)))
            .collect()
    }

    fn decide(&mut self) -> Result<Decision, Error> {
        if self.knowledge.knows(&self.problem.task.goal)? {
            return Ok(Decision::End(Outcome::Goal));
        }
        if self.route.is_empty() {
            match self.navigator.advise(&self.knowledge)? {
                Advice::Take(operators) => self.route = operators.into(),
                Advice::Stuck(reason) => return Ok(Decision::End(Outcome::Stuck(reason))),
            }
        }
        Ok(Decision::Take(self.route[0]))
    }

    fn sense(&mut self, operator: &Operator, percept: &[bool]) -> Result<(), Error> {
        let wanted = operator.observed.len();
        let cause = if percept.len() != wanted {
            format!(
                "has the wrong length: it needs one value for each observed atom, which is {wanted}"
            )
        } else if percept.is_empty() || self.knowledge.assume(&operator.observation(percept))? {
            return Ok(());
        } else {
            let said = operator.action.describe(percept);
            format!(
                "is impossible: {said} holds in no world that fits the problem and the earlier replies"
            )
        };
        Err(Error::Percept {
            action: operator.action.to_string(),
            percept: percept.to_vec(),
            cause,
        })
    }
}

impl fmt::Debug for Game<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Game")
            .field("problem", self.problem)
            .finish_non_exhaustive()
    }
}
