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
    /// Its source, without attributes.
    pub text: String,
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
    pub order: Option<Order<Ident>>,
}

/// The order in which a head is tried as a partner. `N` names a value in it.
#[derive(Clone, Copy)]
pub enum Order<N> {
    Oldest,
    Newest,
    Min(N),
    Max(N),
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
    Not(Span, Vec<Goal>),
    Absent(Query),
    Aggregate(Box<Aggregate>),
    Ask(Question, Formula<Leaf>),
}

/// `c(patterns) if test`, with the test split at `&&`.
pub struct Query {
    pub call: Call,
    pub filter: Vec<Expr>,
}

/// `let pattern = function value of query`.
pub struct Aggregate {
    pub pattern: Pat,
    pub ty: Option<Type>,
    pub function: Function,
    /// `None` for `count`.
    pub value: Option<Expr>,
    pub query: Query,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Function {
    Count,
    Sum,
    Min,
    Max,
    Collect,
}

impl Function {
    pub const NAMES: [(&str, Self); 5] = [
        ("count", Self::Count),
        ("sum", Self::Sum),
        ("min", Self::Min),
        ("max", Self::Max),
        ("collect", Self::Collect),
    ];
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
    /// `name = ..`, which assigns if the name is `mut`, and is otherwise the other goal.
    Assign(Tokens, Box<syn::Result<Self>>),
    /// With its tokens, if it is written as a comparison.
    Post(Formula<Leaf>, Option<Tokens>),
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
#[derive(Clone)]
pub enum Term<L> {
    Leaf(L),
    Int(i64),
    Symbol(String),
    Compound(String, Vec<Self>),
    /// `name(args)`, as written. [`Self::map`] makes it a symbol or a compound term.
    Applied(Ident, Vec<Self>),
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
    pub fn named(name: String, args: Vec<Self>) -> Self {
        if args.is_empty() {
            Self::Symbol(name)
        } else {
            Self::Compound(name, args)
        }
    }

    /// The names in it that are written as a function's would be.
    pub fn applied(&self) -> Vec<&Ident> {
        let (own, parts) = match self {
            Self::Applied(name, args) => (Some(name), args.iter().chain(None)),
            Self::Compound(_, args) => (None, args.iter().chain(None)),
            Self::List(items, tail) => (None, items.iter().chain(tail.as_deref())),
            _ => return Vec::new(),
        };
        own.into_iter()
            .chain(parts.flat_map(Self::applied))
            .collect()
    }

    pub fn map<M>(self, leaf: &mut impl FnMut(L) -> M) -> Term<M> {
        let mut all = |terms: Vec<Self>| terms.into_iter().map(|term| term.map(leaf)).collect();
        match self {
            Self::Leaf(own) => Term::Leaf(leaf(own)),
            Self::Int(value) => Term::Int(value),
            Self::Symbol(text) => Term::Symbol(text),
            Self::Compound(name, args) => Term::Compound(name, all(args)),
            Self::Applied(name, args) => Term::named(name.unraw().to_string(), all(args)),
            Self::List(items, tail) => {
                Term::List(all(items), tail.map(|tail| Box::new(tail.map(leaf))))
            }
        }
    }

    pub fn leaves(&self) -> Vec<&L> {
        match self {
            Self::Leaf(leaf) => vec![leaf],
            Self::Int(_) | Self::Symbol(_) => Vec::new(),
            Self::Compound(_, args) | Self::Applied(_, args) => {
                args.iter().flat_map(Self::leaves).collect()
            }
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
        let (mut terms, mut values) = (Vec::new(), Vec::new());
        self.parts(&mut terms, &mut values);
        values.extend(terms.into_iter().flat_map(Term::leaves));
        values
    }

    /// Adds its terms, and its Rust domains and formulas.
    pub fn parts<'a>(&'a self, terms: &mut Vec<&'a Term<L>>, values: &mut Vec<&'a L>) {
        match self {
            Self::All(parts) | Self::Any(parts) => {
                for part in parts {
                    part.parts(terms, values);
                }
            }
            Self::Not(inner) => inner.parts(terms, values),
            Self::Compare(_, a, b) => terms.extend([a.terms(), b.terms()].concat()),
            Self::Within(term, domain) => {
                terms.push(term);
                values.push(domain);
            }
            Self::AllDifferent(list) => terms.push(list),
            Self::Rust(value) => values.push(value),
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

    fn terms(&self) -> Vec<&Term<L>> {
        match self {
            Self::Term(term) => vec![term],
            Self::Chain(first, rest) => std::iter::once(&**first)
                .chain(rest.iter().map(|(_, operand)| operand))
                .flat_map(Self::terms)
                .collect(),
        }
    }
}
