//! Following a plan through every world, on the agent's state.

mod failure;
mod history;

use flux_rules::plan::{Next, Target};

pub use failure::Failure;

use crate::condition::Condition;
use crate::knowledge::Knowledge;
use crate::{Budget, Error, Plan, Problem};
use history::{History, Visits};

/// The worlds that come to one place in the plan by one way.
#[derive(Clone)]
struct Branch {
    at: Target,
    knowledge: Knowledge,
    history: History,
}

struct Checker<'c, 'p> {
    problem: &'p Problem,
    plan: &'c Plan,
    budget: &'c Budget,
    visits: Visits<'c>,
    pending: Vec<Branch>,
}

/// Up to `most` failures, each on a branch of its own.
pub fn failures<'p>(
    problem: &'p Problem,
    plan: &Plan,
    budget: &Budget,
    most: usize,
) -> Result<Vec<Failure<'p>>, Error> {
    let mut knowledge = problem.knowledge(budget);
    let start = knowledge.remember()?;
    let mut checker = Checker {
        problem,
        plan,
        budget,
        visits: Visits::new(problem, plan),
        pending: vec![Branch {
            at: plan.start(),
            knowledge,
            history: History::new(problem),
        }],
    };
    let mut failures = Vec::new();
    while let Some(mut branch) = checker.pending.pop().filter(|_| failures.len() < most) {
        if let Some(claim) = checker.follow(&mut branch)? {
            let origin =
                branch
                    .knowledge
                    .origin(&start, failures.len() as u64, &claim.is(false))?;
            failures.extend(origin.map(|values| Failure::replay(problem.world(values), plan)));
        }
    }
    Ok(failures)
}

impl Checker<'_, '_> {
    /// Goes on to the next fork or the end. Returns what had to be known on the way, and was not.
    fn follow(&mut self, branch: &mut Branch) -> Result<Option<Condition>, Error> {
        let task = &self.problem.task;
        let unless_known = |knowledge: &Knowledge, claim: &Condition| {
            Ok::<_, Error>((!knowledge.knows(claim)?).then(|| claim.clone()))
        };
        while let Target::Step(position) = branch.at {
            self.budget.count_state()?;
            if !self.visits.is_first(position, &branch.history) {
                return Ok(None);
            }
            let step = &self.plan.steps()[position];
            let Some(id) = self.problem.operator_id(step.action.printed()) else {
                return Ok(Some(Condition::constant(false)));
            };
            let operator = task.operator(id);
            if let Some(claim) = unless_known(&branch.knowledge, &operator.precondition)? {
                return Ok(Some(claim));
            }
            branch.knowledge.apply(operator)?;
            let branches = match &step.next {
                Next::Always(target) => {
                    self.visits.record(&mut branch.history, id, &[]);
                    branch.at = *target;
                    continue;
                }
                Next::ByPercept(branches) => branches,
            };
            let mut expected = Condition::constant(false);
            // The first branch that fits is taken, so a repeated percept counts once.
            for (number, (percept, target)) in branches.iter().enumerate() {
                let repeated = branches[..number]
                    .iter()
                    .any(|(earlier, _)| earlier == percept);
                if repeated || percept.len() != operator.observed.len() {
                    continue;
                }
                let observation = operator.observation(percept);
                let mut fork = branch.clone();
                if fork.knowledge.assume(&observation)? {
                    self.visits.record(&mut fork.history, id, percept);
                    fork.at = *target;
                    self.pending.push(fork);
                }
                expected = Condition::any([expected, observation]);
            }
            return unless_known(&branch.knowledge, &expected);
        }
        unless_known(&branch.knowledge, &task.goal)
    }
}
