//! Heads, and the pattern after `absent`.

use proc_macro2::Ident;
use quote::ToTokens;
use syn::Pat;

use super::rules::Checker;
use crate::interface::Parameter;
use crate::ir::{ArgPattern, Kind, Pattern, RustPattern, VarId};
use crate::parse::ast::{Call, Leaf};
use crate::parse::{self, Tokens};
use crate::rust::{bound_names, is_variable_name, mentioned_names};

const NOT_A_PATTERN: &str =
    "a head holds patterns, not expressions; give this a name, and compare it in the guard";

impl Checker<'_> {
    pub(super) fn pattern(&mut self, call: &Call, is_head: bool) -> Option<Pattern> {
        let errors = self.diagnostics.error_count();
        let pattern = self
            .constraints
            .resolve(call, self.diagnostics)
            .and_then(|constraint| {
                let check = |(tokens, parameter): (_, &Parameter)| {
                    if parameter.is_term {
                        self.term_pattern(tokens, is_head)
                    } else {
                        self.rust_pattern(tokens, parameter)
                    }
                };
                let args: Vec<_> = call
                    .args
                    .iter()
                    .zip(&constraint.parameters)
                    .map(check)
                    .collect();
                let text = call.whole.to_token_stream().to_string();
                Some(Pattern {
                    span: call.name.span(),
                    constraint: constraint.id,
                    args: args.into_iter().collect::<Option<_>>()?,
                    text,
                })
            });
        if pattern.is_none() {
            // Its names count as bound, or each later use would be another error.
            for name in mentioned_names(&call.whole) {
                self.scope.introduce(&name, Kind::Local);
            }
        }
        pattern.filter(|_| self.diagnostics.error_count() == errors)
    }

    fn term_pattern(&mut self, tokens: &Tokens, is_head: bool) -> Option<ArgPattern> {
        let term = self.diagnostics.take(parse::term(tokens))?;
        Some(ArgPattern::Term(term.map(&mut |leaf| match leaf {
            Leaf::Name(name) => {
                if !is_variable_name(&name) && self.scope.names().all(|known| name != known) {
                    let lower = name.to_string().to_lowercase();
                    self.diagnostics.error(&name, format!("a capital is Prolog; write the variable `{lower}`, or the symbol `\"{name}\"`"));
                }
                let id = self.pattern_variable(&name, Kind::Term, false);
                // A name that is in a Rust value too says that a term is there.
                let variable = &mut self.scope.variables[id.0];
                if is_head && variable.kind == Kind::Value && variable.primitive.is_none() {
                    variable.kind = Kind::Term;
                }
                Some(id)
            }
            Leaf::Underscore(_) => None,
            Leaf::Wildcard(star) => {
 self.diagnostics.error(star, NOT_A_PATTERN);
 None
 }
            Leaf::Rust(expr) => {
                self.diagnostics.error(expr, NOT_A_PATTERN);
                None
            }
        })))
    }

    fn rust_pattern(&mut self, tokens: &Tokens, parameter: &Parameter) -> Option<ArgPattern> {
        let primitive = parameter.primitive.as_deref();
        let pat = tokens
            .parse_with("a pattern", Pat::parse_multi)
            .map_err(|error| {
                tokens
                    .parse::<syn::Expr>("")
                    .map_or(error, |_| tokens.error(NOT_A_PATTERN))
            });
        let pat = self.diagnostics.take(pat)?;
        if let (Pat::Ident(binding), Some(_)) = (&pat, primitive) {
            self.refuse_capital(&binding.ident);
        }
        let mut names = Vec::new();
        for binding in bound_names(&pat) {
            if binding.by_ref.is_some() || binding.mutability.is_some() {
                self.diagnostics.error(binding, "a name in a head needs no `ref` and cannot be `mut`; use `let mut` in the body");
            }
            names.push((
                binding.ident.clone(),
                self.pattern_variable(&binding.ident, Kind::Value, !parameter.may_nest),
            ));
        }
        let pattern = RustPattern { pat, names };
        if let (Some(Some(id)), Some(ty)) = (pattern.as_plain(), primitive) {
            let variable = &mut self.scope.variables[id.0];
            variable.is_scalar |= variable.kind == Kind::Value && parameter.is_scalar();
            let earlier = variable.primitive.get_or_insert(ty.to_owned());
            if earlier != ty {
                let name = &pattern.names[0].0;
                self.diagnostics.error(
                    name,
                    format!(
                        "`{name}` has the type `{ty}` here, but `{earlier}` in an earlier place"
                    ),
                );
            }
        }
        Some(ArgPattern::Rust(pattern))
    }

    /// A primitive type has no variants, so `N` or `Count` is hardly anything but a variable.
    fn refuse_capital(&mut self, name: &Ident) {
        let text = name.to_string();
        let is_constant = (text.chars().filter(char::is_ascii_alphabetic).count() > 1
            && !text.contains(char::is_lowercase))
            || self
                .generics
                .const_params()
                .any(|parameter| parameter.ident == *name);
        if !is_variable_name(name) && !is_constant && self.scope.unbound.insert(text.clone()) {
            let lower = text.to_lowercase();
            self.diagnostics.error(name, format!("a capital is Prolog; write the variable `{lower}`, or `self::{name}` for a constant"));
        }
    }

    /// A repeated name is the same variable.
    fn pattern_variable(&mut self, name: &Ident, kind: Kind, excludes_terms: bool) -> VarId {
        let Some(id) = self.scope.mention(name) else {
            return self.scope.introduce(name, kind);
        };
        match (self.scope.kind(id), kind) {
            (Kind::Context, _) => self
                .diagnostics
                .error(name, format!("`{name}` is the name of the context")),
            (Kind::Term, Kind::Value) | (Kind::Value, Kind::Term)
                if excludes_terms || self.scope.variables[id.0].primitive.is_some() =>
            {
                let message = format!(
                    "`{name}` cannot be both a `Term` and a Rust value; use two names, and compare them in the guard"
                );
                self.diagnostics.error(name, message);
            }
            _ => {}
        }
        id
    }
}
