//! The goals of a guard.

use syn::{Expr, Pat};

use super::bound_names;
use super::names::bare_name;
use super::rules::Checker;
use crate::ir::{Absent, Guard, Kind};
use crate::parse::ast;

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
            ast::Guard::Let(binding) => Guard::Let(self.assignment(*binding)),
            ast::Guard::For(binding) => self
                .members(&binding)
                .unwrap_or_else(|| Guard::For(self.iteration(*binding))),
            ast::Guard::Not(goals) => Guard::Not(self.goals(goals)),
            ast::Guard::Ask(question, formula) => {
                Guard::Ask(question, formula.map(&mut |leaf| self.leaf(leaf)))
            }
            ast::Guard::Absent(call) => {
                let first_new = self.scope.variables.len();
                let pattern = self.nested(|this| this.pattern(&call))?;
                let known = pattern
                    .variables()
                    .into_iter()
                    .filter(|id| id.0 < first_new)
                    .collect();
                self.absents += 1;
                Guard::Absent(Absent {
                    number: self.absents - 1,
                    pattern,
                    known,
                })
            }
        })
    }

    /// Recognises a search through the members of a term, which an index can serve.
    fn members(&mut self, binding: &ast::Binding) -> Option<Guard> {
        let Expr::Call(call) = &binding.value else {
            return None;
        };
        let (function, list) = (
            bare_name(&call.func)?,
            bare_name(call.args.first().filter(|_| call.args.len() == 1)?)?,
        );
        let (item, rest) = match &binding.pattern {
            item if function == "members" => (item, None),
            Pat::Tuple(pair) if function == "select" && pair.elems.len() == 2 => {
                (&pair.elems[0], Some(&pair.elems[1]))
            }
            _ => return None,
        };
        let is_plain = |pattern: &Pat| {
            matches!(
                pattern,
                Pat::Wild(_) | Pat::Ident(syn::PatIdent { subpat: None, .. })
            )
        };
        let list = self.scope.mention(list).filter(|id| {
            self.scope.kind(*id) == Kind::Term && is_plain(item) && rest.is_none_or(is_plain)
        })?;
        let mut introduce = |pattern: &Pat| {
            bound_names(pattern)
                .first()
                .map(|name| self.scope.introduce(&name.ident, Kind::Term))
        };
        Some(Guard::Members {
            list,
            item: introduce(item),
            rest: rest.and_then(introduce),
        })
    }
}
