//! The goals of a body.

use proc_macro2::Ident;

use super::rules::Checker;
use crate::ir::{Arg, Formula, Goal, Kind, Leaf, Term, VarId};
use crate::parse::{self, ast};

impl Checker<'_> {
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
            ast::Goal::Statements(block) => Goal::Statements(Box::new(self.code(*block))),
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
        let check = |(tokens, parameter): (&parse::Tokens, &crate::interface::Parameter)| {
            Some(if parameter.is_term {
                let term = self.diagnostics.take(parse::term(tokens))?;
                Arg::Term(self.term(term))
            } else {
                let expr = self.diagnostics.take(tokens.parse("an expression"))?;
                Arg::Rust(Box::new(self.code(expr)))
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
}
