//! Rust in a rule, and the names that `let`, `for` and `choose` bring into scope.

use syn::{Expr, Pat};

use super::rules::Checker;
use crate::ir::{Binding, Code, Kind, RustPattern};
use crate::parse::ast;
use crate::rust::{self, Form};

impl Checker<'_> {
    pub(super) fn code(&mut self, expr: Expr) -> Code {
        for jump in rust::jumps_out(&expr) {
            self.diagnostics.error(jump, "`return`, `?`, `break` and `continue` cannot leave a goal; use `if`, `fail`, or a `let` whose pattern may not match");
            self.scope.is_incomplete = true;
        }
        self.scope.code(expr)
    }

    pub(super) fn locals(&mut self, pat: Pat, kind: Kind) -> RustPattern {
        let introduce = |name: &syn::PatIdent| {
            let id = self.scope.introduce(&name.ident, kind);
            self.scope.variables[id.0].is_mut = name.mutability.is_some();
            (name.ident.clone(), id)
        };
        let names = rust::bound_names(&pat).into_iter().map(introduce).collect();
        RustPattern { pat, names }
    }

    /// `pattern = value`, or `pattern in value` if it `is_iteration`.
    pub(super) fn binding(&mut self, binding: ast::Binding, is_iteration: bool) -> Box<Binding> {
        let (value, ty) = (self.code(binding.value), binding.ty);
        let has_terms = is_iteration && members_pattern(&value, &binding.pattern).is_some();
        let pattern = self.locals(
            binding.pattern,
            if has_terms { Kind::Term } else { Kind::Local },
        );
        let variables = &mut self.scope.variables;
        let is_scalar = pattern.as_plain().is_some()
            && ty.as_ref().map_or_else(
                || value.is_scalar(variables, is_iteration),
                rust::is_scalar_type,
            );
        let may_lend = ty.is_none() && !is_scalar && !has_terms && value.may_lend(variables);
        let is_from_context = !is_scalar
            && value
                .variables()
                .any(|id| variables[id.0].kind == Kind::Context);
        let borrowing = rust::borrowing_names(&pattern.pat);
        for (name, id) in &pattern.names {
            let variable = &mut variables[id.0];
            variable.is_lent = may_lend && borrowing.contains(&name);
            (variable.is_scalar, variable.is_from_context) = (is_scalar, is_from_context);
        }
        Box::new(Binding { pattern, ty, value })
    }
}

/// The patterns for the item and for the rest, if `value` is `members(list)` or `select(list)` and
/// they are plain names.
pub(super) fn members_pattern<'a>(value: &Code, pattern: &'a Pat) -> Option<Vec<&'a Pat>> {
    let parts = match (&value.form, pattern) {
        (
            Form::Members {
                with_rest: false, ..
            },
            item,
        ) => vec![item],
        (Form::Members { .. }, Pat::Tuple(pair)) if pair.elems.len() == 2 => {
            pair.elems.iter().collect()
        }
        _ => return None,
    };
    let is_plain = |part: &&Pat| {
        matches!(
            part,
            Pat::Wild(_)
                | Pat::Ident(syn::PatIdent {
                    subpat: None,
                    mutability: None,
                    ..
                })
        )
    };
    parts.iter().all(is_plain).then_some(parts)
}
