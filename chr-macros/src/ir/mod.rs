//! A checked program: every name is resolved, and every argument parsed by its declared type.

mod walk;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, Span};
use syn::{Attribute, Generics, Pat, Path, Type, Visibility};

use crate::interface::{self, ConstraintId, Interface, PartId};
pub use crate::parse::ast::{Arithmetic, Formula, Function, Order, Question, Term};
pub use crate::rust::Code;
pub use walk::{Node, free_variables, nodes_of};

pub struct Program {
    pub id: PartId,
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub generics: Generics,
    pub context: Option<(Ident, Type)>,
    pub saving: Option<Saving>,
    pub compiled: CompiledWhere,
    pub includes: Vec<Include>,
    pub declarations: Vec<Declaration>,
    /// Its own constraints and the included ones.
    pub constraints: BTreeMap<ConstraintId, interface::Constraint>,
    pub rules: Vec<Rule>,
}

/// Where a program becomes machine code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CompiledWhere {
    Run,
    /// `#[precompiled]`
    Declared,
    /// `#[part]`: it is never run by itself.
    Included,
}

/// A `#[serde]` on the program.
pub struct Saving {
    pub span: Span,
    /// That of a `cfg_attr` around it.
    pub condition: Option<proc_macro2::TokenStream>,
    pub is_by_name: bool,
}

pub struct Include {
    pub path: Path,
    pub interface: Interface,
    pub place: interface::Include,
}

/// What only the declaring block knows of a constraint.
pub struct Declaration {
    pub id: ConstraintId,
    pub name: Ident,
    pub attributes: Vec<Attribute>,
    pub types: Vec<Type>,
    /// The first declaration of the block with the same types, whose struct it shares.
    pub same_types_as: usize,
    /// The obligatory constraints that it need not share a rule with.
    pub exemptions: Vec<Ident>,
    /// Whether its types are unknown after a mistake.
    pub is_broken: bool,
}

pub struct Rule {
    pub name: String,
    pub text: String,
    pub span: Span,
    /// Lint levels for its code.
    pub attributes: Vec<Attribute>,
    pub may_be_dead: bool,
    /// Whether it adds derived constraints. It then reads mirrors in place of ordinary ones.
    pub is_deriving: bool,
    /// The kept ones, then the removed ones.
    pub heads: Vec<Head>,
    pub guard: Vec<Guard>,
    pub body: Vec<Goal>,
    pub variables: Vec<Variable>,
    /// The names of the compound terms that it builds, which could be taken for functions.
    pub functors: Vec<Ident>,
}

/// A variable's position in its rule. A name that is shadowed is two variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct VarId(pub usize);

pub type VarSet = BTreeSet<VarId>;

#[derive(Clone)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent facts")]
pub struct Variable {
    pub name: Ident,
    /// What generated code calls it: its own name, unless another variable of the rule has that.
    pub local: Ident,
    pub kind: Kind,
    /// Its type, if it is a whole argument of a primitive one.
    pub primitive: Option<String>,
    /// Whether it is known to be a number, a `bool` or a `char`.
    pub is_scalar: bool,
    pub is_mut: bool,
    /// Whether a kept head has it, so that the store still has the value after a firing.
    pub is_kept: bool,
    /// Whether it may be bound to a reference, of which a body then gets a clone.
    pub is_lent: bool,
    /// Whether its value comes from the context, so that a term in it is not resolved.
    pub is_from_context: bool,
    /// An argument that it is given as, whole.
    pub becomes: Option<(ConstraintId, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Term,
    /// Bound by a pattern for a Rust argument.
    Value,
    /// Bound by `let`, `for` or `choose`, so it may be a term or not.
    Local,
    Context,
}

pub struct Head {
    pub pattern: Pattern,
    pub is_removed: bool,
    pub is_passive: bool,
    pub order: Option<Order<VarId>>,
    /// In a deriving rule, it stands for an `absent` or an aggregate, whose changes start a search.
    pub is_query: bool,
}

/// A constraint with a pattern for each argument.
#[derive(Clone)]
pub struct Pattern {
    pub span: Span,
    pub constraint: ConstraintId,
    pub args: Vec<ArgPattern>,
    pub text: String,
}

#[derive(Clone)]
pub enum ArgPattern {
    /// A leaf is a variable, or `None` for `_`.
    Term(Term<Option<VarId>>),
    Rust(RustPattern),
}

#[derive(Clone)]
pub struct RustPattern {
    pub pat: Pat,
    /// The names that it binds, once per place.
    pub names: Vec<(Ident, VarId)>,
}

pub struct Binding {
    pub pattern: RustPattern,
    pub ty: Option<Type>,
    pub value: Code,
}

pub enum Guard {
    Test(Box<Code>),
    Let(Box<Binding>),
    For(Box<Binding>),
    /// `for item in members(list)`, or `for (item, rest) in select(list)`.
    Members {
        list: VarId,
        item: Option<VarId>,
        rest: Option<VarId>,
    },
    Not(Span, Vec<Goal>),
    Absent(Query),
    Aggregate(Box<Aggregate>),
    Ask(Question, Formula<Leaf>),
}

/// The stored constraints that an `absent` or an aggregate is about.
pub struct Query {
    /// Its position among those of the program.
    pub number: usize,
    pub pattern: Pattern,
    /// The variables that have values by then. Its others match anything.
    pub known: VarSet,
    pub filter: Vec<Code>,
}

pub struct Aggregate {
    pub pattern: RustPattern,
    pub ty: Option<Type>,
    pub function: Function,
    pub value: Option<Code>,
    pub query: Query,
}

pub enum Goal {
    Call(ConstraintId, Vec<Arg>),
    /// Adds a derived constraint.
    Derive(ConstraintId, Vec<Arg>),
    Unify(Term<Leaf>, Term<Leaf>),
    Post(Formula<Leaf>),
    /// Does nothing, but warns there unless one of these variables turns out to be a term.
    WarnUnlessTerm(Span, Vec<VarId>),
    Label(Term<Leaf>),
    Fresh(Vec<VarId>),
    Let(Box<Binding>),
    Statements(Box<Code>),
    Fail,
    If(Vec<Guard>, Vec<Goal>, Vec<Goal>),
    For(Box<Binding>, Vec<Goal>),
    Either(Vec<Vec<Goal>>),
    /// The goals are those after it, which see its names.
    Choose(Box<Binding>, Vec<Goal>),
}

pub enum Arg {
    Term(Term<Leaf>),
    Rust(Box<Code>),
}

pub enum Leaf {
    /// With the place of this mention.
    Var(VarId, Span),
    Fresh,
    Wildcard,
    Rust(Box<Code>),
}

impl Program {
    pub fn is_part(&self) -> bool {
        self.compiled == CompiledWhere::Included
    }

    /// Whether a head of `rule` has an argument that is a term.
    pub fn has_terms(&self, rule: &Rule) -> bool {
        let mut heads = rule.heads.iter();
        heads.any(|head| self.constraints[&head.pattern.constraint].has_terms())
    }
}

impl Rule {
    pub fn variable(&self, id: VarId) -> &Variable {
        &self.variables[id.0]
    }

    pub fn is_propagation(&self) -> bool {
        self.heads.iter().all(|head| !head.is_removed)
    }
}

impl Guard {
    pub fn may_suspend(&self) -> bool {
        matches!(self, Self::Not(..))
    }

    /// Whether it is a `for`, which the goals after it may come back to.
    pub fn is_search(&self) -> bool {
        matches!(self, Self::For(_) | Self::Members { .. })
    }

    pub fn query(&self) -> Option<&Query> {
        match self {
            Self::Absent(query) => Some(query),
            Self::Aggregate(aggregate) => Some(&aggregate.query),
            _ => None,
        }
    }
}

impl Goal {
    /// Whether what follows it may have to wait on the heap.
    pub fn may_suspend(&self) -> bool {
        match self {
            Self::Fresh(_)
            | Self::Derive(..)
            | Self::Let(_)
            | Self::Statements(_)
            | Self::WarnUnlessTerm(..)
            | Self::Fail => false,
            Self::If(guard, ..) if guard.iter().any(Guard::may_suspend) => true,
            Self::If(_, then, otherwise) => then.iter().chain(otherwise).any(Self::may_suspend),
            Self::For(_, body) => body.iter().any(Self::may_suspend),
            _ => true,
        }
    }
}

impl Pattern {
    /// Its variables, once per place.
    pub fn variables(&self) -> Vec<VarId> {
        self.args.iter().flat_map(ArgPattern::variables).collect()
    }

    /// The first argument that is just this variable.
    pub fn position_of(&self, id: VarId) -> Option<usize> {
        self.args
            .iter()
            .position(|arg| arg.as_plain() == Some(Some(id)))
    }
}

impl ArgPattern {
    pub fn variables(&self) -> Vec<VarId> {
        match self {
            Self::Term(term) => term.leaves().into_iter().flatten().copied().collect(),
            Self::Rust(pattern) => pattern.variables().collect(),
        }
    }

    /// `Some` if this is just a name, or `Some(None)` if it is just `_`.
    #[expect(clippy::option_option)]
    pub fn as_plain(&self) -> Option<Option<VarId>> {
        match self {
            Self::Term(Term::Leaf(leaf)) => Some(*leaf),
            Self::Term(_) => None,
            Self::Rust(pattern) => pattern.as_plain(),
        }
    }
}

impl RustPattern {
    pub fn variables(&self) -> impl Iterator<Item = VarId> {
        self.names.iter().map(|(_, id)| *id)
    }

    /// As [`ArgPattern::as_plain`].
    #[expect(clippy::option_option)]
    pub fn as_plain(&self) -> Option<Option<VarId>> {
        match (&self.pat, &self.names[..]) {
            (Pat::Wild(_), _) => Some(None),
            (Pat::Ident(name), [(_, id)]) if name.subpat.is_none() => Some(Some(*id)),
            _ => None,
        }
    }
}
