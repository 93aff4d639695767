//! Programs as data. It shares nothing with the compiler's own syntax tree.

mod print;
pub mod rust;

use std::ops::Range;

use rust::Function;

pub const NIL: &str = "[]";
pub const CONS: &str = "[|]";
pub const PAIR: &str = "(,)";
pub const INTS: &str = "Vec<i64>";
pub const TERMS: &str = "Vec<Term>";
pub const KEYED: &str = "(Term, i64)";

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
    /// Another name for `Term`. A variable of it is a `Term`.
    Alias,
    /// `Option<Term>`.
    Maybe,
    /// `(Term, i64)`.
    Keyed,
    /// A struct around a term.
    Held,
    Ints,
    Terms,
    /// A struct with a `Cell`, and methods that take it in every way.
    Bag,
    /// Integers that something lends. No constraint has this type, or the next.
    Slice,
    Truth,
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
    /// A symbol, compound term, list cell, tuple, vector, struct or enum variant.
    Node(&'static str, Vec<Expr>),
    /// The Rust pattern `low..=high`.
    Between(i64, i64),
    /// `..` at the end of a slice pattern.
    Rest,
    Arithmetic(Box<Expr>, char, Box<Expr>),
    Call(&'static Function, Vec<Expr>),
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
    Each(Name, Expr),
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
    /// A `let` without a type.
    Bind(Name, Expr),
    Holds(Expr),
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
    /// A `let` without a type.
    Bind(Name, Expr),
    LetMut(Name, Type, Expr),
    /// One of [`rust::CHANGES`], its variable and argument, and the name for its result.
    Change(&'static Function, Name, Expr, Option<Name>),
    /// A comparison of integers, which fails if it is false.
    Test(Comparison),
    /// `{ expression }`, whose value is not used.
    Dropped(Expr),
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
    /// Whether its terms may be inside Rust values, where only their methods can test them.
    pub has_rust: bool,
    /// How many `c0` a solver is told first, and the end of the range of their integers.
    pub crowd: Option<(usize, usize)>,
    /// Whether the compiler warns of it, if that is known.
    pub draws_warning: Option<bool>,
}

impl Program {
    pub fn new(constraints: Vec<Vec<Type>>, rules: Vec<Rule>) -> Self {
        Self {
            constraints,
            rules,
            included: None,
            has_rust: false,
            crowd: None,
            draws_warning: None,
        }
    }
}

impl Type {
    pub fn text(self) -> &'static str {
        match self {
            Self::Int => "i64",
            Self::Pair => "(i64, i64)",
            Self::Shape => "Shape",
            Self::Term => "Term",
            Self::Alias => "Alias",
            Self::Maybe => "Option<Term>",
            Self::Keyed => KEYED,
            Self::Held => "Held",
            Self::Ints => INTS,
            Self::Terms => TERMS,
            Self::Bag => "Bag",
            Self::Slice | Self::Truth => unreachable!("{self:?} is never written"),
        }
    }

    /// The constructors of a Rust type, each with the types of its parts.
    pub fn constructors(self) -> &'static [(&'static str, &'static [Self])] {
        use Type::{Int, Term};
        match self {
            Self::Pair => &[(PAIR, &[Int, Int])],
            Self::Shape => &[
                ("Dot", &[]),
                ("Line", &[Int]),
                ("Line", &[Int]),
                ("Rect", &[Int, Int]),
            ],
            Self::Maybe => &[
                ("None", &[]),
                ("Some", &[Term]),
                ("Some", &[Term]),
                ("Some", &[Term]),
            ],
            Self::Keyed => &[(KEYED, &[Term, Int])],
            Self::Held => &[("Held", &[Term])],
            Self::Ints => &[(INTS, &[]), (INTS, &[Int]), (INTS, &[Int, Int])],
            Self::Terms => &[
                (TERMS, &[]),
                (TERMS, &[Term]),
                (TERMS, &[Term]),
                (TERMS, &[Term, Term]),
            ],
            Self::Bag => &[("Bag", &[Int]), ("Bag", &[Int, Int])],
            _ => &[],
        }
    }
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
