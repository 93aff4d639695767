//! The plan itself.

use crate::{Execute, Rules};

/// A plan with actions `A` that branches on percepts `P`.
///
/// It is a list of steps. Each names the later steps that may follow it, so branches can join
/// again, and a plan has no loop. It prints as that list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan<A, P> {
    pub(super) steps: Vec<Step<A, P>>,
}

/// One action of a plan, and how to go on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Step<A, P> {
    /// What to do.
    pub action: A,
    /// What comes after it.
    pub next: Next<P>,
}

/// How a plan goes on after an action.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Next<P> {
    /// In the same way, whatever the percept.
    Always(Target),
    /// By the percept. One that is not listed was not expected.
    ByPercept(Vec<(P, Target)>),
}

/// A place in a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// The step at this position in [`Plan::steps`].
    Step(usize),
    /// The end.
    Goal,
}

impl<A, P> Plan<A, P> {
    /// The steps, the first one first. There are none if there is nothing to do.
    #[must_use]
    pub fn steps(&self) -> &[Step<A, P>] {
        &self.steps
    }

    /// Where it starts.
    #[must_use]
    pub fn start(&self) -> Target {
        if self.steps.is_empty() {
            Target::Goal
        } else {
            Target::Step(0)
        }
    }

    /// The number of actions on its longest branch.
    #[must_use]
    pub fn depth(&self) -> usize {
        let mut depths = vec![0; self.steps.len()];
        for (position, step) in self.steps.iter().enumerate().rev() {
            let below = step.next.steps().map(|next| depths[next]).max();
            depths[position] = 1 + below.unwrap_or(0);
        }
        depths.first().copied().unwrap_or(0)
    }
}

impl<P> Next<P> {
    /// Where to go on after `percept`, or `None` if it was not expected.
    #[must_use]
    pub fn after(&self, percept: &P) -> Option<Target>
    where
        P: PartialEq,
    {
        let mut fitting = self
            .branches()
            .filter(|(wanted, _)| wanted.is_none_or(|p| p == percept));
        fitting.next().map(|(_, target)| target)
    }

    /// Each way on, with the percept that it needs, if any.
    #[must_use]
    pub fn branches(&self) -> impl DoubleEndedIterator<Item = (Option<&P>, Target)> {
        let (always, listed) = match self {
            Self::Always(target) => (Some((None, *target)), &[][..]),
            Self::ByPercept(branches) => (None, &branches[..]),
        };
        always.into_iter().chain(
            listed
                .iter()
                .map(|(percept, target)| (Some(percept), *target)),
        )
    }

    /// The positions of the steps that can follow.
    #[doc(hidden)]
    #[must_use]
    pub fn steps(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.branches().filter_map(|(_, target)| match target {
            Target::Step(position) => Some(position),
            Target::Goal => None,
        })
    }

    /// The same with each target replaced.
    #[doc(hidden)]
    #[must_use]
    pub fn map(self, replace: impl Fn(Target) -> Target) -> Self {
        match self {
            Self::Always(target) => Self::Always(replace(target)),
            Self::ByPercept(branches) => Self::ByPercept(
                branches
                    .into_iter()
                    .map(|(p, target)| (p, replace(target)))
                    .collect(),
            ),
        }
    }
}

/// How [`Plan::follow`] ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
#[non_exhaustive]
pub enum Followed<P> {
    /// At the end of the plan.
    Goal,
    /// At a percept for which the plan has no branch, or one that came with an exogenous action or a
    /// repair. The agent has taken it in, and can plan again.
    Surprised(P),
}

impl<A: Clone, P: PartialEq> Plan<A, P> {
    /// Has `agent` execute the plan.
    ///
    /// # Errors
    /// If an action does not go through.
    pub fn follow<R: Rules, E>(&self, mut agent: E) -> Result<Followed<P>, E::Error>
    where
        E: Execute<R, Action = A, Percept = P>,
    {
        let (mut at, surprises) = (self.start(), agent.surprises());
        while let Target::Step(position) = at {
            let step = &self.steps[position];
            let percept = agent.execute(step.action.clone())?;
            match step.next.after(&percept) {
                Some(next) if agent.surprises() == surprises => at = next,
                _ => return Ok(Followed::Surprised(percept)),
            }
        }
        Ok(Followed::Goal)
    }
}
