//! A checked program: every name is resolved, and every argument parsed by its declared type.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, Span};
use syn::{Attribute, Expr, Generics, Pat, Path, Type, Visibility};

use crate::interface::{self, ConstraintId, Interface, PartId};
pub use crate::parse::ast::{Arithmetic, Formula, Question, Term};

pub struct Program {
    pub id: PartId,
    pub attributes: Vec<Attribute>,
    pub is_traced: bool,
    pub visibility: Visibility,
    pub name: Ident,
    pub generics: Generics,
    pub context: Option<(Ident, Type)>,
    pub includes: Vec<Include>,
    pub declarations: Vec<Declaration>,
    /// Its own constraints and the included ones.
    pub constraints: BTreeMap<ConstraintId, interface::Constraint>,
    pub rules: Vec<Rule>,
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
    /// The same as text, to compare.
    pub types_text: String,
    /// The obligatory constraints that it need not share a rule with.
    pub exemptions: Vec<Ident>,
    /// Whether its types are unknown after a mistake.
    pub is_broken: bool,
}

pub struct Rule {
    pub name: String,
    pub span: Span,
    /// Lint levels for its code.
    pub attributes: Vec<Attribute>,
    pub may_be_dead: bool,
    /// The kept ones, then the removed ones.
    pub heads: Vec<Head>,
    pub guard: Vec<Guard>,
    pub body: Vec<Goal>,
    pub variables: Vec<Variable>,
}

/// A variable's position in its rule. A name that is shadowed is two variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct VarId(pub usize);

pub type VarSet = BTreeSet<VarId>;

pub struct Variable {
    pub name: Ident,
    pub kind: Kind,
    /// Whether a `let` binds it to something borrowed.
    pub is_lent: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Term,
    /// Bound by a pattern for a Rust argument.
    Value,
    /// Bound by `let`, `for` or `choose`, so it may be a term or not.
    Local,
    /// Bound by `let mut`, and left to Rust.
    Mutable,
    Context,
}

pub struct Head {
    pub pattern: Pattern,
    pub is_removed: bool,
    pub is_passive: bool,
}

/// A constraint with a pattern for each argument.
pub struct Pattern {
    pub constraint: ConstraintId,
    pub args: Vec<ArgPattern>,
    pub text: String,
}

pub enum ArgPattern {
    /// A leaf is a variable, or `None` for `_`.
    Term(Term<Option<VarId>>),
    Rust(RustPattern),
}

pub struct RustPattern {
    pub pat: Pat,
    /// The names that it binds, once per place.
    pub names: Vec<(Ident, VarId)>,
}

/// A Rust expression.
pub struct Code {
    pub expr: Expr,
    /// The variables that it mentions, once per mention.
    pub mentions: Vec<VarId>,
}

pub struct Binding {
    pub pattern: RustPattern,
    pub ty: Option<Type>,
    pub value: Code,
    /// Whether the value is an iterator that borrows its items.
    pub is_lent: bool,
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
    Not(Vec<Goal>),
    Absent(Absent),
    Ask(Question, Formula<Leaf>),
}

pub struct Absent {
    /// Its position among those of the program.
    pub number: usize,
    pub pattern: Pattern,
    /// The variables that have values by then. Its others match anything.
    pub known: VarSet,
}

pub enum Goal {
    Call(ConstraintId, Vec<Arg>),
    Unify(Term<Leaf>, Term<Leaf>),
    Post(Formula<Leaf>),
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

/// A guard goal or a body goal, for walks that see both.
#[derive(Clone, Copy)]
pub enum Node<'a> {
    Guard(&'a Guard),
    Goal(&'a Goal),
}

impl Program {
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

    /// Its guard and body goals, at any depth.
    pub fn nodes(&self) -> Vec<Node<'_>> {
        self.guard
            .iter()
            .map(Node::Guard)
            .chain(self.body.iter().map(Node::Goal))
            .flat_map(Node::with_descendants)
            .collect()
    }

    pub fn absents(&self) -> impl Iterator<Item = &Absent> {
        self.nodes().into_iter().filter_map(|node| {
            if let Node::Guard(Guard::Absent(absent)) = node {
                Some(absent)
            } else {
                None
            }
        })
    }

    pub fn is_propagation(&self) -> bool {
        self.heads.iter().all(|head| !head.is_removed)
    }
}

impl Goal {
    /// Whether what follows it may have to wait on the heap.
    pub fn may_suspend(&self) -> bool {
        match self {
            Self::Fresh(_) | Self::Let(_) | Self::Statements(_) | Self::Fail => false,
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

impl Code {
    /// The variable, if `expr`, a part of this code, is just its name, perhaps behind `&`.
    pub fn variable(&self, expr: &Expr, rule: &Rule) -> Option<VarId> {
        match expr {
            Expr::Path(path) => self.named(path.path.get_ident()?, rule),
            Expr::Paren(inner) => self.variable(&inner.expr, rule),
            Expr::Reference(inner) => self.variable(&inner.expr, rule),
            _ => None,
        }
    }

    pub fn named(&self, name: &Ident, rule: &Rule) -> Option<VarId> {
        self.mentions
            .iter()
            .copied()
            .find(|id| rule.variable(*id).name == *name)
    }
}

fn mentioned(leaves: Vec<&Leaf>) -> Vec<VarId> {
    let of_leaf = |leaf: &Leaf| match leaf {
        Leaf::Var(id, _) => vec![*id],
        Leaf::Fresh | Leaf::Wildcard => Vec::new(),
        Leaf::Rust(code) => code.mentions.clone(),
    };
    leaves.into_iter().flat_map(of_leaf).collect()
}

impl<'a> Node<'a> {
    pub fn with_descendants(self) -> Vec<Self> {
        let goals = |goals: &'a [Goal]| goals.iter().map(Node::Goal);
        let children: Vec<_> = match self {
            Self::Guard(Guard::Not(body))
            | Self::Goal(Goal::For(_, body) | Goal::Choose(_, body)) => goals(body).collect(),
            Self::Goal(Goal::If(guard, then, otherwise)) => guard
                .iter()
                .map(Node::Guard)
                .chain(goals(then))
                .chain(goals(otherwise))
                .collect(),
            Self::Goal(Goal::Either(branches)) => {
                branches.iter().flat_map(|branch| goals(branch)).collect()
            }
            _ => Vec::new(),
        };
        std::iter::once(self)
            .chain(children.into_iter().flat_map(Self::with_descendants))
            .collect()
    }

    /// The variables that it reads itself, once per mention.
    pub fn own_reads(self) -> Vec<VarId> {
        match self {
            Self::Guard(Guard::Test(code)) | Self::Goal(Goal::Statements(code)) => {
                code.mentions.clone()
            }
            Self::Guard(Guard::Let(binding) | Guard::For(binding))
            | Self::Goal(Goal::Let(binding) | Goal::For(binding, _) | Goal::Choose(binding, _)) => {
                binding.value.mentions.clone()
            }
            Self::Guard(Guard::Members { list, .. }) => vec![*list],
            Self::Guard(Guard::Absent(absent)) => absent.known.iter().copied().collect(),
            Self::Guard(Guard::Ask(_, formula)) | Self::Goal(Goal::Post(formula)) => {
                mentioned(formula.leaves())
            }
            Self::Goal(Goal::Unify(a, b)) => mentioned([a.leaves(), b.leaves()].concat()),
            Self::Goal(Goal::Label(term)) => mentioned(term.leaves()),
            Self::Goal(Goal::Call(_, args)) => {
                let of_arg = |arg: &Arg| match arg {
                    Arg::Term(term) => mentioned(term.leaves()),
                    Arg::Rust(code) => code.mentions.clone(),
                };
                args.iter().flat_map(of_arg).collect()
            }
            Self::Guard(Guard::Not(_))
            | Self::Goal(Goal::Fresh(_) | Goal::Fail | Goal::If(..) | Goal::Either(_)) => {
                Vec::new()
            }
        }
    }

    /// The variables that it introduces itself.
    pub fn own_bindings(self) -> Vec<VarId> {
        match self {
            Self::Guard(Guard::Let(binding) | Guard::For(binding))
            | Self::Goal(Goal::Let(binding) | Goal::For(binding, _) | Goal::Choose(binding, _)) => {
                binding.pattern.variables().collect()
            }
            Self::Guard(Guard::Members { item, rest, .. }) => {
                item.iter().chain(rest).copied().collect()
            }
            Self::Goal(Goal::Fresh(variables)) => variables.clone(),
            _ => Vec::new(),
        }
    }
}

/// The variables that `nodes` read and do not introduce, the context aside.
pub fn free_variables<'a>(rule: &Rule, nodes: impl IntoIterator<Item = Node<'a>>) -> VarSet {
    let all: Vec<_> = nodes.into_iter().flat_map(Node::with_descendants).collect();
    let introduced: VarSet = all.iter().flat_map(|node| node.own_bindings()).collect();
    let is_free = |id: &VarId| !introduced.contains(id) && rule.variable(*id).kind != Kind::Context;
    all.iter()
        .flat_map(|node| node.own_reads())
        .filter(is_free)
        .collect()
}
