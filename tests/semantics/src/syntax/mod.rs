//! Programs as data. It shares nothing with the compiler's own syntax tree.

mod print;

use std::ops::Range;

pub const NIL: &str = "[]";
pub const CONS: &str = "[|]";
pub const PAIR: &str = "(,)";

/// A rule's variables are numbered from zero.
pub type Name = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    /// A tuple of two integers.
    Pair,
    /// An enum that is not `Copy`.
    Shape,
    Term,
}

/// A pattern or an expression, of any type.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    /// `_`: anything in a pattern, a new variable in a body.
    Blank,
    /// The term that stands for every value.
    Wildcard,
    Name(Name),
    Int(i64),
    /// A symbol, compound term, list cell, tuple or enum variant.
    Node(&'static str, Vec<Expr>),
    /// The Rust pattern `low..=high`.
    Between(i64, i64),
    Arithmetic(Box<Expr>, char, Box<Expr>),
}

/// A constraint with patterns or expressions as its arguments.
#[derive(Clone, Debug)]
pub struct Atom {
    pub constraint: usize,
    pub args: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Head {
    pub atom: Atom,
    pub is_removed: bool,
    pub is_passive: bool,
}

#[derive(Clone, Debug)]
pub struct Comparison(pub Expr, pub &'static str, pub Expr);

/// What a `for` or a `choose` binds, and to which items.
#[derive(Clone, Debug)]
pub enum Items {
    Below(Name, Expr),
    Members { item: Name, list: Name },
    Select { item: Name, rest: Name, list: Name },
}

#[derive(Clone, Debug)]
pub enum Guard {
    Compare(Comparison),
    /// `entailed` or `possible`, on integers.
    Ask(&'static str, Comparison),
    /// A built-in test on terms, and the answer that it must give.
    Test(&'static str, Vec<Name>, bool),
    Let(Name, Expr),
    /// `let Some(first) = second.as_int()`.
    AsInt(Name, Name),
    For(Items),
    Absent(Atom),
    Not(Vec<Goal>),
    /// Holds, unless a test has armed it to panic.
    Tripwire,
}

#[derive(Clone, Debug)]
pub enum Goal {
    Call(Atom),
    Unify(Expr, Expr),
    Fresh(Name),
    Let(Name, Expr),
    Fail,
    If(Vec<Guard>, Vec<Goal>, Vec<Goal>),
    For(Items, Vec<Goal>),
    Either(Vec<Vec<Goal>>),
    Choose(Items),
    /// Does nothing, in so large a stack frame that the next call unwinds to the heap.
    Ballast,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// The kept ones first.
    pub heads: Vec<Head>,
    pub guard: Vec<Guard>,
    pub body: Vec<Goal>,
}

#[derive(Clone, Debug)]
pub struct Program {
    /// The argument types of `c0`, `c1` and so on.
    pub constraints: Vec<Vec<Type>>,
    /// `r0`, `r1` and so on.
    pub rules: Vec<Rule>,
    /// The rules that are written in a block of their own, which the other includes.
    pub included: Option<Range<usize>>,
}

impl Rule {
    pub fn is_propagation(&self) -> bool {
        self.heads.iter().all(|head| !head.is_removed)
    }
}

impl Expr {
    pub fn list(items: Vec<Self>, tail: Self) -> Self {
        items
            .into_iter()
            .rfold(tail, |tail, item| Self::Node(CONS, vec![item, tail]))
    }

    pub fn constant(name: &'static str) -> Self {
        Self::Node(name, Vec::new())
    }
}
