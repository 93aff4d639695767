//! Explores states and what is left of the program in them, cheapest first.
//!
//! A plan passes only nodes that can be reached for no more than it costs. So once all cheaper
//! nodes are explored, the best plan so far is the cheapest.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};
use std::hash::Hash;
use std::time::Instant;

use super::graph::{Edge, Graph, Length, NodeId};
use super::planner::Found;
use super::program::{Move, Rest};
use super::{Bound, PlanError, Planner, Planning, Program};
use crate::{Error, Rules, State};

/// Bounds the parts that the interpreter holds in one state, for a program that calls itself
/// without acting.
const PARTS_IN_ONE_STATE: usize = 4_000_000;

struct Visit<'a, A, R: Rules> {
    /// Until the node is expanded.
    position: Option<(State<R>, Rest<'a, A, R>)>,
    /// The fewest actions by which it has been explored.
    depth: Option<usize>,
}

pub struct Search<'p, 'a, D: Planning<R>, R: Rules> {
    planner: &'p Planner<D>,
    start: Instant,
    /// Whether a state is another node at each depth, which keeps every plan within the bound.
    is_layered: bool,
    graph: Graph<D::Action, D::Percept>,
    visits: Vec<Visit<'a, D::Action, R>>,
    ids: HashMap<Key<'a, D::Action, R>, NodeId>,
}

/// A printed state, what is left to do in it, and its layer.
type Key<'a, A, R> = (String, Rest<'a, A, R>, Option<usize>);
type Choices<'a, A, R> = Vec<(A, Rest<'a, A, R>)>;

impl<'p, 'a, D, R> Search<'p, 'a, D, R>
where
    R: Rules<Context: Clone>,
    D: Planning<R, Action: Clone + Eq + Hash, Percept: Clone + Eq + Hash>,
{
    pub fn new(planner: &'p Planner<D>, start: Instant, is_layered: bool) -> Self {
        Self {
            planner,
            start,
            is_layered,
            graph: Graph::new(),
            visits: Vec::new(),
            ids: HashMap::new(),
        }
    }

    pub fn run(mut self, state: &State<R>, program: &Program<'a, D::Action, R>) -> Found<D, R> {
        let root = self.node(state, &Rest::new(program), 0)?;
        let mut queue = BinaryHeap::from([Reverse((Length::default(), root))]);
        while let Some(Reverse((way, node))) = queue.pop() {
            if self.graph.best(root).is_some_and(|best| best <= way) {
                break;
            }
            // A dearer way with fewer actions counts too, as more fits below it.
            let visit = &mut self.visits[node.0];
            if way.actions > self.planner.depth
                || visit.depth.is_some_and(|depth| depth <= way.actions)
            {
                continue;
            }
            visit.depth = Some(way.actions);
            if let Some((state, rest)) = visit.position.take() {
                self.expand(node, state, rest, way.actions)?;
            }
            self.check_time()?;
            for edge in self.graph.edges(node) {
                queue.extend(
                    edge.outcomes
                        .iter()
                        .map(|(_, next)| Reverse((way.plus(edge.cost), *next))),
                );
            }
        }
        match self.graph.plan(root) {
            None if self.visits.iter().any(|visit| visit.depth.is_none()) => {
                Err(PlanError::GaveUp(Bound::Depth))
            }
            found => Ok(found),
        }
    }

    fn check_time(&self) -> Result<(), PlanError> {
        if self.start.elapsed() > self.planner.time {
            return Err(PlanError::GaveUp(Bound::Time));
        }
        Ok(())
    }

    fn node(
        &mut self,
        state: &State<R>,
        rest: &Rest<'a, D::Action, R>,
        depth: usize,
    ) -> Result<NodeId, PlanError> {
        let key = (
            state.to_string(),
            rest.clone(),
            self.is_layered.then_some(depth),
        );
        if let Some(&known) = self.ids.get(&key) {
            return Ok(known);
        }
        if self.visits.len() >= self.planner.states {
            return Err(PlanError::GaveUp(Bound::States));
        }
        self.visits.push(Visit {
            position: Some((state.clone(), rest.clone())),
            depth: None,
        });
        let node = self.graph.add_node();
        self.ids.insert(key, node);
        Ok(node)
    }

    fn expand(
        &mut self,
        node: NodeId,
        mut state: State<R>,
        rest: Rest<'a, D::Action, R>,
        depth: usize,
    ) -> Result<(), PlanError> {
        let Some(choices) = self.choices(&state, rest)? else {
            self.graph.add_end(node);
            return Ok(());
        };
        let domain = &self.planner.domain;
        for (action, rest) in choices {
            self.check_time()?;
            if !domain.poss(&state, &action)? {
                continue;
            }
            let outcomes =
                state.hypothetically(|state| self.outcomes(state, &action, &rest, depth + 1))?;
            if !outcomes.is_empty() {
                let cost = domain.cost(&action);
                self.graph.add_edge(
                    node,
                    Edge {
                        action,
                        cost,
                        outcomes,
                    },
                );
            }
        }
        Ok(())
    }

    fn outcomes(
        &mut self,
        state: &mut State<R>,
        action: &D::Action,
        rest: &Rest<'a, D::Action, R>,
        depth: usize,
    ) -> Result<Vec<(D::Percept, NodeId)>, PlanError> {
        let domain = &self.planner.domain;
        domain.state_update(state, action)?;
        let mut outcomes = Vec::new();
        for percept in domain.percepts(action) {
            let next =
                state.hypothetically(|state| match domain.sense(state, action, &percept) {
                    Ok(()) => self.node(state, rest, depth).map(Some),
                    Err(Error::Contradiction { .. }) => Ok(None),
                    Err(error) => Err(error.into()),
                })?;
            outcomes.extend(next.map(|next| (percept, next)));
        }
        Ok(outcomes)
    }

    /// The actions that the program may do next, each with what is then left. `None` if it may end.
    fn choices(
        &self,
        state: &State<R>,
        rest: Rest<'a, D::Action, R>,
    ) -> Result<Option<Choices<'a, D::Action, R>>, PlanError> {
        let (mut choices, mut seen, mut parts) = (Vec::new(), HashSet::new(), 0);
        let mut pending = vec![rest];
        while let Some(rest) = pending.pop() {
            self.check_time()?;
            parts += rest.len();
            if parts > PARTS_IN_ONE_STATE {
                return Err(PlanError::GaveUp(Bound::States));
            }
            if !seen.insert(rest.clone()) {
                continue;
            }
            match rest.step(state)? {
                Move::End => return Ok(None),
                Move::Act(action, rest) => choices.push((action, rest)),
                Move::Become(rests) => pending.extend(rests.into_iter().rev()),
            }
        }
        Ok(Some(choices))
    }
}
