//! What rules may do with derived constraints.

use proc_macro2::{Ident, Span};
use syn::spanned::Spanned;

use super::declarations::Constraints;
use crate::diagnostics::Diagnostics;
use crate::parse::ast;

/// What a rule's guard and body hold, at any depth.
#[derive(Default)]
struct Survey<'a> {
    calls: Vec<&'a Ident>,
    /// The calls inside a `not`.
    tried: Vec<&'a Ident>,
    /// The goals that a deriving rule cannot have: where, if that is known, and what.
    others: Vec<(Option<Span>, &'static str)>,
}

impl<'a> Survey<'a> {
    fn guards(&mut self, guards: &'a [ast::Guard]) {
        for guard in guards {
            match guard {
                ast::Guard::Not(span, goals) => {
                    let before = self.calls.len();
                    self.goals(goals);
                    self.tried.extend(self.calls.drain(before..));
                    self.others.push((Some(*span), "`not`; write `absent`"));
                }
                ast::Guard::Ask(..) => self.others.push((None, "`entailed` or `possible`")),
                _ => {}
            }
        }
    }

    fn goals(&mut self, goals: &'a [ast::Goal]) {
        for goal in goals {
            let other = match goal {
                ast::Goal::Call(call) => {
                    self.calls.push(&call.name);
                    continue;
                }
                ast::Goal::If(guard, then, otherwise) => {
                    self.guards(guard);
                    self.goals(then);
                    self.goals(otherwise);
                    continue;
                }
                ast::Goal::For(_, body) => {
                    self.goals(body);
                    continue;
                }
                ast::Goal::Let(_) => continue,
                ast::Goal::Either(branches) => {
                    for branch in branches {
                        self.goals(branch);
                    }
                    (None, "`either`")
                }
                ast::Goal::Choose(binding) => (Some(binding.pattern.span()), "`choose`"),
                ast::Goal::Statements(block) => (Some(block.span()), "statements"),
                ast::Goal::Assign(tokens, _) | ast::Goal::Post(_, Some(tokens)) => (
                    Some(tokens[0].span()),
                    "an equation or a comparison in its body",
                ),
                ast::Goal::Fresh(names) => (names.first().map(Ident::span), "`fresh`"),
                ast::Goal::Fail => (None, "`fail`"),
                _ => (None, "a goal on terms"),
            };
            self.others.push(other);
        }
    }
}

/// Whether the rule adds derived constraints. `None` if it misuses one.
pub fn is_deriving(
    rule: &ast::Rule,
    constraints: &Constraints,
    diagnostics: &mut Diagnostics,
) -> Option<bool> {
    let (errors, mut survey) = (diagnostics.error_count(), Survey::default());
    survey.guards(&rule.guard);
    survey.goals(&rule.body);
    let removed = rule
        .heads
        .iter()
        .filter(|head| head.is_removed)
        .map(|head| &head.call.name);
    for name in removed.clone().filter(|name| constraints.is_derived(name)) {
        diagnostics.error(name, format!("no rule removes `{name}`, which is derived: it goes with its support; keep it, with `==>` or before `/`"));
    }
    for name in survey
        .tried
        .iter()
        .filter(|name| constraints.is_derived(name))
    {
        diagnostics.error(
            name,
            format!("`not` would add `{name}`, which is derived; to test for it, write `absent`"),
        );
    }
    let (derived, ordinary): (Vec<&Ident>, Vec<_>) = survey
        .calls
        .iter()
        .partition(|name| constraints.is_derived(name));
    if let Some(first) = derived.first() {
        if removed.count() > 0 {
            diagnostics.error(
                first,
                format!("only a rule with `==>` can add `{first}`, which is derived"),
            );
        }
        let reason = format!("a rule that adds the derived `{first}` does nothing else");
        for name in ordinary {
            diagnostics.error(name, format!("{reason}; add `{name}` in a rule of its own"));
        }
        for (span, what) in survey.others {
            diagnostics.error_at(
                span.unwrap_or(first.span()),
                format!("{reason}, so it cannot have {what}"),
            );
        }
        for head in rule.heads.iter().filter(|head| head.is_passive) {
            diagnostics.error(
                &head.call.name,
                format!("`{first}` is derived and follows every head, so none can be passive"),
            );
        }
    }
    (diagnostics.error_count() == errors).then_some(!derived.is_empty())
}
