//! What a test sequence is made of.

use std::fmt::{self, Write};

use crate::universe::{Arg, Atom, Universe, Value};

#[derive(Clone, Debug)]
pub struct Script {
    pub universe: &'static Universe,
    /// One for each variable. `None` is every integer; the model then has only some of the
    /// possible worlds, which is enough to refute a claim.
    pub domains: Vec<Option<Vec<Value>>>,
    /// Leave out every step after which the kernel need not be complete.
    pub is_lossless: bool,
    pub is_traced: bool,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub enum Step {
    Assert(Assertion),
    /// The same percept again and again.
    Repeat(Assertion),
    /// Asserts the fluent if some world has it, and else its negation.
    Sense(Atom),
    Close,
    Change(Change),
    Ask(Query),
    Hypothetically(Vec<Step>),
}

#[derive(Clone, Debug)]
pub enum Assertion {
    Holds(Atom),
    HoldsOnly(Atom, Atom),
    NotHolds(Atom),
    NotHoldsAll(Atom),
    OrHolds(Vec<Atom>),
    Post(Condition),
    /// Nothing holds but these.
    Closed(Vec<Atom>),
    ExactlyOne(Vec<Atom>),
    AtMostOne(Vec<Atom>),
    Implies(Atom, Vec<Atom>),
    Formula(Formula),
    /// Just so many are true.
    Exactly(usize, Vec<Formula>),
    AtLeast(usize, Vec<Formula>),
    AtMost(usize, Vec<Formula>),
}

/// A formula of fluents.
#[derive(Clone, Debug)]
pub enum Formula {
    Holds(Atom),
    Not(Box<Formula>),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

#[derive(Clone, Debug)]
pub enum Change {
    Update(Effect),
    UpdateIf(Atom, Effect, Effect),
    Cancel(Atom),
    Apply(Vec<(Formula, Effect)>),
}

#[derive(Clone, Debug)]
pub struct Effect {
    pub positive: Vec<Atom>,
    pub negative: Vec<Atom>,
}

#[derive(Clone, Debug)]
pub enum Query {
    Knows(Atom),
    KnowsNot(Atom),
    KnowsOr(Vec<Atom>),
    KnowsSome(Atom),
    KnowsThat(Condition),
    /// Asks for the argument of the pattern at this position.
    KnowsVal(Atom, usize),
    Find(Atom, usize),
    Instances(Atom),
    Domain(usize),
    Entails(Formula),
    /// Draws a world in which the formula is true.
    World(u64, Formula),
    Unknown(Atom),
}

/// A formula over the variables.
#[derive(Clone, Debug)]
pub enum Condition {
    Equal(Arg, Arg),
    Less(Arg, Arg),
    Successor(Arg, Arg),
    Not(Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
}

/// The name of an enum's variant, to count cases by.
pub fn kind(value: &impl fmt::Debug) -> String {
    /// Stops the printing after the first piece, which is the name.
    struct First(String);

    impl Write for First {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            self.0.push_str(piece);
            Err(fmt::Error)
        }
    }

    let mut first = First(String::new());
    let _ = write!(first, "{value:?}");
    first.0
}
