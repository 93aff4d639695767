//! Jumps out of a goal, which would land somewhere in the generated code.

use syn::visit::{self, Visit};
use syn::{Expr, Item, Label, Lifetime};

#[derive(Default)]
struct Jumps<'a> {
    exits: Vec<&'a Expr>,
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

/// Each `return`, `?`, `break` and `continue` that leaves `expr`.
pub fn jumps_out(expr: &Expr) -> Vec<&Expr> {
    let mut jumps = Jumps::default();
    jumps.visit_expr(expr);
    jumps.exits
}

impl<'a> Visit<'a> for Jumps<'a> {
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
            _ => {}
        }
        let outer = self.targets.len();
        self.targets.extend(Target::of(expr));
        visit::visit_expr(self, expr);
        self.targets.truncate(outer);
    }

    fn visit_item(&mut self, _: &Item) {}
}
