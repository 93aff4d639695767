//! The goals of guards and bodies.

use proc_macro2::Ident;
use syn::{Expr, Pat};

use super::rules::Checker;
use super::{bound_names, lending};
use crate::diagnostics::did_you_mean;
use crate::ir::{Absent, Arg, Binding, Formula, Goal, Guard, Kind, Leaf, RustPattern, Term, VarId};
use crate::parse::{self, ast};

impl Checker<'_> {
    /// Checks something whose names go out of scope after it.
    fn nested<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let visible = self.scope.visible.len();
        let checked = check(self);
        self.scope.visible.truncate(visible);
        checked
    }

    pub(super) fn guards(&mut self, guards: Vec<ast::Guard>) -> Vec<Guard> {
        guards
            .into_iter()
            .filter_map(|guard| self.guard(guard))
            .collect()
    }

    fn guard(&mut self, guard: ast::Guard) -> Option<Guard> {
        Some(match guard {
            ast::Guard::Test(test) => Guard::Test(Box::new(self.scope.code(*test))),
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

    fn binding(&mut self, binding: ast::Binding) -> Box<Binding> {
        let value = self.scope.code(binding.value);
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

    fn assignment(&mut self, binding: ast::Binding) -> Box<Binding> {
        let checked = self.binding(binding);
        if checked.ty.is_none() && lending::lends(&checked.value.expr) {
            let borrowing = lending::borrowing_names(&checked.pattern.pat);
            for (name, id) in &checked.pattern.names {
                self.scope.variables[id.0].is_lent = borrowing.contains(name);
            }
        }
        checked
    }

    fn iteration(&mut self, mut binding: ast::Binding) -> Box<Binding> {
        let is_context = bare_name(&binding.value).is_some_and(|name| Some(name) == self.context);
        let is_lent = is_context || lending::lends(&binding.value);
        if is_lent {
            lending::drop_references(&mut binding.pattern);
        }
        let mut checked = self.binding(binding);
        checked.is_lent = is_lent;
        checked
    }

    pub(super) fn goals(&mut self, goals: Vec<ast::Goal>) -> Vec<Goal> {
        self.nested(|this| {
            let mut checked = Vec::new();
            let mut goals = goals.into_iter();
            while let Some(goal) = goals.next() {
                checked.extend(this.goal(goal, &mut goals));
            }
            checked
        })
    }

    fn goal(
        &mut self,
        goal: ast::Goal,
        later: &mut impl Iterator<Item = ast::Goal>,
    ) -> Option<Goal> {
        Some(match goal {
            ast::Goal::Call(call) => self.call(&call)?,
            ast::Goal::Unify(a, b) => Goal::Unify(self.term(a), self.term(b)),
            ast::Goal::Post(formula) => Goal::Post(formula.map(&mut |leaf| self.leaf(leaf))),
            ast::Goal::Label(term) => Goal::Label(self.term(term)),
            ast::Goal::Fresh(names) => self.fresh(&names),
            ast::Goal::Let(binding) => Goal::Let(self.assignment(*binding)),
            ast::Goal::Statements(block) => {
                self.refuse_exits(&block);
                Goal::Statements(Box::new(self.scope.code(*block)))
            }
            ast::Goal::Fail => Goal::Fail,
            ast::Goal::If(guard, then, otherwise) => {
                let (guard, then) = self.nested(|this| (this.guards(guard), this.goals(then)));
                Goal::If(guard, then, self.goals(otherwise))
            }
            ast::Goal::For(binding, body) => {
                let first_own = VarId(self.scope.variables.len());
                let (binding, body) =
                    self.nested(|this| (this.iteration(*binding), this.goals(body)));
                self.refuse_changes_across_rounds(&body, first_own);
                Goal::For(binding, body)
            }
            ast::Goal::Either(branches) => Goal::Either(
                branches
                    .into_iter()
                    .map(|branch| self.goals(branch))
                    .collect(),
            ),
            ast::Goal::Choose(binding) => {
                Goal::Choose(self.iteration(*binding), self.goals(later.collect()))
            }
        })
    }

    fn fresh(&mut self, names: &[Ident]) -> Goal {
        Goal::Fresh(
            names
                .iter()
                .map(|name| self.scope.introduce(name, Kind::Term))
                .collect(),
        )
    }

    fn call(&mut self, call: &ast::Call) -> Option<Goal> {
        // These look like constraints, and a declared one of the same name comes first.
        match call.name.to_string().as_str() {
            _ if self.constraints.is_declared(&call.name) => {}
            "fresh" => {
                let names: Vec<_> = call
                    .args
                    .iter()
                    .filter_map(|name| self.diagnostics.take(name.parse("the name of a variable")))
                    .collect();
                return Some(self.fresh(&names));
            }
            "label" => return Some(Goal::Label(self.list_of(call)?)),
            "all_different" => return Some(Goal::Post(Formula::AllDifferent(self.list_of(call)?))),
            _ => {}
        }
        let constraint = self.constraints.resolve(call, self.diagnostics)?;
        let check = |(tokens, parameter): (&parse::Tokens, &crate::interface::Parameter)| {
            Some(if parameter.is_term {
                let term = self.diagnostics.take(parse::term(tokens))?;
                Arg::Term(self.term(term))
            } else {
                Arg::Rust(Box::new(
                    self.scope
                        .code(self.diagnostics.take(tokens.parse("an expression"))?),
                ))
            })
        };
        let args: Vec<_> = call
            .args
            .iter()
            .zip(&constraint.parameters)
            .map(check)
            .collect();
        Some(Goal::Call(
            constraint.id,
            args.into_iter().collect::<Option<_>>()?,
        ))
    }

    /// The one argument, which is a list, or else the list of the arguments.
    fn list_of(&mut self, call: &ast::Call) -> Option<Term<Leaf>> {
        let mut args: Vec<_> = self
            .diagnostics
            .take(call.args.iter().map(parse::term).collect())?;
        let list = if args.len() == 1 {
            args.remove(0)
        } else {
            Term::List(args, None)
        };
        Some(self.term(list))
    }

    fn term(&mut self, term: Term<ast::Leaf>) -> Term<Leaf> {
        term.map(&mut |leaf| self.leaf(leaf))
    }

    fn leaf(&mut self, leaf: ast::Leaf) -> Leaf {
        match leaf {
            ast::Leaf::Name(name) => self
                .variable(&name)
                .map_or(Leaf::Fresh, |id| Leaf::Var(id, name.span())),
            ast::Leaf::Underscore(_) => Leaf::Fresh,
            ast::Leaf::Rust(expr) => Leaf::Rust(Box::new(self.scope.code(*expr))),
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
                    "; write `fresh {name}` before it, `\"{name}\"` for a symbol, or `{{ {name} }}` for a Rust value"
                );
            }
            self.diagnostics
                .error(name, format!("unbound variable `{name}`{hint}"));
        }
        found
    }
}

fn bare_name(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::Path(path) => path.path.get_ident(),
        Expr::Reference(reference) => bare_name(&reference.expr),
        _ => None,
    }
}
