//! A block as it is written.

use proc_macro2::{Ident, Punct, Span};
use syn::ext::IdentExt;
use syn::{Attribute, Expr, Generics, Pat, Path, Type, Visibility};

use super::Tokens;

pub struct Block {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub generics: Generics,
    pub items: Vec<Item>,
}

impl Block {
    pub fn includes(&self) -> impl Iterator<Item = &Path> {
        self.items.iter().filter_map(|item| match item {
            Item::Include(path) => Some(path),
            _ => None,
        })
    }
}

pub enum Item {
    Constraint(Declaration),
    Context(Ident, Box<Type>),
    Include(Path),
    Rule(Rule),
}

pub struct Declaration {
    pub attributes: Vec<Attribute>,
    pub is_private: bool,
    pub name: Ident,
    pub parameters: Vec<(Ident, Type)>,
    /// After a mistake in the list, uses of the constraint are not checked.
    pub is_broken: bool,
}

pub struct Rule {
    pub attributes: Vec<Attribute>,
    pub name: Option<Ident>,
    pub heads: Vec<Head>,
    pub guard: Vec<Guard>,
    pub body: Vec<Goal>,
    /// A goal with a mistake was left out, and with it any names that it binds.
    pub is_broken: bool,
}

impl Rule {
    /// What errors, traces and documentation call it, if it is rule `number` of `program`.
    pub fn title(&self, program: &Ident, number: usize) -> String {
        self.name.as_ref().map_or_else(
            || format!("{program}#{number}"),
            |name| name.unraw().to_string(),
        )
    }
}

pub struct Head {
    pub call: Call,
    pub is_removed: bool,
    pub is_passive: bool,
}

/// `name(args)`, or `name` alone.
pub struct Call {
    pub name: Ident,
    pub args: Vec<Tokens>,
    pub whole: Tokens,
}

/// `pattern = value` after `let`, or `pattern in value` after `for` and `choose`.
pub struct Binding {
    pub pattern: Pat,
    pub ty: Option<Type>,
    pub value: Expr,
}

pub enum Guard {
    Test(Box<Expr>),
    Let(Box<Binding>),
    For(Box<Binding>),
    Not(Vec<Goal>),
    Absent(Call),
    Ask(Question, Formula<Leaf>),
}

/// What a guard asks the finite-domain solver.
#[derive(Clone, Copy)]
pub enum Question {
    Entailed,
    Possible,
}

pub enum Goal {
    Call(Call),
    Unify(Term<Leaf>, Term<Leaf>),
    Post(Formula<Leaf>),
    Label(Term<Leaf>),
    Fresh(Vec<Ident>),
    Let(Box<Binding>),
    Statements(Box<Expr>),
    Fail,
    If(Vec<Guard>, Vec<Goal>, Vec<Goal>),
    For(Box<Binding>, Vec<Goal>),
    Either(Vec<Vec<Goal>>),
    Choose(Box<Binding>),
}

/// A term, or a term pattern, whose leaves are `L`.
pub enum Term<L> {
    Leaf(L),
    Int(i64),
    Symbol(String),
    Compound(String, Vec<Self>),
    /// Items, and the tail unless that is `[]`.
    List(Vec<Self>, Option<Box<Self>>),
}

pub enum Leaf {
    Name(Ident),
    Underscore(Span),
    Wildcard(Punct),
    Rust(Box<Expr>),
}

pub enum Formula<L> {
    All(Vec<Self>),
    Any(Vec<Self>),
    Not(Box<Self>),
    /// The name of the runtime's constructor, and the two sides.
    Compare(&'static str, Arithmetic<L>, Arithmetic<L>),
    /// A term, and a Rust value that converts to a domain.
    Within(Term<L>, L),
    AllDifferent(Term<L>),
    /// A Rust value that converts to a formula.
    Rust(L),
}

pub enum Arithmetic<L> {
    Term(Term<L>),
    /// The first operand, then each operator (`+`, `-` or `*`) with its operand, left to right.
    Chain(Box<Self>, Vec<(char, Self)>),
}

impl<L> Term<L> {
    pub fn map<M>(self, leaf: &mut impl FnMut(L) -> M) -> Term<M> {
        let mut all = |terms: Vec<Self>| terms.into_iter().map(|term| term.map(leaf)).collect();
        match self {
            Self::Leaf(own) => Term::Leaf(leaf(own)),
            Self::Int(value) => Term::Int(value),
            Self::Symbol(text) => Term::Symbol(text),
            Self::Compound(name, args) => Term::Compound(name, all(args)),
            Self::List(items, tail) => {
                Term::List(all(items), tail.map(|tail| Box::new(tail.map(leaf))))
            }
        }
    }

    pub fn leaves(&self) -> Vec<&L> {
        match self {
            Self::Leaf(leaf) => vec![leaf],
            Self::Int(_) | Self::Symbol(_) => Vec::new(),
            Self::Compound(_, args) => args.iter().flat_map(Self::leaves).collect(),
            Self::List(items, tail) => items
                .iter()
                .chain(tail.as_deref())
                .flat_map(Self::leaves)
                .collect(),
        }
    }
}

impl<L> Formula<L> {
    pub fn map<M>(self, leaf: &mut impl FnMut(L) -> M) -> Formula<M> {
        let mut all = |parts: Vec<Self>| parts.into_iter().map(|part| part.map(leaf)).collect();
        match self {
            Self::All(parts) => Formula::All(all(parts)),
            Self::Any(parts) => Formula::Any(all(parts)),
            Self::Not(inner) => Formula::Not(Box::new(inner.map(leaf))),
            Self::Compare(name, a, b) => Formula::Compare(name, a.map(leaf), b.map(leaf)),
            Self::Within(term, domain) => Formula::Within(term.map(leaf), leaf(domain)),
            Self::AllDifferent(list) => Formula::AllDifferent(list.map(leaf)),
            Self::Rust(value) => Formula::Rust(leaf(value)),
        }
    }

    pub fn leaves(&self) -> Vec<&L> {
        match self {
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::leaves).collect(),
            Self::Not(inner) => inner.leaves(),
            Self::Compare(_, a, b) => [a.leaves(), b.leaves()].concat(),
            Self::Within(term, domain) => [term.leaves(), vec![domain]].concat(),
            Self::AllDifferent(list) => list.leaves(),
            Self::Rust(value) => vec![value],
        }
    }
}

impl<L> Arithmetic<L> {
    fn map<M>(self, leaf: &mut impl FnMut(L) -> M) -> Arithmetic<M> {
        match self {
            Self::Term(term) => Arithmetic::Term(term.map(leaf)),
            Self::Chain(first, rest) => Arithmetic::Chain(
                Box::new(first.map(leaf)),
                rest.into_iter()
                    .map(|(operator, operand)| (operator, operand.map(leaf)))
                    .collect(),
            ),
        }
    }

    fn leaves(&self) -> Vec<&L> {
        match self {
            Self::Term(term) => term.leaves(),
            Self::Chain(first, rest) => std::iter::once(&**first)
                .chain(rest.iter().map(|(_, operand)| operand))
                .flat_map(Self::leaves)
                .collect(),
        }
    }
}
