//! Every step of a body: what runs at once, what may have to wait on the heap, and which variables
//! are moved, copied or handed on.
//!
//! What follows a goal that may suspend is a [`Closure`], which takes its variables with it. A goal
//! with goals inside is given the variables that it may change, and hands them back as its *state*.

use crate::interface::ConstraintId;
use crate::ir::{Arg, Binding, Code, Goal, Guard, Kind, Node, Rule, VarId, VarSet, free_variables};
use crate::rust::{Access, Form};

use super::tail_calls::ends_with_call;

pub struct Block<'a> {
    pub statements: Vec<Statement<'a>>,
    pub exit: Exit<'a>,
}

pub struct Closure<'a> {
    /// What it is given clones of, as the code after it needs them too.
    pub copies: VarSet,
    pub block: Box<Block<'a>>,
}

/// A goal without goals inside, and the variables that nothing after it reads.
pub struct Simple<'a> {
    pub goal: &'a Goal,
    pub dying: VarSet,
}

/// What cannot suspend.
pub enum Statement<'a> {
    /// Brings the terms in these variables up to date.
    Refresh(VarSet),
    Simple(Simple<'a>),
    If {
        guard: &'a [Guard],
        finds: VarSet,
        then: Vec<Self>,
        otherwise: Vec<Self>,
    },
    For {
        binding: &'a Binding,
        dying: VarSet,
        body: Vec<Self>,
    },
}

/// How a block ends, and so what it gives.
pub enum Exit<'a> {
    /// With this state.
    Return(VarSet),
    /// In a guard: with what it binds if it holds.
    Found(Option<VarSet>),
    /// A goal that may suspend. If it is a call, it may take over the row of the head `replaces`.
    Simple {
        goal: Simple<'a>,
        replaces: Option<usize>,
    },
    /// The rule has removed the active constraint, and its body is this.
    Done(Box<Block<'a>>),
    /// The last call takes the place of the active constraint.
    Loop(Simple<'a>),
    /// `rest` runs after `first`, with its state. If `first` does not suspend, `instead` does.
    Then {
        first: Box<Block<'a>>,
        state: VarSet,
        rest: Closure<'a>,
        instead: Option<Box<Block<'a>>>,
    },
    /// A guard that cannot suspend, and that keeps the changes it makes unless it `is_pure`.
    If {
        guard: &'a [Guard],
        is_pure: bool,
        finds: VarSet,
        then: Box<Block<'a>>,
        otherwise: Box<Block<'a>>,
    },
    /// One that can. The two branches are one closure.
    Branch {
        test: Box<Block<'a>>,
        finds: VarSet,
        copies: VarSet,
        then: Box<Block<'a>>,
        otherwise: Box<Block<'a>>,
    },
    /// In a guard: `not { .. }`.
    Refute(Closure<'a>),
    /// In a guard: the first item of this `for` for which `test` holds.
    Search { guard: &'a Guard, test: Closure<'a> },
    For {
        binding: &'a Binding,
        dying: VarSet,
        state: VarSet,
        body: Closure<'a>,
    },
    Choose {
        binding: &'a Binding,
        dying: VarSet,
        rest: Closure<'a>,
    },
    Either {
        copies: VarSet,
        branches: Vec<Block<'a>>,
    },
}

impl<'a> From<Exit<'a>> for Block<'a> {
    fn from(exit: Exit<'a>) -> Self {
        Self {
            statements: Vec::new(),
            exit,
        }
    }
}

impl<'a> From<Exit<'a>> for Box<Block<'a>> {
    fn from(exit: Exit<'a>) -> Self {
        Box::new(exit.into())
    }
}

pub struct Lowering<'a> {
    pub rule: &'a Rule,
    /// The head whose row the first goal may take over.
    pub replaced: Option<usize>,
    /// The constraint to which a last call is a jump.
    pub looping: Option<ConstraintId>,
}

fn closure<'a>(captured: &VarSet, later: &VarSet, block: Block<'a>) -> Closure<'a> {
    Closure {
        copies: captured & later,
        block: Box::new(block),
    }
}

fn simple<'a>(goal: &'a Goal, later: &VarSet) -> Simple<'a> {
    let dying = &Node::Goal(goal).own_reads().into_iter().collect::<VarSet>() - later;
    Simple { goal, dying }
}

fn none() -> VarSet {
    VarSet::new()
}

/// In all of these, `later` has the variables that code outside still needs, which so stay where
/// they are, and `state` those that the goals must hand back.
impl<'a> Lowering<'a> {
    pub fn body(&self, keeps_active: bool) -> Block<'a> {
        if keeps_active {
            self.block(&self.rule.body, &none(), &none())
        } else {
            self.last_block(&self.rule.body)
        }
    }

    fn reads(&self, goals: &[Goal]) -> VarSet {
        free_variables(self.rule, goals.iter().map(Node::Goal))
    }

    /// The variables from outside that `goals` may change, even through a `Cell`.
    fn changes(&self, goals: &[Goal]) -> VarSet {
        let nodes = goals
            .iter()
            .map(Node::Goal)
            .flat_map(Node::with_descendants);
        let uses = nodes.flat_map(Node::own_code).flat_map(|code| &code.uses);
        let may_change = uses.filter(|one| {
            let variable = self.rule.variable(one.variable);
            variable.kind != Kind::Term && (!variable.is_scalar || one.access == Access::Change)
        });
        &may_change.map(|one| one.variable).collect() & &self.reads(goals)
    }

    /// The goals before the first that may suspend, as statements, and the others.
    fn leading(&self, goals: &'a [Goal], later: &VarSet) -> (Vec<Statement<'a>>, &'a [Goal]) {
        let count = goals
            .iter()
            .position(Goal::may_suspend)
            .unwrap_or(goals.len());
        let statement =
            |at: usize| self.statement(&goals[at], &(later | &self.reads(&goals[at + 1..])));
        ((0..count).map(statement).collect(), &goals[count..])
    }

    fn statement(&self, goal: &'a Goal, later: &VarSet) -> Statement<'a> {
        match goal {
            Goal::If(guard, then, otherwise) => Statement::If {
                guard,
                finds: self.finds(guard, then),
                then: self.leading(then, later).0,
                otherwise: self.leading(otherwise, later).0,
            },
            Goal::For(binding, body) => {
                let later = later | &(&self.reads(body) - &binding.pattern.variables().collect());
                Statement::For {
                    binding,
                    dying: simple(goal, &later).dying,
                    body: self.leading(body, &later).0,
                }
            }
            _ => Statement::Simple(simple(goal, later)),
        }
    }

    /// The variables that `guard` introduces and `goals` read.
    fn finds(&self, guard: &[Guard], goals: &[Goal]) -> VarSet {
        &guard
            .iter()
            .flat_map(|one| Node::Guard(one).own_bindings())
            .collect()
            & &self.reads(goals)
    }

    fn block(&self, goals: &'a [Goal], later: &VarSet, state: &VarSet) -> Block<'a> {
        let (statements, goals) = self.leading(goals, &(later | state));
        let [first, rest @ ..] = goals else {
            return Block {
                statements,
                exit: Exit::Return(state.clone()),
            };
        };
        let needed = state | &self.reads(rest);
        let own = match first {
            Goal::For(_, body) => &self.changes(body) & &self.reads(&goals[..1]),
            Goal::If(..) | Goal::Either(_) | Goal::Choose(..) if rest.is_empty() => state.clone(),
            Goal::If(..) | Goal::Either(_) | Goal::Choose(..) => {
                &self.changes(&goals[..1]) & &needed
            }
            _ => none(),
        };
        let exit = if rest.is_empty() && own == *state {
            self.exit(first, later, state)
        } else {
            Exit::Then {
                first: self.exit(first, &(&(later | &needed) - &own), &own).into(),
                rest: closure(&(&needed - &own), later, self.resumed(rest, &none(), state)),
                state: own,
                instead: None,
            }
        };
        Block { statements, exit }
    }

    /// As [`Self::block`], after a goal that may have bound variables.
    fn resumed(&self, goals: &'a [Goal], later: &VarSet, state: &VarSet) -> Block<'a> {
        let mut block = self.block(goals, later, state);
        self.refresh(goals, &mut block);
        block
    }

    /// A value that is only passed on is left to the constraint that gets it.
    fn refresh(&self, goals: &[Goal], block: &mut Block<'a>) {
        let end = goals
            .iter()
            .position(Goal::may_suspend)
            .map_or(goals.len(), |at| at + 1);
        let nodes = goals[..end]
            .iter()
            .map(Node::Goal)
            .flat_map(Node::with_descendants);
        let read = nodes.flat_map(|node| match node {
            Node::Goal(Goal::Call(_, args)) => {
                let is_passed = |id: &VarId| args.iter().any(|arg| matches!(arg, Arg::Rust(code) if matches!(code.form, Form::Name(own) if own == *id)));
                let code = node.own_code().into_iter().filter(|code| !matches!(code.form, Form::Name(id) if is_passed(&id)));
                code.flat_map(Code::variables).collect()
            }
            Node::Guard(_) => node.own_reads(),
            Node::Goal(_) => node.own_code().into_iter().flat_map(Code::variables).collect::<Vec<_>>(),
        });
        let may_nest = |id: &VarId| {
            let variable = self.rule.variable(*id);
            matches!(variable.kind, Kind::Value | Kind::Local)
                && !variable.is_scalar
                && variable.primitive.is_none()
        };
        let stale = &read.filter(may_nest).collect() & &self.reads(goals);
        block.statements.splice(
            ..0,
            (!stale.is_empty()).then_some(Statement::Refresh(stale)),
        );
    }

    fn exit(&self, goal: &'a Goal, later: &VarSet, state: &VarSet) -> Exit<'a> {
        let inner = |goals: &[Goal], binding: &Binding| {
            &self.reads(goals) - &binding.pattern.variables().collect()
        };
        match goal {
            Goal::If(guard, then, otherwise) if guard.iter().any(Guard::may_suspend) => {
                let finds = self.finds(guard, then);
                let captured = &(&(&self.reads(then) | &self.reads(otherwise)) | state) - &finds;
                Exit::Branch {
                    test: Box::new(self.decision(guard, &finds, &(later | &captured))),
                    finds,
                    copies: &captured & later,
                    then: Box::new(self.block(then, &none(), state)),
                    otherwise: Box::new(self.block(otherwise, &none(), state)),
                }
            }
            Goal::If(guard, then, otherwise) => Exit::If {
                guard,
                is_pure: false,
                finds: self.finds(guard, then),
                then: Box::new(self.block(then, later, state)),
                otherwise: Box::new(self.block(otherwise, later, state)),
            },
            Goal::For(binding, body) => {
                // It is called for every item, so it cannot give up what it has captured.
                let captured = &inner(body, binding) - state;
                Exit::For {
                    binding,
                    dying: simple(goal, &(&(later | state) | &captured)).dying,
                    state: state.clone(),
                    body: closure(&captured, later, self.resumed(body, &captured, state)),
                }
            }
            Goal::Choose(binding, rest) => {
                let captured = &inner(rest, binding) | state;
                Exit::Choose {
                    binding,
                    dying: simple(goal, &(later | &captured)).dying,
                    rest: closure(&captured, later, self.block(rest, &none(), state)),
                }
            }
            Goal::Either(branches) => Exit::Either {
                copies: &(&self.reads(std::slice::from_ref(goal)) | state) & later,
                branches: branches
                    .iter()
                    .map(|branch| self.block(branch, &none(), state))
                    .collect(),
            },
            _ => Exit::Simple {
                goal: simple(goal, later),
                replaces: self
                    .replaced
                    .filter(|_| std::ptr::eq(goal, self.rule.body.as_ptr())),
            },
        }
    }

    /// The goals of a rule that has removed the active constraint.
    fn last_block(&self, goals: &'a [Goal]) -> Block<'a> {
        if !self.looping.is_some_and(|own| ends_with_call(goals, own)) {
            return Exit::Done(Box::new(self.block(goals, &none(), &none()))).into();
        }
        let (statements, goals) = self.leading(goals, &none());
        let is_plain = |goal: &Goal| Node::Goal(goal).own_bindings().is_empty();
        let exit = match goals {
            [Goal::If(guard, then, otherwise)] if !guard.iter().any(Guard::may_suspend) => {
                Exit::If {
                    guard,
                    is_pure: false,
                    finds: self.finds(guard, then),
                    then: Box::new(self.last_block(then)),
                    otherwise: Box::new(self.last_block(otherwise)),
                }
            }
            [last @ Goal::Call(..)] => Exit::Loop(simple(last, &none())),
            [before @ .., last @ Goal::Call(..)] if before.iter().all(is_plain) => {
                let last_goals = std::slice::from_ref(last);
                let (needed, mut instead) = (
                    self.reads(last_goals),
                    Block::from(Exit::Loop(simple(last, &none()))),
                );
                self.refresh(last_goals, &mut instead);
                let state = &self.changes(before) & &needed;
                Exit::Then {
                    first: Box::new(self.block(before, &(&needed - &state), &state)),
                    state,
                    rest: closure(&needed, &none(), self.resumed(last_goals, &none(), &none())),
                    instead: Some(Box::new(instead)),
                }
            }
            _ => Exit::Done(Box::new(self.block(goals, &none(), &none()))),
        };
        Block { statements, exit }
    }

    /// Guard goals as a block that gives `finds` if they hold.
    pub fn decision(&self, guard: &'a [Guard], finds: &VarSet, later: &VarSet) -> Block<'a> {
        let reads = |guard: &'a [Guard]| {
            let bound = guard
                .iter()
                .flat_map(|one| Node::Guard(one).own_bindings())
                .collect();
            &free_variables(self.rule, guard.iter().map(Node::Guard)) | &(finds - &bound)
        };
        let bound = |guard: &[Guard]| {
            guard
                .iter()
                .flat_map(|one| Node::Guard(one).own_bindings())
                .collect::<VarSet>()
        };
        let is_search = |one: &Guard| matches!(one, Guard::For(_) | Guard::Members { .. });
        let direct = match guard.iter().position(Guard::may_suspend) {
            Some(at) => guard[..at].iter().position(is_search).unwrap_or(at),
            None => guard.len(),
        };
        let exit = match guard {
            [] => Exit::Found(Some(finds.clone())),
            _ if direct > 0 => Exit::If {
                guard: &guard[..direct],
                is_pure: true,
                finds: &bound(&guard[..direct]) & &reads(&guard[direct..]),
                then: Box::new(self.decision(&guard[direct..], finds, later)),
                otherwise: Exit::Found(None).into(),
            },
            [Guard::Not(_, goals), rest @ ..] => {
                let refute = closure(
                    &self.reads(goals),
                    &(later | &reads(rest)),
                    self.block(goals, &none(), &none()),
                );
                if rest.is_empty() && finds.is_empty() {
                    Exit::Refute(refute)
                } else {
                    Exit::Branch {
                        test: Exit::Refute(refute).into(),
                        finds: none(),
                        copies: &reads(rest) & later,
                        then: Box::new(self.decision(rest, finds, &none())),
                        otherwise: Exit::Found(None).into(),
                    }
                }
            }
            [search, rest @ ..] => {
                let captured = &reads(rest) - &bound(&guard[..1]);
                let test = self.decision(rest, finds, &captured);
                Exit::Search {
                    guard: search,
                    test: closure(&captured, later, test),
                }
            }
        };
        exit.into()
    }
}
