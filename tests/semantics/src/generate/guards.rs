//! Guard goals. A kind that the variables in scope do not allow gives `None`, and another is drawn.

use super::scope::Scope;
use super::shorthand::arithmetic;
use crate::syntax::{Comparison, Expr, Goal, Guard, Items, Name, Type};

impl Scope<'_> {
    pub fn guards(&mut self, count: usize) -> Vec<Guard> {
        let mut guards = Vec::new();
        while guards.len() < count {
            guards.extend(self.guard().unwrap_or_default());
        }
        guards
    }

    fn guard(&mut self) -> Option<Vec<Guard>> {
        if self.has_rust && self.dice.chance(60) {
            return self.rust_guard();
        }
        let guard = match self.dice.below(28) {
            0..=4 => Guard::Compare(self.comparison()?),
            5..=9 => return self.join(),
            10..=13 => {
                let (test, term) = (
                    self.dice.pick(&["is_var", "is_ground"]),
                    self.variable(Type::Term)?,
                );
                Guard::Test(test, vec![term], self.dice.chance(50))
            }
            14..=16 => {
                let ty = match self.constraints[0].first() {
                    Some(ty) if self.has_rust => *ty,
                    _ => self
                        .dice
                        .pick(&[Type::Term, Type::Term, Type::Pair, Type::Shape]),
                };
                let (a, b) = self.two_variables(ty)?;
                let relation = self.dice.pick(&["!=", "!=", "=="]);
                Guard::Compare(Comparison(Expr::Name(a), relation, Expr::Name(b)))
            }
            17 => {
                let (a, b) = self.two_variables(Type::Term)?;
                Guard::Test(self.relation(), vec![a, b], false)
            }
            18 => {
                let value = self.int();
                Guard::Let(self.introduce(Type::Int), value)
            }
            19 => {
                let term = self.variable(Type::Term)?;
                Guard::AsInt(self.introduce(Type::Int), term)
            }
            20 | 21 => {
                let search = Guard::For(self.items(true));
                return Some([vec![search], self.guards(1)].concat());
            }
            22 | 23 => {
                let constraint = self.dice.below(self.constraints.len());
                Guard::Absent(self.nested(|scope| scope.atom(constraint, Self::pattern)))
            }
            24 | 25 => Guard::Not(self.trial()),
            26 => Guard::Ask(
                self.dice.pick(&["entailed", "possible"]),
                self.comparison()?,
            ),
            _ => Guard::Tripwire,
        };
        Some(vec![guard])
    }

    /// The goals of a `not`, which have a fair chance to fail.
    fn trial(&mut self) -> Vec<Goal> {
        let mut goals: Vec<_> = self.call().into_iter().collect();
        match self.unification() {
            Some(unification) if self.dice.chance(70) => goals.push(unification),
            _ => {
                let test = self.nested(|scope| scope.guards(1));
                goals.push(Goal::If(test, vec![Goal::Fail], Vec::new()));
            }
        }
        goals
    }

    pub fn comparison(&mut self) -> Option<Comparison> {
        let a = self.variable(Type::Int)?;
        let b = match self.other_variable(Type::Int, a) {
            Some(b) if self.dice.chance(70) => Expr::Name(b),
            _ => Expr::Int(1),
        };
        let relation = self.dice.pick(&["<", "<=", "<=", "!=", "==", ">=", ">"]);
        Some(Comparison(Expr::Name(a), relation, b))
    }

    fn relation(&mut self) -> &'static str {
        self.dice.pick(&["unifiable", "instance_of", "covers"])
    }

    /// Goals that relate two variables in a way that an index can use.
    pub fn join(&mut self) -> Option<Vec<Guard>> {
        if self.has_rust
            && let Some((a, b)) = self.two_variables(self.constraints[0][0])
        {
            return Some(vec![Guard::Compare(Comparison(
                Expr::Name(a),
                "==",
                Expr::Name(b),
            ))]);
        }
        match (
            self.two_variables(Type::Int),
            self.two_variables(Type::Term),
        ) {
            (Some((m, n)), terms) if terms.is_none() || self.dice.chance(60) => {
                Some(vec![self.equation(m, n)])
            }
            (_, terms) => terms.map(|(a, b)| self.term_join(a, b)),
        }
    }

    fn equation(&mut self, m: Name, n: Name) -> Guard {
        let (m, n) = (Expr::Name(m), Expr::Name(n));
        let other = self.dice.pick(&[
            arithmetic(n.clone(), '+', Expr::Int(1)),
            arithmetic(Expr::Int(1), '+', n.clone()),
            arithmetic(n.clone(), '-', Expr::Int(1)),
            arithmetic(Expr::Int(2), '-', n.clone()),
            arithmetic(n.clone(), '*', Expr::Int(2)),
            arithmetic(n.clone(), '/', Expr::Int(2)),
            arithmetic(n.clone(), '%', Expr::Int(2)),
            n,
        ]);
        Guard::Compare(if self.dice.chance(70) {
            Comparison(m, "==", other)
        } else {
            Comparison(other, "==", m)
        })
    }

    fn term_join(&mut self, a: Name, b: Name) -> Vec<Guard> {
        let mut guards = Vec::new();
        let [a, b] = [a, b].map(|list| {
            if self.dice.chance(70) || self.has_rust {
                return list;
            }
            let (item, members) = self.members(list);
            guards.push(Guard::For(members));
            item
        });
        guards.push(if self.dice.chance(25) {
            Guard::Compare(Comparison(Expr::Name(a), "==", Expr::Name(b)))
        } else {
            Guard::Test(self.relation(), vec![a, b], true)
        });
        guards
    }

    fn members(&mut self, list: Name) -> (Name, Items) {
        let item = self.introduce(Type::Term);
        if self.dice.chance(50) {
            return (item, Items::Members { item, list });
        }
        let rest = self.introduce(Type::Term);
        (item, Items::Select { item, rest, list })
    }

    pub fn items(&mut self, is_in_guard: bool) -> Items {
        if self.has_rust
            && self.dice.chance(70)
            && let Some(items) = self.rust_items(is_in_guard)
        {
            return items;
        }
        match (self.variable(Type::Term), self.variable(Type::Int)) {
            (Some(list), _) if !self.has_rust && self.dice.chance(40) => self.members(list).1,
            (_, Some(end)) if self.dice.chance(50) => {
                let end = arithmetic(Expr::Name(end), '%', Expr::Int(4));
                Items::Below(self.introduce(Type::Int), end)
            }
            _ => Items::Below(self.introduce(Type::Int), Expr::Int(2)),
        }
    }
}
