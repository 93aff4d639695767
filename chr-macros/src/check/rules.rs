//! A whole rule.

use proc_macro2::Ident;
use quote::ToTokens;
use syn::Generics;
use syn::ext::IdentExt;

use super::attributes::keep_attributes;
use super::declarations::Constraints;
use super::scope::Scope;
use crate::diagnostics::Diagnostics;
use crate::ir::{Head, Kind, Order, Rule, VarSet};
use crate::parse::ast;

pub struct Checker<'a> {
    pub(super) constraints: &'a Constraints,
    pub(super) diagnostics: &'a mut Diagnostics,
    pub(super) scope: Scope,
    /// How many `absent` goals and aggregates the program has so far.
    pub(super) queries: usize,
    /// The variables of the rule that a `let` has given a term variable's value.
    pub(super) terms_by_let: VarSet,
    pub(super) generics: &'a Generics,
    pub(super) context: Option<&'a Ident>,
}

impl<'a> Checker<'a> {
    pub fn new(
        constraints: &'a Constraints,
        generics: &'a Generics,
        context: Option<&'a Ident>,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        Self {
            constraints,
            diagnostics,
            scope: Scope::default(),
            queries: 0,
            terms_by_let: VarSet::new(),
            generics,
            context,
        }
    }

    /// Checks something whose names go out of scope after it.
    pub(super) fn nested<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let visible = self.scope.visible.len();
        let checked = check(self);
        self.scope.visible.truncate(visible);
        checked
    }

    /// `None` after a mistake that may have lost a name, which rustc would then miss.
    pub fn rule(&mut self, mut rule: ast::Rule, name: String) -> Option<Rule> {
        keep_attributes(&mut rule.attributes, &["allow"], "a rule", self.diagnostics);
        rule.attributes
            .retain(|attribute| !attribute.path().is_ident("doc"));
        let may_be_dead = rule.attributes.iter().any(|attribute| {
            attribute
                .to_token_stream()
                .to_string()
                .contains("dead_code")
        });
        self.diagnostics.set_lint_levels(&rule.attributes);
        self.terms_by_let.clear();
        let span = rule
            .name
            .as_ref()
            .or(rule.heads.first().map(|head| &head.call.name))?
            .span();
        self.scope = Scope {
            is_incomplete: rule.is_broken,
            ..Scope::default()
        };
        if let Some(context) = self.context {
            self.scope.introduce(context, Kind::Context);
        }

        let is_deriving = super::derived::is_deriving(&rule, self.constraints, self.diagnostics)?;
        let heads: Vec<_> = rule.heads.iter().map(|head| self.head(head)).collect();
        let head_variables = self.scope.variables.len();
        let guard = self.guards(rule.guard);
        let body = self.goals(rule.body);

        self.scope.name_locals();
        let Scope {
            functors,
            variables,
            counts,
            is_incomplete,
            ..
        } = std::mem::take(&mut self.scope);
        for (variable, count) in variables.iter().zip(counts).take(head_variables) {
            let name = &variable.name;
            if count == 1 && variable.kind != Kind::Context && !name.to_string().starts_with('_') {
                let text = name.unraw();
                let mut message =
                    format!("`{name}` is used only once; if that is meant, write `_` or `_{text}`");
                if variable.kind == Kind::Term {
                    message = format!("{message}; the symbol is `\"{text}\"`");
                }
                self.diagnostics.warn(name.span(), message);
            }
        }
        let heads = heads
            .into_iter()
            .collect::<Option<_>>()
            .filter(|_| !is_incomplete)?;
        Some(Rule {
            name,
            text: rule.text,
            span,
            attributes: rule.attributes,
            may_be_dead,
            is_deriving,
            heads,
            guard,
            body,
            variables,
            functors,
        })
    }

    fn head(&mut self, head: &ast::Head) -> Option<Head> {
        let pattern = self.pattern(&head.call, true)?;
        for id in pattern.variables() {
            self.scope.variables[id.0].is_kept |= !head.is_removed;
        }
        let mut own = |name: &Ident| {
            let id = self
                .scope
                .mention(name)
                .filter(|id| pattern.variables().contains(id));
            if id.is_none() {
                self.diagnostics
                    .error(name, format!("this head has no name `{name}`"));
            }
            id
        };
        let order = match &head.order {
            None => None,
            Some(Order::Oldest) => Some(Order::Oldest),
            Some(Order::Newest) => Some(Order::Newest),
            Some(Order::Min(name)) => Some(Order::Min(own(name)?)),
            Some(Order::Max(name)) => Some(Order::Max(own(name)?)),
        };
        Some(Head {
            pattern,
            is_removed: head.is_removed,
            is_passive: head.is_passive,
            order,
            is_query: false,
        })
    }
}
