//! Choosing the next leg of a game.

use rustc_hash::FxHashSet;

use super::leg::{Halt, Leg, Search};
use super::obstacle::{self, Obstacle};
use super::sample::Sample;
use crate::condition::{Condition, Literal};
use crate::knowledge::Knowledge;
use crate::task::{Operator, OperatorId};
use crate::{Budget, Error, Problem};

/// The worlds that each factor has in the sample, unless it has no more.
const LANES: u32 = 12;
/// The same before the agent says that it is stuck.
const LANES_TO_GIVE_UP: u32 = 256;
/// The effort for the first look ahead, and the least for any.
const FIRST_LOOKAHEAD: usize = 2_000_000;
const LEAST_LOOKAHEAD: usize = 100_000;
/// The states of a search that has another to fall back on.
const QUICK_STATES: usize = 500;

pub enum Advice {
    /// At least one.
    Take(Vec<OperatorId>),
    /// With the reason.
    Stuck(String),
}

pub struct Navigator<'p> {
    problem: &'p Problem,
    budget: Budget,
    sample: Sample<'p>,
    lookahead: usize,
    /// For each conjunct of the goal, that no effect undoes it. Such a one cannot be served too early.
    is_lasting: Vec<bool>,
}

impl<'p> Navigator<'p> {
    pub fn new(
        problem: &'p Problem,
        knowledge: &Knowledge,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let task = &problem.task;
        let undone: FxHashSet<_> = task
            .effects()
            .flat_map(|effect| &effect.literals)
            .map(|&literal| !literal)
            .collect();
        let is_lasting = |part: &Condition| {
            part.literals()
                .iter()
                .all(|literal| !undone.contains(literal))
        };
        Ok(Self {
            is_lasting: task.goal.conjuncts().iter().map(is_lasting).collect(),
            problem,
            budget: budget.clone(),
            sample: Sample::new(&problem.factors, knowledge)?,
            lookahead: FIRST_LOOKAHEAD,
        })
    }

    /// Follows an action and its percept. Says whether it is time for new advice.
    pub fn advance(&mut self, operator: &Operator, percept: &[bool]) -> bool {
        self.sample.advance(operator, percept)
    }

    /// Operators that `knowledge` knows to be possible one after the other. It must not know the goal.
    pub fn advise(&mut self, knowledge: &Knowledge) -> Result<Advice, Error> {
        let task = &self.problem.task;
        self.sample.refill(knowledge, LANES)?;
        let mut is_wide = false;
        loop {
            let Some(leg) = self.leg()? else {
                let thin = self.sample.belief.clone();
                if !std::mem::replace(&mut is_wide, true) {
                    self.widen(knowledge)?;
                }
                if self.sample.belief == thin {
                    return Ok(Advice::Stuck(self.reason()?));
                }
                continue;
            };
            let operators: Vec<_> = leg.operators.iter().map(|&id| task.operator(id)).collect();
            let anything = Condition::constant(true);
            let end = if leg.reaches_goal {
                &task.goal
            } else {
                &anything
            };
            match knowledge.refute(&operators, end, self.sample.next_seed())? {
                // With this world in the sample, the search cannot make the same mistake again.
                Some(world) => drop(self.sample.add(&[world])),
                None => return Ok(Advice::Take(leg.operators)),
            }
        }
    }

    /// A leg that cannot be taken back may lose a game that could be won. So it gives way to the
    /// start of a whole plan, if one is found quickly.
    fn leg(&mut self) -> Result<Option<Leg>, Error> {
        let mut search = Search::new(self.problem, &self.sample.layout, &self.budget);
        let leg = match self.leg_to_nearest(&mut search)? {
            None => search.leg(&self.sample.belief)?,
            nearest => nearest,
        };
        let leg = match leg {
            Some(leg) if !leg.reaches_goal && !search.is_reversible(&leg) => leg,
            other => return Ok(other),
        };
        search.effort = self.lookahead;
        match search.whole(&self.sample.belief) {
            Ok(Some((_, first))) => Ok(Some(first)),
            Ok(None) => Ok(Some(leg)),
            Err(Halt::Spent | Halt::Error(Error::MemoryLimit)) => {
                self.lookahead = LEAST_LOOKAHEAD.max(self.lookahead / 2);
                Ok(Some(leg))
            }
            Err(Halt::Error(error)) => Err(error),
        }
    }

    /// While observations are still to come, a route to all conjuncts of the goal is guesswork. So
    /// this heads for the nearest that lasts, and keeps those that hold. Such legs cannot go on for ever:
    /// each ends with an observation or with more conjuncts that hold.
    fn leg_to_nearest(&self, to_goal: &mut Search) -> Result<Option<Leg>, Error> {
        let Sample { layout, belief, .. } = &self.sample;
        let parts = self.problem.task.goal.conjuncts();
        let (mut aim, open): (Vec<_>, Vec<_>) =
            (0..parts.len()).partition(|&part| layout.knows(belief, &parts[part]));
        let lasting = || open.iter().copied().filter(|&part| self.is_lasting[part]);
        if open.len() < 2 || lasting().next().is_none() {
            return Ok(None);
        }
        let Some(estimate) = to_goal
            .heuristic
            .estimate(layout, belief)
            .filter(|estimate| !estimate.is_hopeful)
        else {
            return Ok(None);
        };
        aim.extend(lasting().min_by_key(|&part| to_goal.heuristic.distance(part)));
        // With nothing left to observe, a route to all is better, unless it is hard to find.
        if estimate.unsure.is_empty()
            && let Some(leg) = self.quick_leg(Search::new(self.problem, layout, &self.budget))?
        {
            return Ok(Some(leg));
        }
        let leg = self.quick_leg(Search::towards(self.problem, layout, &self.budget, &aim))?;
        let leg = leg.filter(|leg| {
            leg.beliefs
                .last()
                .is_some_and(|end| to_goal.heuristic.estimate(layout, end).is_some())
        });
        Ok(leg.map(|leg| Leg {
            reaches_goal: false,
            ..leg
        }))
    }

    fn quick_leg(&self, mut search: Search) -> Result<Option<Leg>, Error> {
        search.effort = QUICK_STATES * search.heuristic.size();
        match search.leg(&self.sample.belief) {
            Ok(leg) => Ok(leg),
            Err(Halt::Spent | Halt::Error(Error::MemoryLimit)) => Ok(None),
            Err(Halt::Error(error)) => Err(error),
        }
    }

    /// Draws many more worlds, and one with all the luck that the relaxed plan needs, however rare.
    fn widen(&mut self, knowledge: &Knowledge) -> Result<(), Error> {
        self.sample.widen(knowledge, LANES_TO_GIVE_UP)?;
        let luck = Condition::all(self.unsure().into_iter().map(Condition::from));
        let lucky = knowledge.world(self.sample.next_seed(), &luck)?;
        self.sample.add(lucky.as_slice());
        Ok(())
    }

    fn unsure(&self) -> Vec<Literal> {
        let Sample { layout, belief, .. } = &self.sample;
        let mut search = Search::new(self.problem, layout, &self.budget);
        let estimate = search.heuristic.estimate(layout, belief);
        estimate.map_or_else(Vec::new, |estimate| estimate.unsure)
    }

    fn reason(&self) -> Result<String, Error> {
        let (task, Sample { layout, belief, .. }) = (&self.problem.task, &self.sample);
        let name = |part: &Condition| {
            part.as_constant()
                .map_or_else(|| task.print(part), |_| "the goal".to_owned())
        };
        let cause = match obstacle::find(task, layout, belief, &self.budget)? {
            Some(Obstacle::NeverHolds(part)) => format!("no safe actions make {} hold", name(part)),
            Some(Obstacle::NeverKnown(part)) => format!(
                "nothing can tell whether {} holds, or make it hold",
                name(part)
            ),
            None => "no safe actions lead to the goal, or to an observation that would tell more"
                .to_owned(),
        };
        let unsure = self.unsure().into_iter().take(3);
        let unsure: Vec<_> = unsure.map(|literal| task.print(&literal.into())).collect();
        Ok(match unsure.join(" ") {
            none if none.is_empty() => cause,
            some => format!("{cause}; the nearest way relies on {some}, which may be false"),
        })
    }
}
