//! What a user sets up in order to plan.

use std::hash::Hash;
use std::time::{Duration, Instant};

use super::search::Search;
use super::{Plan, Program};
use crate::{Domain, Error, Kernel, Rules, State};

/// What a [`Planner`] needs to know beyond the [`Domain`].
pub trait Planning<R: Rules = Kernel>: Domain<R> {
    /// Every percept that `action` may give. The planner leaves out those that
    /// [`sense`](Domain::sense) finds to contradict the state.
    fn percepts(&self, action: &Self::Action) -> Vec<Self::Percept>;

    /// What `action` costs. By default that is 1.
    fn cost(&self, action: &Self::Action) -> u32 {
        let _ = action;
        1
    }
}

macro_rules! planning_behind {
    ($($pointer:ty),*) => {$(
        impl<R: Rules, D: Planning<R> + ?Sized> Planning<R> for $pointer {
            fn percepts(&self, action: &D::Action) -> Vec<D::Percept> {
                (**self).percepts(action)
            }

            fn cost(&self, action: &D::Action) -> u32 {
                (**self).cost(action)
            }
        }
    )*};
}

planning_behind!(&D, Box<D>);

/// Finds plans in the domain `D`, within bounds.
///
/// A plan costs what its most expensive branch does. The planner tries cheaper ways first, and
/// takes states that print alike to be the same.
#[derive(Clone, Debug)]
#[must_use]
pub struct Planner<D> {
    pub(super) domain: D,
    pub(super) depth: usize,
    pub(super) states: usize,
    pub(super) time: Duration,
}

/// Why a search has no answer. To find that there is no plan is an answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    /// There may be a plan beyond this bound.
    #[error("the planner gave up at its bound on {}", match .0 {
        Bound::Depth => "depth",
        Bound::States => "states",
        Bound::Time => "time",
    })]
    GaveUp(Bound),
    /// A query or an update failed.
    #[error(transparent)]
    State(#[from] Error),
}

/// One of a [`Planner`]'s bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// See [`Planner::depth`].
    Depth,
    /// See [`Planner::states`].
    States,
    /// See [`Planner::time`].
    Time,
}

pub(super) type Found<D, R> =
    Result<Option<Plan<<D as Domain<R>>::Action, <D as Domain<R>>::Percept>>, PlanError>;

impl<D> Planner<D> {
    /// A planner that looks 100 actions ahead, at 100,000 states, for 10 seconds.
    pub fn new(domain: D) -> Self {
        Self {
            domain,
            depth: 100,
            states: 100_000,
            time: Duration::from_secs(10),
        }
    }

    /// Leaves out the plans that have a branch of more than this many actions.
    pub fn depth(mut self, actions: usize) -> Self {
        self.depth = actions;
        self
    }

    /// Gives up at this many states, which bounds the memory.
    pub fn states(mut self, most: usize) -> Self {
        self.states = most;
        self
    }

    /// Gives up after this long. It does not cut one query short: the state's own limits do that.
    pub fn time(mut self, most: Duration) -> Self {
        self.time = most;
        self
    }

    /// The cheapest plan that runs `program` to its end whatever is sensed, or `None` if there is
    /// no such plan.
    ///
    /// # Errors
    /// If it gives up, or the domain or the program fails with an error.
    pub fn plan<R>(&self, state: &State<R>, program: &Program<D::Action, R>) -> Found<D, R>
    where
        R: Rules<Context: Clone>,
        D: Planning<R, Action: Clone + Eq + Hash, Percept: Clone + Eq + Hash>,
    {
        let start = Instant::now();
        match Search::new(self, start, false).run(state, program)? {
            // It took a cheap, long way to a state that a short way had let it explore.
            Some(plan) if plan.depth() > self.depth => {
                Search::new(self, start, true).run(state, program)
            }
            found => Ok(found),
        }
    }

    /// The cheapest plan of any of `actions` after which `goal` says yes, or `None` if there is none.
    ///
    /// # Errors
    /// As [`plan`](Self::plan).
    pub fn reach<R>(
        &self,
        state: &State<R>,
        actions: impl IntoIterator<Item = D::Action>,
        goal: impl Fn(&State<R>) -> Result<bool, Error>,
    ) -> Found<D, R>
    where
        R: Rules<Context: Clone>,
        D: Planning<R, Action: Clone + Eq + Hash, Percept: Clone + Eq + Hash>,
    {
        let any = Program::choice(actions.into_iter().map(Program::act));
        self.plan(
            state,
            &Program::sequence([Program::repeat(any), Program::test(goal)]),
        )
    }
}
