//! The search for a *leg*: actions that lead to the goal, or to an observation that tells something.
//!
//! Every plan starts with a leg, so where there is none there is no plan. And a leg that does not
//! end at the goal rules out a world, so legs cannot follow each other for ever.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::belief::{Belief, Layout};
use super::heuristic::{Estimate, Heuristic};
use super::obstacle;
use super::relaxation::ACTION;
use crate::condition::Condition;
use crate::limits::SEARCH_BYTES;
use crate::task::{OperatorId, Task};
use crate::{Budget, Error, Problem};

/// How much more the estimate counts than the actions so far.
const GREED: u64 = 4;
/// Puts off an observation that the relaxed plan has no use for.
const IDLE_LOOK: u64 = 3 * ACTION;
/// How many outcomes of an observation are estimated.
const OUTCOMES: usize = 4;

pub struct Leg {
    pub operators: Vec<OperatorId>,
    /// The belief at the start, and after the effects of each operator.
    pub beliefs: Vec<Belief>,
    pub reaches_goal: bool,
}

/// Why a search stopped without an answer.
pub enum Halt {
    /// It has used the effort that it was allowed.
    Spent,
    Error(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

pub struct Search<'s> {
    pub task: &'s Task,
    pub layout: &'s Layout<'s>,
    /// The goal, or some of its conjuncts.
    aim: Condition,
    pub heuristic: Heuristic<'s>,
    budget: &'s Budget,
    /// What is left, in units of [`Heuristic::size`].
    pub effort: usize,
    /// What the caller holds of the memory for a search.
    pub held_bytes: usize,
    /// Beliefs from which some world cannot be won. No leg passes one, or risks one at its end.
    pub doomed: FxHashSet<Belief>,
}

struct Node {
    belief: Belief,
    parent: Option<(usize, OperatorId)>,
    actions: u64,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Work {
    /// Take the leg that ends with this node's observation.
    Finish(usize),
    /// With the node's estimate and its preferred operators.
    Expand(usize, u64, Vec<OperatorId>),
    /// Make a child that was put off.
    Try(usize, OperatorId),
}

#[derive(Default)]
struct Frontier {
    nodes: Vec<Node>,
    seen: FxHashSet<Belief>,
    queue: BinaryHeap<Reverse<(u64, Work)>>,
    bytes: usize,
}

impl Frontier {
    fn add(&mut self, node: Node) -> usize {
        self.bytes += node.belief.bytes() + 4 * size_of::<Node>();
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn push(&mut self, actions: u64, estimate: u64, work: Work) {
        self.bytes += 2 * size_of::<(u64, Work)>();
        if let Work::Expand(_, _, preferred) = &work {
            self.bytes += size_of_val(&preferred[..]);
        }
        self.queue
            .push(Reverse((actions * ACTION + GREED * estimate, work)));
    }

    fn leg(&self, last: usize, reaches_goal: bool) -> Leg {
        let path = std::iter::successors(Some(&self.nodes[last]), |node| {
            Some(&self.nodes[node.parent?.0])
        });
        let path: Vec<_> = path.collect();
        Leg {
            operators: path
                .iter()
                .rev()
                .filter_map(|node| Some(node.parent?.1))
                .collect(),
            beliefs: path.iter().rev().map(|node| node.belief.clone()).collect(),
            reaches_goal,
        }
    }
}

impl<'s> Search<'s> {
    pub fn new(problem: &'s Problem, layout: &'s Layout<'s>, budget: &'s Budget) -> Self {
        let all: Vec<_> = (0..problem.task.goal.conjuncts().len()).collect();
        Self::towards(problem, layout, budget, &all)
    }

    /// A search whose goal is the conjuncts at the positions in `aim`.
    pub fn towards(
        problem: &'s Problem,
        layout: &'s Layout<'s>,
        budget: &'s Budget,
        aim: &[usize],
    ) -> Self {
        let parts = problem.task.goal.conjuncts();
        Self {
            aim: Condition::all(aim.iter().map(|&part| parts[part].clone())),
            task: &problem.task,
            layout,
            heuristic: Heuristic::new(&problem.relaxation, problem.task.atoms.len(), aim),
            budget,
            effort: usize::MAX,
            held_bytes: 0,
            doomed: FxHashSet::default(),
        }
    }

    /// Accounts for one more state, and for `bytes` that are in use beside those held.
    pub fn spend(&mut self, bytes: usize) -> Result<(), Halt> {
        self.budget.count_state()?;
        if self.held_bytes + bytes > SEARCH_BYTES {
            return Err(Error::MemoryLimit.into());
        }
        self.effort = self
            .effort
            .checked_sub(self.heuristic.size())
            .ok_or(Halt::Spent)?;
        Ok(())
    }

    /// `None` if there is no leg. All the beliefs that were tried are then doomed.
    pub fn leg(&mut self, start: &Belief) -> Result<Option<Leg>, Halt> {
        let mut frontier = Frontier::default();
        let root = Node {
            belief: start.clone(),
            parent: None,
            actions: 0,
        };
        let mut found = self.visit(&mut frontier, root)?;
        while found.is_none() {
            found = match frontier.queue.pop() {
                Some(Reverse((_, Work::Finish(node)))) => Some(frontier.leg(node, false)),
                Some(Reverse((_, Work::Try(node, id)))) => {
                    self.child(&mut frontier, node, id, false)?
                }
                Some(Reverse((_, Work::Expand(node, cost, preferred)))) => {
                    self.expand(&mut frontier, node, cost, &preferred)?
                }
                None => {
                    self.held_bytes += frontier.bytes;
                    self.doomed.extend(frontier.seen);
                    break;
                }
            };
        }
        if let Some(leg) = &mut found
            && self.doomed.is_empty()
        {
            self.sharpen(leg);
        }
        Ok(found)
    }

    fn applicable(&self, belief: &Belief) -> impl Iterator<Item = OperatorId> {
        let ids = self.task.operator_ids();
        ids.filter(|&id| {
            self.layout
                .knows(belief, &self.task.operator(id).precondition)
        })
    }

    fn estimate(&mut self, frontier: &Frontier, belief: &Belief) -> Result<Option<Estimate>, Halt> {
        self.spend(frontier.bytes)?;
        Ok(self.heuristic.estimate(self.layout, belief))
    }

    fn visit(&mut self, frontier: &mut Frontier, node: Node) -> Result<Option<Leg>, Halt> {
        if self.doomed.contains(&node.belief) || !frontier.seen.insert(node.belief.clone()) {
            return Ok(None);
        }
        let (belief, actions) = (node.belief.clone(), node.actions);
        let node = frontier.add(node);
        if self.layout.knows(&belief, &self.aim) {
            return Ok(Some(frontier.leg(node, true)));
        }
        let Some(Estimate {
            cost,
            preferred,
            is_hopeful,
            ..
        }) = self.estimate(frontier, &belief)?
        else {
            return Ok(None);
        };
        // That saves trying every state in the hope of something that cannot be.
        let is_hopeless = actions == 0
            && is_hopeful
            && obstacle::find(self.task, self.layout, &belief, self.budget)?.is_some();
        if !is_hopeless {
            frontier.push(actions, cost, Work::Expand(node, cost, preferred));
        }
        Ok(None)
    }

    /// Makes the preferred children now, those that observe first, and puts off the others.
    fn expand(
        &mut self,
        frontier: &mut Frontier,
        node: usize,
        cost: u64,
        preferred: &[OperatorId],
    ) -> Result<Option<Leg>, Halt> {
        let applicable = self.applicable(&frontier.nodes[node].belief);
        let (mut now, later): (Vec<_>, Vec<_>) = applicable.partition(|id| preferred.contains(id));
        now.sort_by_key(|&id| self.task.operator(id).observed.is_empty());
        for id in now {
            if let Some(leg) = self.child(frontier, node, id, true)? {
                return Ok(Some(leg));
            }
        }
        for id in later {
            frontier.push(
                frontier.nodes[node].actions + 1,
                cost + ACTION,
                Work::Try(node, id),
            );
        }
        Ok(None)
    }

    fn child(
        &mut self,
        frontier: &mut Frontier,
        parent: usize,
        id: OperatorId,
        preferred: bool,
    ) -> Result<Option<Leg>, Halt> {
        let (layout, operator) = (self.layout, self.task.operator(id));
        let node = Node {
            belief: layout.apply(&frontier.nodes[parent].belief, operator),
            parent: Some((parent, id)),
            actions: frontier.nodes[parent].actions + 1,
        };
        let foreseen = operator
            .observed
            .iter()
            .all(|atom| layout.foreseen(&node.belief, atom).is_some());
        if foreseen || layout.knows(&node.belief, &self.aim) {
            return self.visit(frontier, node);
        }
        if !self.doomed.is_empty() {
            for (_, outcome) in layout.outcomes(&node.belief, &operator.observed) {
                self.spend(frontier.bytes)?;
                if self.doomed.contains(&outcome) {
                    return Ok(None);
                }
            }
        }
        let Some(Estimate { mut cost, .. }) = self.estimate(frontier, &node.belief)? else {
            return Ok(None);
        };
        let (belief, actions) = (node.belief.clone(), node.actions);
        let node = frontier.add(node);
        if preferred {
            return Ok(Some(frontier.leg(node, false)));
        }
        cost += IDLE_LOOK;
        for (_, outcome) in layout.outcomes(&belief, &operator.observed).take(OUTCOMES) {
            if let Some(estimate) = self.estimate(frontier, &outcome)? {
                cost = cost.min(estimate.cost + IDLE_LOOK);
            }
        }
        frontier.push(actions, cost, Work::Finish(node));
        Ok(None)
    }

    /// Ends the leg with the observation in the same factor that splits the lanes most evenly, if
    /// that is much better and otherwise leads to the same.
    fn sharpen(&self, leg: &mut Leg) {
        let (false, [.., last], [.., before, after]) = (
            leg.reaches_goal,
            &mut leg.operators[..],
            &mut leg.beliefs[..],
        ) else {
            return;
        };
        let layout = self.layout;
        let splits = |id, belief: &Belief| -> Vec<_> {
            let atoms = self
                .task
                .operator(id)
                .observed
                .iter()
                .flat_map(Condition::atoms);
            atoms
                .map(|atom| {
                    let [no, yes] = layout.counts(belief, atom);
                    (no.min(yes), layout.factors.of(atom))
                })
                .collect()
        };
        let Some((fewest, factor)) = splits(*last, after).into_iter().max_by_key(|split| split.0)
        else {
            return;
        };
        let mut to_beat = fewest + fewest / 2;
        for id in self
            .applicable(before)
            .filter(|&id| !self.task.operator(id).observed.is_empty())
        {
            let end = layout.apply(before, self.task.operator(id));
            let better = splits(id, &end)
                .into_iter()
                .find(|split| split.1 == factor && split.0 > to_beat);
            if let Some((fewest, _)) = better
                && layout.certain(&end) == layout.certain(after)
            {
                (*last, *after, to_beat) = (id, end, fewest);
            }
        }
    }

    /// Whether one action can take back each action of the leg. Then it costs no chance of winning.
    pub fn is_reversible(&self, leg: &Leg) -> bool {
        leg.beliefs.windows(2).all(|pair| {
            let undoes = |id| self.layout.apply(&pair[1], self.task.operator(id)) == pair[0];
            pair[0] == pair[1] || self.applicable(&pair[1]).any(undoes)
        })
    }
}
