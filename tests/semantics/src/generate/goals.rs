//! Body goals.

use super::scope::Scope;
use crate::syntax::{Expr, Goal, Type};

impl Scope<'_> {
    pub fn body(&mut self) -> Vec<Goal> {
        let count = self.dice.weighted(&[(1, 0), (8, 1), (6, 2), (1, 3)]);
        (0..count).flat_map(|_| self.goal()).collect()
    }

    /// One goal, or one that introduces a variable and one that may use it.
    fn goal(&mut self) -> Vec<Goal> {
        let introduction = match self.dice.below(30) {
            0..=2 => {
                let (guard, then) = self.nested(|scope| (scope.guards(1), scope.branch()));
                return vec![Goal::If(guard, then, self.branch())];
            }
            3 | 4 => {
                return vec![self.nested(|scope| Goal::For(scope.items(false), scope.branch()))];
            }
            5..=7 => {
                let count = self.dice.pick(&[2, 2, 3]);
                return vec![Goal::Either((0..count).map(|_| self.branch()).collect())];
            }
            8 | 9 => Some(Goal::Choose(self.items(false))),
            10..=13 if self.variable(Type::Term).is_some() => {
                Some(Goal::Fresh(self.introduce(Type::Term)))
            }
            14 => {
                let value = self.int();
                Some(Goal::Let(self.introduce(Type::Int), value))
            }
            15..=22 if self.has_rust => self.rust_goal(),
            _ => None,
        };
        introduction.into_iter().chain(self.simple(3)).collect()
    }

    fn branch(&mut self) -> Vec<Goal> {
        let count = self.dice.pick(&[1, 1, 1, 2]);
        (0..count).filter_map(|_| self.simple(15)).collect()
    }

    fn simple(&mut self, percent_failing: usize) -> Option<Goal> {
        if self.dice.chance(percent_failing) {
            return Some(Goal::Fail);
        }
        match (self.call(), self.unification()) {
            (Some(call), Some(_)) if self.dice.chance(55) => Some(call),
            (call, unification) => unification.or(call),
        }
    }

    pub fn call(&mut self) -> Option<Goal> {
        let count = self.constraints.len();
        let percent_backwards = if self.first_callee == count { 45 } else { 15 };
        let first = if self.dice.chance(percent_backwards) {
            0
        } else {
            self.first_callee
        };
        (first < count).then(|| {
            let constraint = first + self.dice.below(count - first);
            Goal::Call(self.atom(constraint, Self::expression))
        })
    }

    pub fn unification(&mut self) -> Option<Goal> {
        let name = self.variable(Type::Term)?;
        let value = match self.other_variable(Type::Term, name) {
            Some(other) if self.dice.chance(55) => Expr::Name(other),
            _ if self.dice.chance(50) => self.atomic(),
            _ => self.term(),
        };
        Some(Goal::Unify(Expr::Name(name), value))
    }
}
