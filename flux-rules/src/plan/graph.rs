//! The explored part of a search, and the cheapest plan from each of its nodes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use super::{Builder, Next, Plan, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId(pub usize);

/// A cost, and then a number of actions. So even a free action makes a way longer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Length {
    pub cost: u64,
    pub actions: usize,
}

/// An action, and the node after each percept that it can give.
pub struct Edge<A, P> {
    pub action: A,
    pub cost: u32,
    pub outcomes: Vec<(P, NodeId)>,
}

struct Node<A, P> {
    edges: Vec<Edge<A, P>>,
    /// The nodes and the positions of their edges that lead here.
    parents: Vec<(NodeId, usize)>,
    /// Of the best plan so far, with its first edge unless it is empty.
    best: Option<(Length, Option<usize>)>,
}

pub struct Graph<A, P> {
    nodes: Vec<Node<A, P>>,
}

impl Length {
    pub fn plus(self, cost: u32) -> Self {
        Self {
            cost: self.cost + u64::from(cost),
            actions: self.actions + 1,
        }
    }
}

impl<A: Clone + Eq + Hash, P: Clone + Eq + Hash> Graph<A, P> {
    pub fn new() -> Self {
        Self { nodes: Vec::new() }
    }

    pub fn add_node(&mut self) -> NodeId {
        self.nodes.push(Node {
            edges: Vec::new(),
            parents: Vec::new(),
            best: None,
        });
        NodeId(self.nodes.len() - 1)
    }

    pub fn edges(&self, node: NodeId) -> &[Edge<A, P>] {
        &self.nodes[node.0].edges
    }

    pub fn best(&self, node: NodeId) -> Option<Length> {
        self.nodes[node.0].best.map(|(length, _)| length)
    }

    /// Nothing is left to do at `node`.
    pub fn add_end(&mut self, node: NodeId) {
        self.improve(Length::default(), node, None);
    }

    pub fn add_edge(&mut self, node: NodeId, edge: Edge<A, P>) {
        let position = self.edges(node).len();
        for (_, outcome) in &edge.outcomes {
            self.nodes[outcome.0].parents.push((node, position));
        }
        self.nodes[node.0].edges.push(edge);
        if let Some(length) = self.by_edge(node, position) {
            self.improve(length, node, Some(position));
        }
    }

    /// The longest branch of the best plan that starts with that edge, if every outcome has one.
    fn by_edge(&self, node: NodeId, position: usize) -> Option<Length> {
        let edge = &self.edges(node)[position];
        let mut outcomes = edge.outcomes.iter();
        let worst = outcomes.try_fold(Length::default(), |worst, (_, next)| {
            Some(worst.max(self.best(*next)?))
        });
        Some(worst?.plus(edge.cost))
    }

    fn improve(&mut self, length: Length, node: NodeId, edge: Option<usize>) {
        let mut offers = BinaryHeap::from([Reverse((length, node, edge))]);
        while let Some(Reverse((length, node, edge))) = offers.pop() {
            if self.best(node).is_none_or(|best| length < best) {
                self.nodes[node.0].best = Some((length, edge));
                let offer = |&(parent, position): &_| {
                    Some(Reverse((
                        self.by_edge(parent, position)?,
                        parent,
                        Some(position),
                    )))
                };
                offers.extend(self.nodes[node.0].parents.iter().filter_map(offer));
            }
        }
    }

    pub fn plan(&self, start: NodeId) -> Option<Plan<A, P>> {
        self.best(start)?;
        let solved = self.nodes.iter().enumerate();
        let mut solved: Vec<_> = solved
            .filter_map(|(number, node)| Some((node.best?, number)))
            .collect();
        // A best edge leads only to shorter plans, so these are built first.
        solved.sort_unstable();
        let (mut builder, mut targets) = (Builder::new(), vec![Target::Goal; self.nodes.len()]);
        for ((_, edge), number) in solved {
            let Some(edge) = edge.map(|position| &self.nodes[number].edges[position]) else {
                continue;
            };
            let branches: Vec<_> = edge
                .outcomes
                .iter()
                .map(|(percept, next)| (percept.clone(), targets[next.0]))
                .collect();
            let next = match branches[..] {
                [(_, only)] => Next::Always(only),
                _ => Next::ByPercept(branches),
            };
            targets[number] = builder.step(edge.action.clone(), next);
        }
        Some(builder.finish(targets[start.0]))
    }
}
