//! What goes wrong with a plan in one world.

use std::fmt;

use flux_rules::Environment;
use flux_rules::plan::Target;

use crate::condition::Condition;
use crate::{Action, Plan, World};

/// A world in which a plan fails. It prints with what happens there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure<'p> {
    /// The world, as it is at the start.
    pub world: World<'p>,
    /// The actions that succeed in it, with their percepts.
    pub performed: Vec<(Action, Vec<bool>)>,
    /// What goes wrong after them.
    pub cause: String,
}

impl<'p> Failure<'p> {
    pub(super) fn replay(world: World<'p>, plan: &Plan) -> Self {
        let mut performed = Vec::new();
        let cause = run(world.clone(), plan, &mut performed);
        Self {
            world,
            performed,
            cause,
        }
    }
}

fn run(mut world: World, plan: &Plan, performed: &mut Vec<(Action, Vec<bool>)>) -> String {
    let problem = world.problem;
    let unmet = |world: &World, condition: &Condition| {
        let part = condition
            .conjuncts()
            .iter()
            .find(|part| !world.values.satisfies(part));
        let part = part.filter(|part| part.as_constant().is_none());
        part.map_or_else(
            || "it can never hold".to_owned(),
            |part| format!("{} is false", problem.task.print(part)),
        )
    };
    let mut at = plan.start();
    while let Target::Step(position) = at {
        let step = &plan.steps()[position];
        let action = &step.action;
        let Ok(percept) = world.perform(action) else {
            let never = Condition::constant(false);
            let id = problem.operator_id(action.printed());
            let precondition = id.map_or(&never, |id| &problem.task.operator(id).precondition);
            return format!(
                "the precondition of {action} fails: {}",
                unmet(&world, precondition)
            );
        };
        performed.push((action.clone(), percept.clone()));
        at = match step.next.after(&percept) {
            Some(target) => target,
            None => return format!("the plan has no branch for {}", action.describe(&percept)),
        };
    }
    format!(
        "the plan ends short of the goal: {}",
        unmet(&world, &problem.task.goal)
    )
}

impl fmt::Display for Failure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "The plan fails in the world {}", self.world)?;
        for (action, percept) in &self.performed {
            match action.describe(percept) {
                nothing if nothing.is_empty() => writeln!(f, "  {action}")?,
                seen => writeln!(f, "  {action} observes {seen}")?,
            }
        }
        write!(f, "Then {}.", self.cause)
    }
}
