//! Walks over the goals of a rule, and the variables that they read and bind.

use super::{Arg, Code, Goal, Guard, Kind, Leaf, Query, Rule, VarId, VarSet};

/// A guard goal or a body goal, for walks that see both.
#[derive(Clone, Copy)]
pub enum Node<'a> {
    Guard(&'a Guard),
    Goal(&'a Goal),
}

impl Rule {
    /// Its guard and body goals, at any depth.
    pub fn nodes(&self) -> Vec<Node<'_>> {
        let guard = self.guard.iter().map(Node::Guard);
        let all = guard.chain(self.body.iter().map(Node::Goal));
        all.flat_map(Node::with_descendants).collect()
    }

    /// The variables of its heads and its guard that its body reads.
    pub fn read_by_body(&self) -> VarSet {
        free_variables(self, self.body.iter().map(Node::Goal))
    }

    pub fn queries(&self) -> impl Iterator<Item = &Query> {
        self.nodes().into_iter().filter_map(|node| match node {
            Node::Guard(guard) => guard.query(),
            Node::Goal(_) => None,
        })
    }
}

impl<'a> Node<'a> {
    pub fn with_descendants(self) -> Vec<Self> {
        let goals = |goals: &'a [Goal]| goals.iter().map(Node::Goal);
        let children: Vec<_> = match self {
            Self::Guard(Guard::Not(_, body))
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

    fn leaves(self) -> Vec<&'a Leaf> {
        match self {
            Self::Guard(Guard::Ask(_, formula)) | Self::Goal(Goal::Post(formula)) => {
                formula.leaves()
            }
            Self::Goal(Goal::Unify(a, b)) => [a.leaves(), b.leaves()].concat(),
            Self::Goal(Goal::Label(term)) => term.leaves(),
            Self::Goal(Goal::Call(_, args) | Goal::Derive(_, args)) => {
                let of_arg = |arg: &'a Arg| match arg {
                    Arg::Term(term) => term.leaves(),
                    Arg::Rust(_) => Vec::new(),
                };
                args.iter().flat_map(of_arg).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Its own Rust expressions.
    pub fn own_code(self) -> Vec<&'a Code> {
        let mut all: Vec<&Code> = match self {
            Self::Guard(Guard::Test(code)) | Self::Goal(Goal::Statements(code)) => vec![code],
            Self::Guard(Guard::Let(binding) | Guard::For(binding))
            | Self::Goal(Goal::Let(binding) | Goal::For(binding, _) | Goal::Choose(binding, _)) => {
                vec![&binding.value]
            }
            Self::Guard(Guard::Absent(query)) => query.filter.iter().collect(),
            Self::Guard(Guard::Aggregate(one)) => {
                one.query.filter.iter().chain(&one.value).collect()
            }
            Self::Goal(Goal::Call(_, args) | Goal::Derive(_, args)) => {
                let code = |arg: &'a Arg| match arg {
                    Arg::Rust(code) => Some(&**code),
                    Arg::Term(_) => None,
                };
                args.iter().filter_map(code).collect()
            }
            _ => Vec::new(),
        };
        all.extend(self.leaves().into_iter().filter_map(|leaf| match leaf {
            Leaf::Rust(code) => Some(&**code),
            _ => None,
        }));
        all
    }

    /// The variables from outside that it reads itself, once per mention.
    pub fn own_reads(self) -> Vec<VarId> {
        let mut reads: Vec<_> = self
            .own_code()
            .into_iter()
            .flat_map(Code::variables)
            .collect();
        reads.extend(self.leaves().into_iter().filter_map(|leaf| match leaf {
            Leaf::Var(id, _) => Some(*id),
            _ => None,
        }));
        match self {
            Self::Guard(Guard::Members { list, .. }) => reads.push(*list),
            Self::Goal(Goal::WarnUnlessTerm(_, variables)) => reads.extend(variables),
            Self::Guard(guard) => {
                if let Some(query) = guard.query() {
                    let own = query.pattern.variables();
                    reads.retain(|id| !own.contains(id));
                    reads.extend(&query.known);
                }
            }
            Self::Goal(_) => {}
        }
        reads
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
            Self::Guard(Guard::Aggregate(one)) => one.pattern.variables().collect(),
            Self::Goal(Goal::Fresh(variables)) => variables.clone(),
            _ => Vec::new(),
        }
    }
}

/// The goals and all that is inside them.
pub fn nodes_of(goals: &[Goal]) -> impl Iterator<Item = Node<'_>> {
    goals
        .iter()
        .map(Node::Goal)
        .flat_map(Node::with_descendants)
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
