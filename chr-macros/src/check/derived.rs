//! What rules may do with derived constraints, and the mirrors that deriving rules read.

use std::collections::BTreeMap;

use proc_macro2::Ident;

use super::declarations::Constraints;
use crate::diagnostics::Diagnostics;
use crate::interface::{Constraint, ConstraintId};
use crate::ir::{Goal, Guard, Head, Pattern, Rule};
use crate::parse::ast;

/// What a rule's guard and body hold, at any depth.
#[derive(Default)]
struct Survey<'a> {
    calls: Vec<&'a Ident>,
    /// The calls inside a `not`.
    tried: Vec<&'a Ident>,
    /// The goals that a deriving rule cannot have: where, if that is known, and what.
    others: Vec<(Option<proc_macro2::Span>, &'static str)>,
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
                ast::Goal::Choose(binding) => (
                    Some(syn::spanned::Spanned::span(&binding.pattern)),
                    "`choose`",
                ),
                ast::Goal::Statements(block) => {
                    (Some(syn::spanned::Spanned::span(block)), "statements")
                }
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

type All = BTreeMap<ConstraintId, Constraint>;

/// Makes a deriving rule read mirrors, and gives it a head for each `absent` and aggregate.
pub fn read_mirrors(rule: &mut Rule, constraints: &mut All) {
    for head in &mut rule.heads {
        mirror(&mut head.pattern, constraints);
        head.order = None;
    }
    in_guards(&mut rule.guard, constraints);
    in_goals(&mut rule.body, constraints);
    let head = |query: &crate::ir::Query| Head {
        pattern: query.pattern.clone(),
        is_removed: false,
        is_passive: false,
        order: None,
        is_query: true,
    };
    let heads: Vec<_> = rule.queries().map(head).collect();
    rule.heads.extend(heads);
}

fn mirror(pattern: &mut Pattern, constraints: &mut All) {
    let source = constraints[&pattern.constraint].clone();
    if !source.is_derived {
        pattern.constraint = source.id.mirror();
        let mirror = Constraint {
            id: pattern.constraint,
            mirror_of: Some(source.id),
            is_private: true,
            obligation: None,
            ..source
        };
        constraints.insert(mirror.id, mirror);
    }
}

fn in_guards(guards: &mut [Guard], constraints: &mut All) {
    for guard in guards {
        match guard {
            Guard::Absent(query) => mirror(&mut query.pattern, constraints),
            Guard::Aggregate(it) => mirror(&mut it.query.pattern, constraints),
            _ => {}
        }
    }
}

fn in_goals(goals: &mut [Goal], constraints: &mut All) {
    for goal in goals {
        match goal {
            Goal::If(guard, then, otherwise) => {
                in_guards(guard, constraints);
                in_goals(then, constraints);
                in_goals(otherwise, constraints);
            }
            Goal::For(_, body) => in_goals(body, constraints),
            _ => {}
        }
    }
}
