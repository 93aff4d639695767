//! A simulated world, drawn by a seed or read from a file.

use std::fmt;

use flux_rules::Environment;

use crate::condition::{Condition, Valuation};
use crate::pddl::syntax::Hidden;
use crate::{Action, Budget, Error, Problem};

/// One world of a problem, in which an agent can act.
///
/// It prints as `(:hidden ..)` with the atoms that hold in it, of those that the problem leaves open.
#[derive(Clone)]
pub struct World<'p> {
    pub(crate) problem: &'p Problem,
    pub(crate) values: Valuation,
}

/// The action's precondition does not hold in the [`World`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("its precondition does not hold")]
#[non_exhaustive]
pub struct NotPossible;

impl World<'_> {
    /// Whether the problem's goal holds.
    #[must_use]
    pub fn is_goal(&self) -> bool {
        self.values.satisfies(&self.problem.task.goal)
    }

    /// The atoms that hold, of those that the problem leaves open.
    pub fn hidden(&self) -> impl Iterator<Item = &str> {
        let task = &self.problem.task;
        let atoms = task.open_atoms().filter(|&atom| self.values.value(atom));
        atoms.map(|atom| &*task.atoms[atom.0])
    }
}

impl Environment for World<'_> {
    type Action = Action;
    type Percept = Vec<bool>;
    type Error = NotPossible;

    fn perform(&mut self, action: &Action) -> Result<Vec<bool>, NotPossible> {
        let id = self
            .problem
            .operator_id(action.printed())
            .ok_or(NotPossible)?;
        let operator = self.problem.task.operator(id);
        if !self.values.satisfies(&operator.precondition) {
            return Err(NotPossible);
        }
        operator.apply(&mut self.values);
        Ok(operator
            .observed
            .iter()
            .map(|atom| self.values.satisfies(atom))
            .collect())
    }
}

impl fmt::Display for World<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("(:hidden")?;
        self.hidden().try_for_each(|atom| write!(f, " {atom}"))?;
        f.write_str(")")
    }
}

impl fmt::Debug for World<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The world that a `(:hidden ..)` means: what it does not list is false, or else must follow.
pub fn resolve(problem: &Problem, hidden: &Hidden, budget: &Budget) -> Result<Valuation, Error> {
    let task = &problem.task;
    let mut knowledge = problem.knowledge(budget);
    let mut listed = vec![false; task.atoms.len()];
    for (place, fact, value) in &hidden.facts {
        let claim = problem.meaning(fact).is(*value);
        claim.atoms().for_each(|atom| listed[atom.0] = true);
        if !knowledge.assume(&claim)? {
            return Err(
                place.mistake("the initial state and the atoms before this one rule it out")
            );
        }
    }
    let unlisted = || task.open_atoms().filter(|atom| !listed[atom.0]);
    if !knowledge.assume(&Condition::all(
        unlisted().map(|atom| atom.is(false).into()),
    ))? {
        for atom in unlisted() {
            if knowledge.truth(atom)?.is_none() {
                return Err(hidden.place.mistake(format!(
                    "this world is incomplete: more atoms must hold, and it does not say whether {} does",
                    task.atoms[atom.0]
                )));
            }
        }
    }
    knowledge.any_world(0)
}
