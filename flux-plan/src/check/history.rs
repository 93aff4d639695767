//! Recognises a branch that comes to a shared step as an earlier one did. Without that, a plan
//! whose branches join again takes time in the number of ways through it.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::condition::{AtomId, Valuation};
use crate::limits::SEARCH_BYTES;
use crate::task::{Operator, OperatorId};
use crate::{Plan, Problem};

/// Stands for all that has been done to one factor, and observed in it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Past(usize);

/// Two branches with the same history have the same possible worlds.
#[derive(Clone)]
pub struct History {
    /// Right for the atoms that are always known.
    certain: Valuation,
    factors: Vec<Past>,
}

pub struct Visits<'p> {
    problem: &'p Problem,
    /// For each step where branches join, the atoms that the rest of the plan reads.
    reads: FxHashMap<usize, FixedBitSet>,
    /// By what came before, the operator, the certain atoms in its conditions, and its percept.
    pasts: FxHashMap<(Past, OperatorId, Vec<bool>), Past>,
    seen: FxHashSet<(usize, FixedBitSet, Vec<Past>)>,
}

impl History {
    pub fn new(problem: &Problem) -> Self {
        Self {
            certain: Valuation(
                problem
                    .task
                    .initial
                    .iter()
                    .map(|value| *value == Some(true))
                    .collect(),
            ),
            factors: vec![Past::default(); problem.factors.ids().len()],
        }
    }
}

impl<'p> Visits<'p> {
    pub fn new(problem: &'p Problem, plan: &Plan) -> Self {
        let (task, steps) = (&problem.task, plan.steps());
        let mut entries = vec![0; steps.len()];
        for next in steps.iter().flat_map(|step| step.next.steps()) {
            entries[next] += 1;
        }
        let mut reads: FxHashMap<usize, FixedBitSet> = FxHashMap::default();
        for (position, step) in steps.iter().enumerate().rev() {
            let mut read = FixedBitSet::with_capacity(task.atoms.len());
            let operator = problem
                .operator_id(step.action.printed())
                .map(|id| task.operator(id));
            let own = operator.into_iter().flat_map(Operator::reads);
            read.extend(own.chain(task.goal.atoms()).map(|atom| atom.0));
            for next in step.next.steps() {
                read.union_with(&reads[&next]);
                if entries[next] == 1 {
                    reads.remove(&next);
                }
            }
            reads.insert(position, read);
        }
        Self {
            problem,
            reads,
            pasts: FxHashMap::default(),
            seen: FxHashSet::default(),
        }
    }

    pub fn record(&mut self, history: &mut History, id: OperatorId, percept: &[bool]) {
        let (operator, factors) = (self.problem.task.operator(id), &self.problem.factors);
        let touched: FxHashSet<_> = factors.touched_by(operator).collect();
        for factor in touched {
            let certain = operator.reads().filter(|&atom| factors.of(atom).is_none());
            let values = certain
                .map(|atom| history.certain.value(atom))
                .chain(percept.iter().copied());
            let past = &mut history.factors[factor.0];
            let fresh = Past(self.pasts.len() + 1);
            *past = *self
                .pasts
                .entry((*past, id, values.collect()))
                .or_insert(fresh);
        }
        operator.apply(&mut history.certain);
    }

    /// False if the step has been reached with the same history of all that is read from there on.
    pub fn is_first(&mut self, position: usize, history: &History) -> bool {
        let Some(reads) = self.reads.get(&position) else {
            return true;
        };
        let mut values = FixedBitSet::with_capacity(reads.len());
        let mut pasts = vec![Past::default(); history.factors.len()];
        for atom in reads.ones().map(AtomId) {
            match self.problem.factors.of(atom) {
                Some(factor) => pasts[factor.0] = history.factors[factor.0],
                None => values.set(atom.0, history.certain.value(atom)),
            }
        }
        // To forget visits costs only time.
        if self.seen.len() * (128 + reads.len() / 8 + size_of_val(&pasts[..])) > SEARCH_BYTES {
            self.seen.clear();
        }
        self.seen.insert((position, values, pasts))
    }
}
