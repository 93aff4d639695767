//! What a test sequence is made of.

use std::fmt::{self, Write};
use std::rc::Rc;

use super::meaning::{Added, Outcome, Truth};
use super::universe::{Arg, Atom, Universe, Value};

#[derive(Clone, Debug)]
pub struct Script {
    pub universe: Rc<Universe>,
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
    Added(Added<Truth>, Vec<Atom>),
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
    Added(Added<Outcome>, Vec<Atom>),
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

impl Assertion {
    /// To count cases by.
    pub fn name(&self) -> String {
        match self {
            Self::Added(added, _) => added.name.to_owned(),
            _ => kind(self),
        }
    }
}

/// As the call on a state, where there is one.
impl fmt::Display for Query {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Knows(f) => write!(out, "knows({f:?})"),
            Self::KnowsNot(f) => write!(out, "knows_not({f:?})"),
            Self::KnowsOr(v) => write!(out, "knows_or({v:?})"),
            Self::KnowsSome(all) => write!(out, "knows_some({all:?})"),
            Self::KnowsThat(condition) => write!(out, "knows_that({condition})"),
            Self::KnowsVal(all, at) => write!(out, "knows_val of argument {at} in {all:?}"),
            Self::Find(all, at) => write!(out, "find of argument {at} in {all:?}"),
            Self::Instances(all) => write!(out, "instances({all:?})"),
            Self::Domain(number) => write!(out, "domain(X{number})"),
            Self::Entails(_) | Self::World(..) | Self::Unknown(_) => write!(out, "{self:?}"),
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Equal(a, b) => write!(out, "{a:?} == {b:?}"),
            Self::Less(a, b) => write!(out, "{a:?} < {b:?}"),
            Self::Successor(a, b) => write!(out, "{a:?} + 1 == {b:?}"),
            Self::Not(inner) => write!(out, "!({inner})"),
            Self::Or(a, b) => write!(out, "{a} || {b}"),
        }
    }
}

/// As the call on a state, where there is one.
impl fmt::Display for Step {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let effects = |effect: &Effect| format!("{:?}, {:?}", effect.positive, effect.negative);
        match self {
            Self::Assert(Assertion::Holds(f)) => write!(out, "holds({f:?})"),
            Self::Assert(Assertion::HoldsOnly(f, all)) => write!(out, "holds_only({f:?}, {all:?})"),
            Self::Assert(Assertion::NotHolds(f)) => write!(out, "not_holds({f:?})"),
            Self::Assert(Assertion::NotHoldsAll(all)) => write!(out, "not_holds_all({all:?})"),
            Self::Assert(Assertion::OrHolds(v)) => write!(out, "or_holds({v:?})"),
            Self::Assert(Assertion::Post(condition)) => write!(out, "post({condition})"),
            Self::Assert(Assertion::Added(added, v)) => write!(out, "{}({v:?})", added.name),
            Self::Assert(other) => write!(out, "{other:?}"),
            Self::Repeat(assertion) => {
                write!(out, "{}, three times", Self::Assert(assertion.clone()))
            }
            Self::Sense(f) => write!(out, "holds({f:?}), or not_holds if no world has it"),
            Self::Close => out.write_str("close()"),
            Self::Change(Change::Update(effect)) => write!(out, "update({})", effects(effect)),
            Self::Change(Change::UpdateIf(f, then, otherwise)) => {
                write!(
                    out,
                    "update_if({f:?}, ({}), ({}))",
                    effects(then),
                    effects(otherwise)
                )
            }
            Self::Change(Change::Cancel(all)) => write!(out, "cancel({all:?})"),
            Self::Change(Change::Added(added, v)) => write!(out, "{}({v:?})", added.name),
            Self::Change(other) => write!(out, "{other:?}"),
            Self::Ask(query) => write!(out, "{query}"),
            Self::Hypothetically(steps) => {
                let steps: Vec<_> = steps.iter().map(Self::to_string).collect();
                write!(out, "hypothetically {{ {} }}", steps.join("; "))
            }
        }
    }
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
