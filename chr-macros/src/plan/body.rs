//! Turns goals into a [`Block`], and decides which variables are moved, copied or handed on.

use super::block::{Block, Closure, Exit, Simple, Statement};
use super::tail_calls::ends_with_call;
use crate::interface::ConstraintId;
use crate::ir::{
    Arg, Binding, Code, Goal, Guard, Kind, Node, Rule, VarId, VarSet, free_variables, nodes_of,
};
use crate::rust::Access;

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

fn bound(guard: &[Guard]) -> VarSet {
    let nodes = guard.iter().map(Node::Guard);
    nodes.flat_map(Node::own_bindings).collect()
}

/// A value that is only passed on is left to the constraint that gets it.
fn seen_by_rust(node: Node) -> Vec<VarId> {
    let args = match node {
        Node::Guard(_) => return node.own_reads(),
        Node::Goal(Goal::Call(_, args)) => &args[..],
        Node::Goal(_) => &[],
    };
    let is_passed = |code: &Code| {
        let is_same = |arg: &Arg| matches!(arg, Arg::Rust(own) if own.name() == code.name());
        code.name().is_some() && args.iter().any(is_same)
    };
    let code = node.own_code().into_iter().filter(|code| !is_passed(code));
    code.flat_map(Code::variables).collect()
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

    /// What `goals` read, other than the names of the `for` or `choose` around them.
    fn reads_outside(&self, goals: &[Goal], binding: &Binding) -> VarSet {
        &self.reads(goals) - &binding.pattern.variables().collect()
    }

    /// The variables that `guard` introduces and `goals` read.
    fn finds(&self, guard: &[Guard], goals: &[Goal]) -> VarSet {
        &bound(guard) & &self.reads(goals)
    }

    /// The variables from outside that `goals` may change, even through a `Cell`.
    fn changes(&self, goals: &[Goal]) -> VarSet {
        let uses = nodes_of(goals)
            .flat_map(Node::own_code)
            .flat_map(|code| &code.uses);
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
                let later = later | &self.reads_outside(body, binding);
                Statement::For {
                    binding,
                    dying: simple(goal, &later).dying,
                    body: self.leading(body, &later).0,
                }
            }
            _ => Statement::Simple(simple(goal, later)),
        }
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

    /// Refreshes the Rust values that are read before the next goal can suspend.
    fn refresh(&self, goals: &[Goal], block: &mut Block<'a>) {
        let end = goals
            .iter()
            .position(Goal::may_suspend)
            .map_or(goals.len(), |at| at + 1);
        let read = nodes_of(&goals[..end]).flat_map(seen_by_rust);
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
                let captured = &self.reads_outside(body, binding) - state;
                Exit::For {
                    binding,
                    dying: simple(goal, &(&(later | state) | &captured)).dying,
                    state: state.clone(),
                    body: closure(&captured, later, self.resumed(body, &captured, state)),
                }
            }
            Goal::Choose(binding, rest) => {
                let captured = &self.reads_outside(rest, binding) | state;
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
            &free_variables(self.rule, guard.iter().map(Node::Guard)) | &(finds - &bound(guard))
        };
        let direct = match guard.iter().position(Guard::may_suspend) {
            Some(at) => guard[..at].iter().position(Guard::is_search).unwrap_or(at),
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
