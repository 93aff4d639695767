//! Rust in a body that cannot do what it seems to, as a body is not one function.

use syn::visit::{self, Visit};
use syn::{BinOp, Expr, Item};

use super::rules::Checker;
use crate::ir::{Goal, Kind, Node, VarId};

/// What a block does outside its closures and items.
#[derive(Default)]
struct Effects<'a> {
    exits: Vec<&'a Expr>,
    assigned: Vec<&'a Expr>,
}

impl<'a> Effects<'a> {
    fn of(block: &'a Expr) -> Self {
        let mut effects = Self::default();
        effects.visit_expr(block);
        effects
    }
}

impl<'a> Visit<'a> for Effects<'a> {
    fn visit_expr(&mut self, expr: &'a Expr) {
        match expr {
            Expr::Closure(_) | Expr::Async(_) => return,
            Expr::Return(_) | Expr::Try(_) => self.exits.push(expr),
            Expr::Assign(assignment) => self.assigned.push(&assignment.left),
            Expr::Binary(binary)
                if matches!(
                    binary.op,
                    BinOp::AddAssign(_) | BinOp::SubAssign(_) | BinOp::MulAssign(_)
                ) =>
            {
                self.assigned.push(&binary.left);
            }
            _ => {}
        }
        visit::visit_expr(self, expr);
    }

    fn visit_item(&mut self, _: &Item) {}
}

impl Checker<'_> {
    pub(super) fn refuse_exits(&mut self, block: &Expr) {
        for exit in Effects::of(block).exits {
            self.diagnostics.error(exit, "`return` and `?` cannot leave a rule; use `if`, `fail`, or a `let` whose pattern may not match");
            self.scope.is_incomplete = true;
        }
    }

    /// Each round of a loop that can suspend has its own copy of the variables before `first_own`.
    pub(super) fn refuse_changes_across_rounds(&mut self, body: &[Goal], first_own: VarId) {
        if !body.iter().any(Goal::may_suspend) {
            return;
        }
        for node in body.iter().map(Node::Goal).flat_map(Node::with_descendants) {
            let Node::Goal(Goal::Statements(code)) = node else {
                continue;
            };
            let is_outer = |place: &&Expr| {
                code.mentions.iter().any(|id| {
                    *id < first_own
                        && self.scope.kind(*id) == Kind::Mutable
                        && matches!(place, Expr::Path(path) if path.path.is_ident(&self.scope.variables[id.0].name))
                })
            };
            if let Some(place) = Effects::of(&code.expr).assigned.into_iter().find(is_outer) {
                self.diagnostics.error(place, "a `for` that adds constraints or binds cannot change a variable from outside; compute it in a loop of its own");
                self.scope.is_incomplete = true;
            }
        }
    }
}
