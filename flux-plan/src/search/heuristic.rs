//! How far a belief is from the goal: the cost of a plan in the [`Relaxation`], found as in FF.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::belief::{Belief, Layout};
use super::relaxation::{ACTION, Given, Milestone, Relaxation, known};
use crate::condition::{AtomId, Literal};
use crate::task::OperatorId;

/// What a literal that is only hoped for costs in an estimate, and one more action for each lane
/// that denies it. So the estimate falls as actions force it to hold without observing it.
const HOPE: u64 = 8 * ACTION;
const UNREACHED: u64 = u64::MAX;

pub struct Estimate {
    pub cost: u64,
    /// The operators of the relaxed plan.
    pub preferred: Vec<OperatorId>,
    /// The literals that it relies on, which are possible and not known.
    pub unsure: Vec<Literal>,
    /// Whether it relies on one that no link makes known.
    pub is_hopeful: bool,
}

#[derive(Clone, Copy)]
enum Support {
    Free,
    Link(usize),
    Chance(Literal, u64),
}

pub struct Heuristic<'p> {
    relaxation: &'p Relaxation,
    /// In how many lanes each atom is false, and true.
    counts: Vec<[u32; 2]>,
    /// Each milestone's cost, as the sum of all that it needs.
    costs: Vec<u64>,
    supports: Vec<Support>,
    /// For each link, how many needs are not reached, and its cost with those that are.
    progress: Vec<(usize, u64)>,
    untouched: Vec<(usize, u64)>,
    queue: BinaryHeap<Reverse<(u64, Milestone)>>,
    /// The milestones that are aimed at, and whether each milestone is one.
    aim: Vec<Milestone>,
    is_aim: Vec<bool>,
    /// How many of them are not reached.
    missing: usize,
}

/// Half an action for each halving of the chance that a literal holds.
fn surprise(lanes: u32, of: u32) -> u64 {
    let odds = u64::from(of).pow(2) / u64::from(lanes).pow(2);
    u64::from(odds.ilog2() + u32::from(lanes < of)) * ACTION / 4
}

impl<'p> Heuristic<'p> {
    /// `aim` has the positions of the conjuncts of the goal that count.
    pub fn new(relaxation: &'p Relaxation, atoms: usize, aim: &[usize]) -> Self {
        let milestones = relaxation.needed_by.len();
        let aim: Vec<_> = aim.iter().map(|&part| relaxation.goals[part]).collect();
        let mut is_aim = vec![false; milestones];
        for milestone in &aim {
            is_aim[milestone.0] = true;
        }
        let untouched: Vec<_> = relaxation
            .links
            .iter()
            .map(|link| (link.needs.len(), link.cost))
            .collect();
        Self {
            relaxation,
            counts: vec![[0; 2]; atoms],
            costs: vec![UNREACHED; milestones],
            supports: vec![Support::Free; milestones],
            progress: untouched.clone(),
            untouched,
            queue: BinaryHeap::new(),
            aim,
            is_aim,
            missing: 0,
        }
    }

    /// A measure of the time that one estimate takes.
    pub fn size(&self) -> usize {
        self.costs.len() + self.progress.len()
    }

    /// `None` if the goal cannot be reached in any of the belief's worlds.
    pub fn estimate(&mut self, layout: &Layout, belief: &Belief) -> Option<Estimate> {
        self.costs.fill(UNREACHED);
        self.progress.copy_from_slice(&self.untouched);
        self.queue.clear();
        self.missing = self.aim.len();
        for (number, counts) in self.counts.iter_mut().enumerate() {
            *counts = layout.counts(belief, AtomId(number));
        }
        self.start(layout, belief);
        let is_hopeful = !self.spread();
        if is_hopeful {
            self.hope();
            self.spread().then_some(())?;
        }
        Some(self.relaxed_plan(is_hopeful))
    }

    /// After an estimate: how far off that conjunct of the goal is.
    pub fn distance(&self, part: usize) -> u64 {
        self.costs[self.relaxation.goals[part].0]
    }

    fn lanes(&self, literal: Literal) -> u32 {
        self.counts[literal.atom().0][usize::from(literal.value())]
    }

    fn start(&mut self, layout: &Layout, belief: &Belief) {
        let mut free = vec![self.relaxation.start];
        for (number, counts) in self.counts.iter().enumerate() {
            if counts.contains(&0) {
                free.push(known(AtomId(number).is(counts[0] == 0)));
            }
        }
        for &(given, milestone) in &self.relaxation.given {
            let is_open = |literal| self.lanes(literal) > 0 && self.lanes(!literal) > 0;
            match given {
                Given::Lucky(literal) if is_open(literal) => {
                    let cost = surprise(
                        self.lanes(literal),
                        self.lanes(literal) + self.lanes(!literal),
                    );
                    self.offer(milestone, cost, Support::Chance(literal, cost));
                }
                Given::Possible(literal) | Given::Lucky(literal) if self.lanes(literal) > 0 => {
                    free.push(milestone);
                }
                Given::Shows(sign, shown)
                    if is_open(sign) && is_open(shown) && layout.implies(belief, sign, shown) =>
                {
                    free.push(milestone);
                }
                _ => {}
            }
        }
        for milestone in &free {
            (self.costs[milestone.0], self.supports[milestone.0]) = (0, Support::Free);
        }
        for milestone in free {
            self.reach(milestone);
        }
    }

    /// Takes as known every possible literal that no link gave, at more than any cost so far.
    fn hope(&mut self) {
        let reached = self.costs.iter().filter(|&&cost| cost != UNREACHED);
        let base = reached.max().copied().unwrap_or(0);
        for atom in (0..self.counts.len()).map(AtomId) {
            for literal in [atom.is(true), atom.is(false)] {
                if self.lanes(literal) > 0 && self.costs[known(literal).0] == UNREACHED {
                    let cost = HOPE + u64::from(self.lanes(!literal)) * ACTION;
                    self.offer(
                        known(literal),
                        add(base, cost),
                        Support::Chance(literal, cost),
                    );
                }
            }
        }
    }

    fn offer(&mut self, milestone: Milestone, cost: u64, support: Support) {
        if cost < self.costs[milestone.0] {
            (self.costs[milestone.0], self.supports[milestone.0]) = (cost, support);
            self.queue.push(Reverse((cost, milestone)));
        }
    }

    fn reach(&mut self, milestone: Milestone) {
        for &number in &self.relaxation.needed_by[milestone.0] {
            let (missing, cost) = &mut self.progress[number];
            *missing -= 1;
            *cost = add(*cost, self.costs[milestone.0]);
            if *missing == 0 {
                let cost = *cost;
                for &given in &self.relaxation.links[number].gives {
                    self.offer(given, cost, Support::Link(number));
                }
            }
        }
    }

    /// Reaches milestones, cheapest first. Says whether all of the aim was among them.
    fn spread(&mut self) -> bool {
        while self.missing > 0
            && let Some(Reverse((cost, milestone))) = self.queue.pop()
        {
            if cost == self.costs[milestone.0] {
                self.missing -= usize::from(self.is_aim[milestone.0]);
                self.reach(milestone);
            }
        }
        self.missing == 0
    }

    fn relaxed_plan(&mut self, is_hopeful: bool) -> Estimate {
        let mut estimate = Estimate {
            cost: 0,
            preferred: Vec::new(),
            unsure: Vec::new(),
            is_hopeful,
        };
        let mut pending = self.aim.clone();
        while let Some(milestone) = pending.pop() {
            // Each support is counted once.
            match std::mem::replace(&mut self.supports[milestone.0], Support::Free) {
                Support::Free => {}
                Support::Chance(literal, cost) => {
                    estimate.cost += cost;
                    estimate.unsure.push(literal);
                }
                Support::Link(number) => {
                    if std::mem::replace(&mut self.progress[number].0, 1) == 0 {
                        let link = &self.relaxation.links[number];
                        estimate.cost += link.cost;
                        estimate.preferred.extend(link.operator);
                        pending.extend(&link.needs);
                    }
                }
            }
        }
        estimate
    }
}

fn add(a: u64, b: u64) -> u64 {
    a.saturating_add(b).min(UNREACHED - 1)
}
