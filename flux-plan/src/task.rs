//! A problem after grounding.

use crate::Action;
use crate::condition::{AtomId, Condition, Literal, Valuation};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OperatorId(pub usize);

#[derive(Debug)]
pub struct Task {
    /// Each atom, printed.
    pub atoms: Vec<String>,
    /// Each atom's value at the start, or `None` if only the constraints speak of it.
    pub initial: Vec<Option<bool>>,
    pub constraints: Vec<Constraint>,
    pub operators: Vec<Operator>,
    pub goal: Condition,
}

#[derive(Debug)]
pub enum Constraint {
    OneOf(Vec<Condition>),
    Holds(Condition),
}

/// What a ground action needs, does and observes.
#[derive(Debug)]
pub struct Operator {
    pub action: Action,
    pub precondition: Condition,
    pub effects: Vec<Effect>,
    /// For each observed atom, that it holds. That may be a constant.
    pub observed: Vec<Condition>,
}

#[derive(Debug)]
pub struct Effect {
    pub condition: Condition,
    pub literals: Vec<Literal>,
}

impl Task {
    pub fn atom_ids(&self) -> impl Iterator<Item = AtomId> + use<> {
        (0..self.atoms.len()).map(AtomId)
    }

    /// The atoms that are not given a value at the start.
    pub fn open_atoms(&self) -> impl Iterator<Item = AtomId> {
        self.atom_ids()
            .filter(|atom| self.initial[atom.0].is_none())
    }

    pub fn operator_ids(&self) -> impl Iterator<Item = OperatorId> + use<> {
        (0..self.operators.len()).map(OperatorId)
    }

    pub fn operator(&self, id: OperatorId) -> &Operator {
        &self.operators[id.0]
    }

    /// Those of all operators.
    pub fn effects(&self) -> impl Iterator<Item = &Effect> {
        self.operators.iter().flat_map(|operator| &operator.effects)
    }

    /// As PDDL.
    pub fn print(&self, condition: &Condition) -> String {
        let list = |word: &str, parts: &[Condition]| {
            let parts = parts.iter().map(|part| format!(" {}", self.print(part)));
            format!("({word}{})", parts.collect::<String>())
        };
        match condition {
            Condition::Literal(literal) => {
                print_literal(&self.atoms[literal.atom().0], literal.value())
            }
            Condition::All(parts) => list("and", parts),
            Condition::Any(parts) => list("or", parts),
        }
    }
}

pub fn print_literal(atom: &str, value: bool) -> String {
    if value {
        atom.to_owned()
    } else {
        format!("(not {atom})")
    }
}

impl Constraint {
    pub fn parts(&self) -> &[Condition] {
        match self {
            Self::OneOf(parts) => parts,
            Self::Holds(condition) => std::slice::from_ref(condition),
        }
    }
}

impl Operator {
    /// The atoms on which it depends whether it applies, what it does and what it observes.
    pub fn reads(&self) -> impl Iterator<Item = AtomId> {
        let conditions = self.effects.iter().map(|effect| &effect.condition);
        let conditions = conditions.chain(&self.observed).chain([&self.precondition]);
        conditions.flat_map(Condition::atoms)
    }

    /// Conditions read the world as it was, and adding wins over deleting.
    pub fn apply(&self, world: &mut Valuation) {
        let effects = self
            .effects
            .iter()
            .filter(|effect| world.satisfies(&effect.condition));
        let mut literals: Vec<_> = effects.flat_map(|effect| &effect.literals).collect();
        literals.sort_unstable_by_key(|literal| literal.value());
        for literal in literals {
            world.0[literal.atom().0] = literal.value();
        }
    }

    /// That the observed atoms have the values in `percept`.
    pub fn observation(&self, percept: &[bool]) -> Condition {
        Condition::all(
            self.observed
                .iter()
                .zip(percept)
                .map(|(atom, &value)| atom.is(value)),
        )
    }
}

impl Effect {
    /// Those that it sets.
    pub fn atoms(&self) -> impl Iterator<Item = AtomId> {
        self.literals.iter().map(|literal| literal.atom())
    }
}
