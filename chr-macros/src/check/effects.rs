//! Rust in a rule that cannot do what it seems to, as a rule is not one function.

use syn::visit::{self, Visit};
use syn::{Expr, Ident, Item, Label, Lifetime, Stmt};

use super::changes;
use super::rules::Checker;
use crate::ir::{Code, Goal, Kind, Node, VarId};

/// What a block does outside its closures and items.
#[derive(Default)]
struct Effects<'a> {
    exits: Vec<&'a Expr>,
    changed: Vec<&'a Ident>,
    /// The loops and blocks of its own around the place being visited.
    targets: Vec<Target<'a>>,
}

/// What a `break` or a `continue` can refer to.
struct Target<'a> {
    label: Option<&'a Label>,
    is_loop: bool,
}

impl<'a> Target<'a> {
    fn of(expr: &'a Expr) -> Option<Self> {
        let (label, is_loop) = match expr {
            Expr::ForLoop(it) => (&it.label, true),
            Expr::While(it) => (&it.label, true),
            Expr::Loop(it) => (&it.label, true),
            Expr::Block(it) => (&it.label, false),
            _ => return None,
        };
        Some(Self {
            label: label.as_ref(),
            is_loop,
        })
    }

    fn is_meant_by(&self, label: Option<&Lifetime>) -> bool {
        label.map_or(self.is_loop, |name| {
            self.label.is_some_and(|own| own.name == *name)
        })
    }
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
            Expr::Break(syn::ExprBreak { label, .. })
            | Expr::Continue(syn::ExprContinue { label, .. })
                if !self
                    .targets
                    .iter()
                    .any(|target| target.is_meant_by(label.as_ref())) =>
            {
                self.exits.push(expr);
            }
            _ => self.changed.extend(changes::changed_by(expr)),
        }
        let outer = self.targets.len();
        self.targets.extend(Target::of(expr));
        visit::visit_expr(self, expr);
        self.targets.truncate(outer);
    }

    fn visit_stmt(&mut self, statement: &'a Stmt) {
        self.changed
            .extend(changes::changed_by_statement(statement));
        visit::visit_stmt(self, statement);
    }

    fn visit_item(&mut self, _: &Item) {}
}

impl Checker<'_> {
    /// Any Rust in a rule. A jump out of it would land somewhere in the generated code.
    pub(super) fn code(&mut self, expr: Expr) -> Code {
        for exit in Effects::of(&expr).exits {
            self.diagnostics.error(exit, "`return`, `?`, `break` and `continue` cannot leave a goal; use `if`, `fail`, or a `let` whose pattern may not match");
            self.scope.is_incomplete = true;
        }
        self.scope.code(expr)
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
            let is_outer = |name: &&Ident| {
                code.mentions.iter().any(|id| {
                    *id < first_own
                        && self.scope.kind(*id) == Kind::Mutable
                        && self.scope.variables[id.0].name == **name
                })
            };
            if let Some(place) = Effects::of(&code.expr).changed.into_iter().find(is_outer) {
                self.diagnostics.error(place, "a `for` that adds constraints or binds cannot change a variable from outside; compute it in a loop of its own");
                self.scope.is_incomplete = true;
            }
        }
    }
}
