//! The terms that a rule builds, whose variables must be bound by then.

use proc_macro2::Ident;

use super::rules::Checker;
use crate::diagnostics::did_you_mean;
use crate::ir::{Formula, Kind, Leaf, Term, VarId};
use crate::parse::ast;
use crate::rust::is_variable_name;

impl Checker<'_> {
    pub(super) fn term(&mut self, term: Term<ast::Leaf>) -> Term<Leaf> {
        self.note_functors(&term);
        term.map(&mut |leaf| self.leaf(leaf))
    }

    pub(super) fn formula(&mut self, formula: Formula<ast::Leaf>) -> Formula<Leaf> {
        let mut terms = Vec::new();
        formula.parts(&mut terms, &mut Vec::new());
        for term in terms {
            self.note_functors(term);
        }
        formula.map(&mut |leaf| self.leaf(leaf))
    }

    fn note_functors(&mut self, term: &Term<ast::Leaf>) {
        let names = term
            .applied()
            .into_iter()
            .filter(|name| is_variable_name(name));
        self.scope.functors.extend(names.cloned());
    }

    pub(super) fn leaf(&mut self, leaf: ast::Leaf) -> Leaf {
        match leaf {
            ast::Leaf::Name(name) => self
                .variable(&name)
                .map_or(Leaf::Fresh, |id| Leaf::Var(id, name.span())),
            ast::Leaf::Underscore(_) => Leaf::Fresh,
            ast::Leaf::Wildcard(_) => Leaf::Wildcard,
            ast::Leaf::Rust(expr) => Leaf::Rust(Box::new(self.code(*expr))),
        }
    }

    fn variable(&mut self, name: &Ident) -> Option<VarId> {
        let found = self
            .scope
            .mention(name)
            .filter(|id| self.scope.kind(*id) != Kind::Context);
        if found.is_none()
            && !self.scope.is_incomplete
            && self.scope.unbound.insert(name.to_string())
        {
            let mut hint = did_you_mean(
                &name.to_string(),
                self.scope.names().filter(|other| name != other),
            );
            if hint.is_empty() {
                hint = format!(
                    "; introduce it with `fresh {name}` or `let {name} = ..`, or write `\"{name}\"` for a symbol or `{{ {name} }}` for a Rust value from outside"
                );
            }
            self.diagnostics
                .error(name, format!("unbound variable `{name}`{hint}"));
        }
        found
    }
}
