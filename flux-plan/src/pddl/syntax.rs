//! A domain and a problem with their names resolved, before grounding.

use super::vocabulary::{ObjectId, PredicateId, Type, Vocabulary};
use crate::source::Place;

pub struct Definition<'s> {
    pub name: String,
    pub vocabulary: Vocabulary,
    pub schemas: Vec<Schema<'s>>,
    pub init: Vec<(Place<'s>, Initial)>,
    pub goal: (Place<'s>, Formula),
    pub hidden: Vec<Hidden<'s>>,
}

/// An action with parameters.
pub struct Schema<'s> {
    pub place: Place<'s>,
    pub name: String,
    pub parameters: Vec<Type>,
    pub precondition: Formula,
    pub effect: Effect,
    /// Has only atoms, `and` and `forall`.
    pub observed: Formula,
}

#[derive(Clone, Copy, Debug)]
pub enum Argument {
    Object(ObjectId),
    /// By its position among those in scope, outermost first.
    Variable(usize),
}

#[derive(Debug)]
pub struct Atom {
    pub predicate: PredicateId,
    pub arguments: Vec<Argument>,
}

/// An atom without variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fact {
    pub predicate: PredicateId,
    pub objects: Vec<ObjectId>,
}

#[derive(Debug)]
pub enum Formula {
    Atom(Atom),
    Equal(Argument, Argument),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Forall(Vec<Type>, Box<Formula>),
    Exists(Vec<Type>, Box<Formula>),
}

#[derive(Debug)]
pub enum Effect {
    Set(Atom, bool),
    And(Vec<Effect>),
    When(Formula, Box<Effect>),
    Forall(Vec<Type>, Box<Effect>),
}

#[derive(Debug)]
pub enum Initial {
    Listed(Fact, bool),
    Unknown(Fact),
    OneOf(Vec<Formula>),
    Holds(Formula),
}

/// One `(:hidden ..)`.
pub struct Hidden<'s> {
    pub place: Place<'s>,
    pub facts: Vec<(Place<'s>, Fact, bool)>,
}

impl Argument {
    pub fn bound(self, bindings: &[ObjectId]) -> ObjectId {
        match self {
            Self::Object(object) => object,
            Self::Variable(position) => bindings[position],
        }
    }
}

impl Atom {
    pub fn bound(&self, bindings: &[ObjectId]) -> Fact {
        Fact {
            predicate: self.predicate,
            objects: self.arguments.iter().map(|a| a.bound(bindings)).collect(),
        }
    }
}
