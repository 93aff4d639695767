//! A quick proof that the goal is out of reach, which needs no search.

use super::belief::{Belief, Layout};
use crate::condition::Condition;
use crate::task::Task;
use crate::{Budget, Error};

/// A conjunct of the goal that stands in the way.
pub enum Obstacle<'t> {
    NeverHolds(&'t Condition),
    NeverKnown(&'t Condition),
}

/// No less than what can come to hold in some lane, and what can come to be known.
#[derive(Clone, PartialEq)]
struct Bounds {
    possible: Vec<bool>,
    knowable: Vec<bool>,
}

impl Bounds {
    fn allows(&self, condition: &Condition) -> bool {
        condition.holds(&|literal| self.possible[literal.index()])
    }

    /// A disjunction can be known while none of its parts is.
    fn can_know(&self, conjunct: &Condition) -> bool {
        match conjunct {
            Condition::Literal(literal) => self.knowable[literal.index()],
            _ => self.allows(conjunct),
        }
    }

    /// A literal becomes known only by an effect on it, or by an observation in its factor.
    fn grow(&mut self, task: &Task, layout: &Layout) {
        let mut observed = vec![false; layout.factors.ids().len()];
        for operator in &task.operators {
            if !operator
                .precondition
                .conjuncts()
                .iter()
                .all(|part| self.can_know(part))
            {
                continue;
            }
            for effect in &operator.effects {
                if self.allows(&effect.condition) {
                    for literal in &effect.literals {
                        (
                            self.possible[literal.index()],
                            self.knowable[literal.index()],
                        ) = (true, true);
                    }
                }
            }
            for atom in &operator.observed {
                if let Some(factor) = layout.factors.of_condition(atom) {
                    observed[factor.0] |= self.allows(atom) && self.allows(&atom.is(false));
                }
            }
        }
        let factors = layout.factors.ids().filter(|factor| observed[factor.0]);
        for atom in factors.flat_map(|factor| layout.factors.atoms(factor)) {
            for index in [true, false].map(|value| atom.is(value).index()) {
                self.knowable[index] = self.possible[index];
            }
        }
    }
}

pub fn find<'t>(
    task: &'t Task,
    layout: &Layout,
    belief: &Belief,
    budget: &Budget,
) -> Result<Option<Obstacle<'t>>, Error> {
    let counts = || task.atom_ids().map(|atom| layout.counts(belief, atom));
    let mut bounds = Bounds {
        possible: counts().flat_map(|[no, yes]| [no > 0, yes > 0]).collect(),
        knowable: counts().flat_map(|[no, yes]| [yes == 0, no == 0]).collect(),
    };
    loop {
        budget.check()?;
        let before = bounds.clone();
        bounds.grow(task, layout);
        if bounds == before {
            break;
        }
    }
    let part = task
        .goal
        .conjuncts()
        .iter()
        .find(|part| !bounds.can_know(part));
    Ok(part.map(|part| {
        if bounds.allows(part) {
            Obstacle::NeverKnown(part)
        } else {
            Obstacle::NeverHolds(part)
        }
    }))
}
