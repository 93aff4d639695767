//! The goals of a body.

use proc_macro2::{Ident, Span, TokenTree};

use super::rules::Checker;
use crate::interface::{ConstraintId, Parameter};
use crate::ir::{Arg, Formula, Goal, Kind, Leaf, Node, Term, VarId};
use crate::parse::{self, Tokens, ast};
use crate::rust::{Access, mentioned_names};

impl Checker<'_> {
    pub(super) fn goals(&mut self, goals: Vec<ast::Goal>) -> Vec<Goal> {
        self.nested(|this| {
            let mut checked = Vec::new();
            let mut goals = goals.into_iter();
            while let Some(goal) = goals.next() {
                let span = match &goal {
                    ast::Goal::Assign(tokens, _) | ast::Goal::Post(_, Some(tokens)) => {
                        Some(tokens[0].span())
                    }
                    _ => None,
                };
                let goal = this.goal(goal, &mut goals);
                checked.extend(
                    span.zip(goal.as_ref())
                        .and_then(|(span, goal)| this.mere_test(span, goal)),
                );
                checked.extend(goal);
            }
            checked
        })
    }

    /// The warning for a comparison or an equation that may have no term in it.
    fn mere_test(&self, span: Span, goal: &Goal) -> Option<Goal> {
        let leaves = match goal {
            Goal::Unify(a, b) => [a.leaves(), b.leaves()].concat(),
            Goal::Post(Formula::Rust(_)) => return None,
            Goal::Post(formula) => formula.leaves(),
            _ => return None,
        };
        let names = Node::Goal(goal).own_reads();
        let may_be_term = |id: &_| matches!(self.scope.kind(*id), Kind::Term | Kind::Context);
        let is_open = names.is_empty()
            || names.iter().any(may_be_term)
            || leaves.iter().any(|leaf| matches!(leaf, Leaf::Fresh));
        // A name that is only looked into, as in `{ v.len() }`, is no operand.
        let is_operand = |id: &_| {
            leaves
                .iter()
                .any(|leaf| matches!(leaf, Leaf::Var(own, _) if own == id))
        };
        let is_plain = |id: &VarId| is_operand(id) || self.scope.variables[id.0].is_scalar;
        (!is_open && names.iter().all(is_plain)).then_some(Goal::WarnUnlessTerm(span, names))
    }

    /// `name = ..` assigns to a `mut` name, unless it can only be meant to unify.
    fn assignment(&mut self, tokens: &Tokens, otherwise: syn::Result<ast::Goal>) -> Option<Goal> {
        let target = tokens.ident(0).and_then(|name| self.scope.find(name));
        if let Some(target) = target.filter(|id| self.scope.variables[id.0].is_mut) {
            let is_term = |name: &Ident| {
                name == "_"
                    || self.scope.find(name).is_some_and(|id| {
                        self.scope.kind(id) == Kind::Term || self.terms_by_let.contains(&id)
                    })
            };
            let is_unification = otherwise.is_ok() && mentioned_names(tokens).iter().any(is_term);
            if !is_unification {
                let code = self.diagnostics.take(tokens.parse("an assignment"))?;
                return Some(Goal::Statements(Box::new(self.code(code))));
            }
            let name = &self.scope.variables[target.0].name;
            let message = format!(
                "this unifies `{name}`, and does not assign to it; to assign write `{{ {name} = .. }}`, and to unify put `{name}` on the right"
            );
            self.diagnostics
                .warn(tokens.get(1).map_or(name.span(), TokenTree::span), message);
        }
        let goal = self.diagnostics.take(otherwise)?;
        self.goal(goal, &mut Vec::new().into_iter())
    }

    fn goal(&mut self, goal: ast::Goal, later: &mut std::vec::IntoIter<ast::Goal>) -> Option<Goal> {
        Some(match goal {
            ast::Goal::Call(call) => self.call(&call)?,
            ast::Goal::Assign(tokens, otherwise) => self.assignment(&tokens, *otherwise)?,
            ast::Goal::Unify(a, b) => Goal::Unify(self.term(a), self.term(b)),
            ast::Goal::Post(formula, _) => Goal::Post(self.formula(formula)),
            ast::Goal::Label(term) => Goal::Label(self.term(term)),
            ast::Goal::Fresh(names) => self.fresh(&names),
            ast::Goal::Let(binding) => {
                let binding = self.binding(*binding, false);
                if binding.value.name().map(|id| self.scope.kind(id)) == Some(Kind::Term) {
                    self.terms_by_let.extend(binding.pattern.variables());
                }
                Goal::Let(binding)
            }
            ast::Goal::Statements(block) => Goal::Statements(Box::new(self.code(*block))),
            ast::Goal::Fail => Goal::Fail,
            ast::Goal::If(guard, then, otherwise) => {
                let (guard, then) = self.nested(|this| (this.guards(guard), this.goals(then)));
                Goal::If(guard, then, self.goals(otherwise))
            }
            ast::Goal::For(binding, body) => {
                let (binding, body) =
                    self.nested(|this| (this.binding(*binding, true), this.goals(body)));
                Goal::For(binding, body)
            }
            ast::Goal::Either(branches) => Goal::Either(
                branches
                    .into_iter()
                    .map(|branch| self.goals(branch))
                    .collect(),
            ),
            ast::Goal::Choose(binding) => {
                Goal::Choose(self.binding(*binding, true), self.goals(later.collect()))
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
            "post" if call.args.len() == 1 => {
                let formula = self.diagnostics.take(call.args[0].parse("a formula"))?;
                return Some(Goal::Post(Formula::Rust(
                    self.leaf(ast::Leaf::Rust(formula)),
                )));
            }
            "label" => return Some(Goal::Label(self.list_of(call)?)),
            "all_different" => return Some(Goal::Post(Formula::AllDifferent(self.list_of(call)?))),
            _ => {}
        }
        let constraint = self.constraints.resolve(call, self.diagnostics)?;
        let parameters = call.args.iter().zip(&constraint.parameters).enumerate();
        let args: Vec<_> = parameters
            .map(|(at, (tokens, parameter))| self.argument(tokens, parameter, (constraint.id, at)))
            .collect();
        let goal = if constraint.is_derived {
            Goal::Derive
        } else {
            Goal::Call
        };
        Some(goal(
            constraint.id,
            args.into_iter().collect::<Option<_>>()?,
        ))
    }

    fn argument(
        &mut self,
        tokens: &Tokens,
        parameter: &Parameter,
        place: (ConstraintId, usize),
    ) -> Option<Arg> {
        if parameter.is_term {
            let term = match (parse::term(tokens), tokens.parse("")) {
                // An alias takes Rust without braces too, as any Rust type does.
                (Err(_), Ok(expr)) if parameter.is_alias => Term::Leaf(ast::Leaf::Rust(expr)),
                (term, _) => self.diagnostics.take(term)?,
            };
            return Some(Arg::Term(self.term(term)));
        }
        let expr = self.diagnostics.take(tokens.parse("an expression"))?;
        let code = self.code(expr);
        if let Some(id) = code.name() {
            self.scope.variables[id.0].becomes.get_or_insert(place);
        } else if parameter.has_references {
            // The store can hold only a reference that lives for ever, which so needs no clone.
            for taken in code.uses.iter().filter(|one| one.access == Access::Take) {
                self.scope.variables[taken.variable.0].is_lent = false;
            }
        }
        Some(Arg::Rust(Box::new(code)))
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
}
