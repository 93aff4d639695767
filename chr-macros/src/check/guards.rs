//! The goals of a guard.

use syn::Expr;

use super::bindings::members_pattern;
use super::rules::Checker;
use crate::diagnostics::did_you_mean;
use crate::ir::{Aggregate, Binding, Code, Function, Guard, Kind, Query};
use crate::parse::ast;
use crate::rust::{Form, bound_names};

impl Checker<'_> {
    pub(super) fn guards(&mut self, guards: Vec<ast::Guard>) -> Vec<Guard> {
        guards
            .into_iter()
            .filter_map(|guard| self.guard(guard))
            .collect()
    }

    fn guard(&mut self, guard: ast::Guard) -> Option<Guard> {
        Some(match guard {
            ast::Guard::Test(test) => Guard::Test(Box::new(self.code(*test))),
            ast::Guard::Let(binding) => Guard::Let(self.binding(*binding, false)),
            ast::Guard::For(binding) => search(self.binding(*binding, true)),
            ast::Guard::Not(span, goals) => Guard::Not(span, self.goals(goals)),
            ast::Guard::Ask(question, formula) => Guard::Ask(question, self.formula(formula)),
            ast::Guard::Absent(query) => Guard::Absent(self.query(query, None)?.0),
            ast::Guard::Aggregate(aggregate) => {
                let ast::Aggregate {
                    pattern,
                    ty,
                    function,
                    value,
                    query,
                } = *aggregate;
                let found = self.query(query, value);
                let pattern = self.locals(pattern, Kind::Local);
                for id in pattern.variables() {
                    self.scope.variables[id.0].is_scalar = function == Function::Count;
                }
                let (query, value) = found?;
                Guard::Aggregate(Box::new(Aggregate {
                    pattern,
                    ty,
                    function,
                    value,
                    query,
                }))
            }
        })
    }

    /// The query, and `value` in the scope of its names.
    fn query(&mut self, query: ast::Query, value: Option<Expr>) -> Option<(Query, Option<Code>)> {
        let first_new = self.scope.variables.len();
        let (pattern, filter, value) = self.nested(|this| {
            let pattern = this.pattern(&query.call, false);
            let filter = query
                .filter
                .into_iter()
                .map(|test| this.code(test))
                .collect();
            (pattern, filter, value.map(|value| this.code(value)))
        });
        let pattern = pattern?;
        let (known, own): (Vec<_>, Vec<_>) = pattern
            .variables()
            .into_iter()
            .partition(|id| id.0 < first_new);
        for id in own.into_iter().filter(|id| self.scope.counts[id.0] == 1) {
            let name = &self.scope.variables[id.0].name;
            if !name.to_string().starts_with('_') {
                let hint = did_you_mean(&name.to_string(), self.scope.names());
                let message = format!(
                    "`{name}` is new here, so it matches anything; if that is meant, write `_`{hint}"
                );
                self.diagnostics.warn(name.span(), message);
            }
        }
        self.queries += 1;
        let (number, known) = (self.queries - 1, known.into_iter().collect());
        Some((
            Query {
                number,
                pattern,
                known,
                filter,
            },
            value,
        ))
    }
}

/// A search through the members of a term is a goal of its own, as an index can serve it.
fn search(binding: Box<Binding>) -> Guard {
    let parts = members_pattern(&binding.value, &binding.pattern.pat);
    let (Form::Members { list, .. }, Some(parts)) = (&binding.value.form, parts) else {
        return Guard::For(binding);
    };
    let mut variables = binding.pattern.variables();
    let mut of_part = |at: usize| {
        bound_names(parts.get(at)?)
            .first()
            .and_then(|_| variables.next())
    };
    Guard::Members {
        list: *list,
        item: of_part(0),
        rest: of_part(1),
    }
}
