//! The names that `let`, `for` and `choose` bring into scope.

use super::names::bare_name;
use super::rules::Checker;
use super::{bound_names, lending};
use crate::ir::{Binding, Kind, RustPattern};
use crate::parse::ast;

impl Checker<'_> {
    fn binding(&mut self, binding: ast::Binding) -> Box<Binding> {
        let value = self.code(binding.value);
        let introduce = |name: &syn::PatIdent| {
            let kind = if name.mutability.is_some() {
                Kind::Mutable
            } else {
                Kind::Local
            };
            (name.ident.clone(), self.scope.introduce(&name.ident, kind))
        };
        let names = bound_names(&binding.pattern)
            .into_iter()
            .map(introduce)
            .collect();
        Box::new(Binding {
            pattern: RustPattern {
                pat: binding.pattern,
                names,
            },
            ty: binding.ty,
            value,
            is_lent: false,
        })
    }

    pub(super) fn assignment(&mut self, binding: ast::Binding) -> Box<Binding> {
        let checked = self.binding(binding);
        if checked.ty.is_none() && lending::lends(&checked.value.expr) {
            let borrowing = lending::borrowing_names(&checked.pattern.pat);
            for (name, id) in &checked.pattern.names {
                self.scope.variables[id.0].is_lent = borrowing.contains(name);
            }
        }
        checked
    }

    pub(super) fn iteration(&mut self, mut binding: ast::Binding) -> Box<Binding> {
        let is_context = bare_name(&binding.value).is_some_and(|name| Some(name) == self.context);
        let is_lent = is_context || lending::lends(&binding.value);
        if is_lent {
            lending::drop_references(&mut binding.pattern);
        }
        let mut checked = self.binding(binding);
        checked.is_lent = is_lent;
        checked
    }
}
