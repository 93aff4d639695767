//! The search for a plan that wins in every world of a sample: a leg, then a plan for each outcome.

use fixedbitset::FixedBitSet;
use flux_rules::plan::{Builder, Next, Target};
use rustc_hash::FxHashMap;

use super::belief::Belief;
use super::leg::{Halt, Leg, Search};
use crate::{Action, Plan};

/// How many finished plans are tried on a new belief, the latest first.
const REUSE_ATTEMPTS: usize = 256;

/// A plan for the rest of the game, and the atoms on which it depends that it works.
#[derive(Clone)]
struct Rest {
    start: Target,
    reads: FixedBitSet,
}

/// A leg, some of whose outcomes have no plan yet.
struct Attempt {
    leg: Leg,
    open: Vec<(Vec<bool>, Belief)>,
    branches: Vec<(Vec<bool>, Target)>,
    reads: FixedBitSet,
}

enum Progress {
    Begun(Attempt),
    Solved(Rest),
    Doomed,
}

struct Whole<'w, 's> {
    search: &'w mut Search<'s>,
    builder: Builder<Action, Vec<bool>>,
    /// By the atoms that are always known.
    solved: FxHashMap<Vec<u64>, Vec<(Belief, Rest)>>,
}

impl Search<'_> {
    /// The plan and its first leg, or `None` if some world cannot be won.
    pub fn whole(&mut self, start: &Belief) -> Result<Option<(Plan, Leg)>, Halt> {
        let mut whole = Whole {
            search: self,
            builder: Builder::new(),
            solved: FxHashMap::default(),
        };
        let mut attempts: Vec<Attempt> = Vec::new();
        let mut progress = whole.begin(start)?;
        loop {
            let mut attempt = match progress {
                Progress::Begun(attempt) => attempt,
                Progress::Solved(rest) => {
                    let mut attempt = attempts.pop().expect("the first attempt is not reported");
                    let (percept, _) = attempt.open.pop().expect("it was working on an outcome");
                    attempt.branches.push((percept, rest.start));
                    attempt.reads.union_with(&rest.reads);
                    attempt
                }
                Progress::Doomed => {
                    let Some(attempt) = attempts.pop() else {
                        return Ok(None);
                    };
                    progress = whole.retry(&attempt.leg)?;
                    continue;
                }
            };
            if let Some((_, outcome)) = attempt.open.last() {
                progress = match whole.reuse(outcome) {
                    Some(rest) => Progress::Solved(rest),
                    None => whole.begin(outcome)?,
                };
                attempts.push(attempt);
                continue;
            }
            let rest = whole.finish(&mut attempt);
            if attempts.is_empty() {
                return Ok(Some((whole.builder.finish(rest.start), attempt.leg)));
            }
            progress = Progress::Solved(rest);
        }
    }
}

impl Whole<'_, '_> {
    fn begin(&mut self, belief: &Belief) -> Result<Progress, Halt> {
        let Some(leg) = self.search.leg(belief)? else {
            return Ok(Progress::Doomed);
        };
        let (task, layout) = (self.search.task, self.search.layout);
        let mut reads = FixedBitSet::with_capacity(task.atoms.len());
        let read = leg
            .operators
            .iter()
            .flat_map(|&id| task.operator(id).reads());
        reads.extend(read.chain(task.goal.atoms()).map(|atom| atom.0));
        let mut open = Vec::new();
        if let (false, [.., last], [.., end]) =
            (leg.reaches_goal, &leg.operators[..], &leg.beliefs[..])
        {
            for outcome in layout.outcomes(end, &task.operator(*last).observed) {
                self.search
                    .spend(open.len() * (end.bytes() + size_of_val(&outcome)))?;
                open.push(outcome);
            }
            open.reverse();
        }
        // The beliefs at its ends, and its steps in the builder.
        self.search.held_bytes +=
            2 * belief.bytes() + task.atoms.len() / 8 + 128 * (1 + leg.operators.len());
        Ok(Progress::Begun(Attempt {
            leg,
            open,
            branches: Vec::new(),
            reads,
        }))
    }

    /// An outcome of `leg` is doomed.
    fn retry(&mut self, leg: &Leg) -> Result<Progress, Halt> {
        // A plan from the start would also serve that outcome, after going back.
        if self.search.is_reversible(leg) {
            self.search.doomed.insert(leg.beliefs[0].clone());
            return Ok(Progress::Doomed);
        }
        self.begin(&leg.beliefs[0])
    }

    fn reuse(&self, belief: &Belief) -> Option<Rest> {
        let layout = self.search.layout;
        let mut candidates = self
            .solved
            .get(layout.certain(belief))?
            .iter()
            .rev()
            .take(REUSE_ATTEMPTS);
        let fits = |(solved, rest): &&(Belief, Rest)| {
            layout.is_covered(belief, solved, |atom| rest.reads[atom.0])
        };
        candidates.find(fits).map(|(_, rest)| rest.clone())
    }

    fn finish(&mut self, attempt: &mut Attempt) -> Rest {
        let mut branches = std::mem::take(&mut attempt.branches);
        let mut start = Target::Goal;
        for &id in attempt.leg.operators.iter().rev() {
            let next = match std::mem::take(&mut branches) {
                none if none.is_empty() => Next::Always(start),
                branches => Next::ByPercept(branches),
            };
            start = self
                .builder
                .step(self.search.task.operator(id).action.clone(), next);
        }
        let rest = Rest {
            start,
            reads: std::mem::take(&mut attempt.reads),
        };
        let belief = &attempt.leg.beliefs[0];
        let alike = self
            .solved
            .entry(self.search.layout.certain(belief).to_vec());
        alike.or_default().push((belief.clone(), rest.clone()));
        rest
    }
}
