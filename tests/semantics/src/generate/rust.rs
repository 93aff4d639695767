//! Rust in rules: calls, guards that can panic, and changes to variables.

use super::scope::Scope;
use crate::syntax::rust::{CHANGES, COPIED, Function, PARTIAL, TO_TERM, TOTAL};
use crate::syntax::{Atom, Comparison, Expr, Goal, Guard, Items, Name, Rule, Type};

impl Scope<'_> {
    /// A call whose arguments are variables in scope, if this program has Rust in it.
    fn apply(
        &mut self,
        functions: &'static [Function],
        is_wanted: impl Fn(&Function) -> bool,
    ) -> Option<Expr> {
        let is_there = |ty: &Type| self.visible.iter().any(|(_, own)| own == ty);
        let is_possible = |one: &&Function| is_wanted(one) && one.parameters.iter().all(is_there);
        let possible: Vec<_> = functions.iter().filter(is_possible).collect();
        let function =
            (self.has_rust && !possible.is_empty()).then(|| self.dice.pick(&possible))?;
        let mut previous = Name::MAX;
        let args = function.parameters.iter().map(|ty| {
            previous = self.other_variable(*ty, previous).unwrap_or(previous);
            Expr::Name(previous)
        });
        Some(Expr::Call(function, args.collect()))
    }

    pub fn rust(&mut self, result: Type) -> Option<Expr> {
        let has_mut = self.has_mut;
        self.apply(TOTAL, |function| {
            function.result == result && !(has_mut && function.consumes())
        })
    }

    /// A term where Rust is written.
    pub fn rust_term(&mut self) -> Expr {
        match self.variable(Type::Term) {
            Some(name) if self.dice.chance(80) => Expr::Name(name),
            _ => Expr::Call(TO_TERM, vec![Expr::Int(self.dice.int())]),
        }
    }

    pub fn rust_guard(&mut self) -> Option<Vec<Guard>> {
        match self.dice.below(10) {
            0..=4 => Some(vec![Guard::Holds(self.rust(Type::Truth)?)]),
            5 => {
                let lent = self.rust(Type::Slice)?;
                let name = self.introduce(Type::Slice);
                Some(vec![Guard::Bind(name, lent)])
            }
            6 => {
                let (name, value) = (self.variable(Type::Int)?, self.rust(Type::Int)?);
                let relation = self.dice.pick(&["==", "<=", "!="]);
                Some(vec![Guard::Compare(Comparison(
                    Expr::Name(name),
                    relation,
                    value,
                ))])
            }
            _ => self.risky_guard(),
        }
    }

    /// It may give an index a key or a bound, and it may follow a test that makes it safe.
    pub fn risky_guard(&mut self) -> Option<Vec<Guard>> {
        let value = self.apply(PARTIAL, |_| true)?;
        let Expr::Call(function, args) = &value else {
            unreachable!()
        };
        let last = args[args.len() - 1].clone();
        let protection = match function.name {
            "divide" => Some(Comparison(last, "!=", Expr::Int(0))),
            "table" => Some(Comparison(last, "==", Expr::Int(1))),
            _ => None,
        };
        let protection = protection.filter(|_| self.dice.chance(40));
        let other = self.variable(Type::Int).filter(|_| self.dice.chance(60));
        let other = other.map_or(Expr::Int(1), Expr::Name);
        let test = Comparison(other, self.dice.pick(&["==", "<=", ">=", "!="]), value);
        Some(
            protection
                .into_iter()
                .chain([test])
                .map(Guard::Compare)
                .collect(),
        )
    }

    /// The items of a container, or of what a method lends. Only a body owns what is lent.
    pub fn rust_items(&mut self, is_in_guard: bool) -> Option<Items> {
        let (ty, item) = self
            .dice
            .pick(&[(Type::Ints, Type::Int), (Type::Terms, Type::Term)]);
        if let Some(container) = self.variable(ty).filter(|_| self.dice.chance(70)) {
            return Some(Items::Each(self.introduce(item), Expr::Name(container)));
        }
        let mut lent = self.rust(Type::Slice)?;
        if is_in_guard {
            lent = Expr::Call(COPIED, vec![lent]);
        }
        Some(Items::Each(self.introduce(Type::Int), lent))
    }

    /// A `let` that keeps what is lent, or a comparison, which fails if it is false.
    pub fn rust_goal(&mut self) -> Option<Goal> {
        if self.dice.chance(25) {
            return self.comparison().map(Goal::Test);
        }
        let lent = self.rust(Type::Slice)?;
        Some(Goal::Bind(self.introduce(Type::Slice), lent))
    }

    /// A body that changes a variable in and between other goals, and then shows its value.
    pub fn changing(&mut self, mut rule: Rule) -> Rule {
        let ty = self
            .dice
            .pick(&[Type::Int, Type::Ints, Type::Terms, Type::Bag, Type::Bag]);
        let head = self
            .variable(ty)
            .filter(|_| ty == Type::Bag && self.dice.chance(50));
        let name = head.unwrap_or_else(|| {
            let value = self.expression(ty);
            let name = self.introduce(ty);
            self.has_mut = true;
            rule.body.push(Goal::LetMut(name, ty, value));
            name
        });
        let is_fit = |change: &&Function| {
            change.parameters[0] == ty && (head.is_none() || change.needs_no_mut())
        };
        let changes: Vec<_> = CHANGES.iter().filter(is_fit).collect();
        for _ in 0..self.dice.pick(&[1, 2]) {
            let goals = self.change_somewhere(name, &changes, 2);
            rule.body.extend(goals);
        }
        if ty == Type::Terms {
            rule.body.extend(self.unification());
        }
        let is_measure =
            |one: &&Function| one.parameters == [ty] && matches!(one.name, "digest" | "ground");
        let measures: Vec<_> = TOTAL.iter().filter(is_measure).collect();
        let mut value = Expr::Name(name);
        if ty != Type::Int {
            value = Expr::Call(self.dice.pick(&measures), vec![value]);
        }
        rule.body.push(self.output(value));
        rule
    }

    /// A call to the last constraint, which takes an integer.
    pub fn output(&self, value: Expr) -> Goal {
        Goal::Call(Atom {
            constraint: self.constraints.len() - 1,
            args: vec![value],
        })
    }

    fn change_somewhere(
        &mut self,
        name: Name,
        changes: &[&'static Function],
        depth: usize,
    ) -> Vec<Goal> {
        let block = |scope: &mut Self| {
            scope.nested(|scope| scope.change_somewhere(name, changes, depth - 1))
        };
        let mut goals = Vec::new();
        if self.dice.chance(35) {
            goals.extend(self.dice.chance(50).then_some(Goal::Ballast));
            goals.extend(self.call());
        }
        goals.push(
            match 8_usize
                .checked_div(depth)
                .map_or(9, |end| self.dice.below(end))
            {
                0 => self.nested(|scope| Goal::If(scope.guards(1), block(scope), Vec::new())),
                1 => self.nested(|scope| {
                    let items = Items::Below(scope.introduce(Type::Int), Expr::Int(2));
                    Goal::For(items, block(scope))
                }),
                2 => {
                    // A branch that fails must take its change back.
                    let mut first = block(self);
                    first.extend(self.dice.chance(40).then_some(Goal::Fail));
                    Goal::Either(vec![first, block(self)])
                }
                _ => {
                    let change = self.dice.pick(changes);
                    let arg = if change.parameters[1] == Type::Term {
                        self.rust_term()
                    } else {
                        let other = self.other_variable(Type::Int, name);
                        other
                            .filter(|_| self.dice.chance(50))
                            .map_or(Expr::Int(1), Expr::Name)
                    };
                    let result = (change.result == Type::Int).then(|| self.introduce(Type::Int));
                    Goal::Change(change, name, arg, result)
                }
            },
        );
        goals
    }
}
