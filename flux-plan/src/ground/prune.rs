//! Drops the operators that can never apply, and the atoms that never change.

use std::collections::VecDeque;

use super::instantiate::Grounder;
use crate::Error;
use crate::condition::{AtomId, Condition, Literal};
use crate::task::{Effect, Operator};

/// What each atom of the grounder has become: a constant, or that an atom of the task holds.
pub struct Renumbering {
    pub meanings: Vec<Condition>,
    /// The grounder's number for each atom of the task.
    pub kept: Vec<AtomId>,
}

/// The literals that can come to hold if no effect undoes another.
fn reachable(grounder: &mut Grounder, operators: &[Operator]) -> Result<Vec<bool>, Error> {
    let mut reached = vec![false; 2 * grounder.initial.len()];
    for (number, initial) in grounder.initial.iter().enumerate() {
        for value in [false, true] {
            reached[AtomId(number).is(value).index()] = *initial != Some(!value);
        }
    }
    let mut readers = vec![Vec::new(); reached.len()];
    let mut sizes = Vec::new();
    for (number, operator) in operators.iter().enumerate() {
        let conditions = operator.effects.iter().map(|effect| &effect.condition);
        let read = conditions
            .chain([&operator.precondition])
            .flat_map(Condition::literals);
        sizes.push(
            read.map(|literal| readers[literal.index()].push(number))
                .count(),
        );
    }
    let mut queue: VecDeque<_> = (0..operators.len()).collect();
    let mut queued = vec![true; operators.len()];
    while let Some(number) = queue.pop_front() {
        queued[number] = false;
        grounder.spend(sizes[number])?;
        let operator = &operators[number];
        if !operator
            .precondition
            .holds(&|literal| reached[literal.index()])
        {
            continue;
        }
        for effect in &operator.effects {
            if !effect.condition.holds(&|literal| reached[literal.index()]) {
                continue;
            }
            for literal in &effect.literals {
                reached[literal.index()] = true;
                for reader in std::mem::take(&mut readers[literal.index()]) {
                    if !std::mem::replace(&mut queued[reader], true) {
                        queue.push_back(reader);
                    }
                }
            }
        }
    }
    Ok(reached)
}

impl Renumbering {
    pub fn new(grounder: &mut Grounder, operators: &[Operator]) -> Result<Self, Error> {
        let reached = reachable(grounder, operators)?;
        let mut kept = Vec::new();
        let meaning =
            |atom: AtomId| match [false, true].map(|value| reached[atom.is(value).index()]) {
                [true, true] => {
                    kept.push(atom);
                    AtomId(kept.len() - 1).is(true).into()
                }
                [_, value] => Condition::constant(value),
            };
        let meanings = (0..grounder.initial.len())
            .map(AtomId)
            .map(meaning)
            .collect();
        Ok(Self { meanings, kept })
    }

    fn literal(&self, literal: Literal) -> Condition {
        self.meanings[literal.atom().0].is(literal.value())
    }

    pub fn condition(&self, condition: &Condition) -> Condition {
        condition.substitute(&|literal| self.literal(literal))
    }

    fn effect(&self, effect: &Effect) -> Option<Effect> {
        let condition = self.condition(&effect.condition);
        let literals: Vec<_> = effect
            .literals
            .iter()
            .flat_map(|&l| self.literal(l).literals())
            .collect();
        (condition.as_constant() != Some(false) && !literals.is_empty()).then_some(Effect {
            condition,
            literals,
        })
    }

    pub fn operator(&self, operator: Operator) -> Option<Operator> {
        let precondition = self.condition(&operator.precondition);
        (precondition.as_constant() != Some(false)).then(|| Operator {
            precondition,
            effects: operator
                .effects
                .iter()
                .filter_map(|effect| self.effect(effect))
                .collect(),
            observed: operator
                .observed
                .iter()
                .map(|atom| self.condition(atom))
                .collect(),
            action: operator.action,
        })
    }
}
