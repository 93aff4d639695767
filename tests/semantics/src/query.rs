//! Random queries, most of them modelled on the heads of a rule so that it fires.

use std::collections::BTreeMap;

use chr_runtime::Term;

use crate::generate::Dice;
use crate::subject::Told;
use crate::syntax::{Atom, CONS, Expr, Goal, NIL, Name, Program, Type};

/// The names below this stand for the logic variables that all queries to a solver share.
pub const VARIABLES: usize = 5;

/// Calls and unifications; at least one.
pub fn random(program: &Program, dice: &mut Dice) -> Vec<Goal> {
    let mut query = Query {
        dice,
        ints: program.crowd.map(|(_, end)| end),
        values: BTreeMap::new(),
        bindings: Vec::new(),
    };
    let mut goals = Vec::new();
    for _ in 0..query.dice.pick(&[1, 1, 2]) {
        let rule = &program.rules[query.dice.below(program.rules.len())];
        query.values.clear();
        for head in &rule.heads {
            let at = query.dice.below(goals.len() + 1);
            goals.insert(at, query.call(program, &head.atom));
        }
    }
    if query.dice.chance(40) {
        let constraint = query.dice.below(program.constraints.len());
        let args = vec![Expr::Blank; program.constraints[constraint].len()];
        goals.push(query.call(program, &Atom { constraint, args }));
    }
    if query.dice.chance(30) {
        let binding = Goal::Unify(query.variable(), query.term(1));
        query.bindings.push(binding);
    }
    goals.extend(query.bindings);
    goals
}

/// The constraints that the program wants to have been told before any query.
pub fn crowd(program: &Program, dice: &mut Dice) -> Option<Vec<Goal>> {
    let (count, end) = program.crowd?;
    let member = |_| {
        let first = dice.below(end);
        let second = (first + dice.below(5)) % end;
        Goal::Call(Atom {
            constraint: 0,
            args: [first, second]
                .map(|n| Expr::Int(i64::try_from(n).unwrap()))
                .into(),
        })
    };
    Some((0..count).map(member).collect())
}

struct Query<'a> {
    dice: &'a mut Dice,
    /// The end of the range of integers, if it is a wide one.
    ints: Option<usize>,
    /// What each variable of the rule stands for.
    values: BTreeMap<Name, Expr>,
    /// They come last, and complete the calls.
    bindings: Vec<Goal>,
}

impl Query<'_> {
    fn call(&mut self, program: &Program, head: &Atom) -> Goal {
        let args = head.args.iter().zip(&program.constraints[head.constraint]);
        Goal::Call(Atom {
            constraint: head.constraint,
            args: args.map(|(arg, ty)| self.instance(arg, *ty)).collect(),
        })
    }

    fn instance(&mut self, pattern: &Expr, ty: Type) -> Expr {
        let ty = if ty == Type::Alias { Type::Term } else { ty };
        let value = match pattern {
            _ if self.dice.chance(5) => self.value(ty),
            Expr::Name(name) => {
                let value = self.value(ty);
                self.values.entry(*name).or_insert(value).clone()
            }
            Expr::Node(name, args) => {
                let part = |at: usize| match (ty, at) {
                    (Type::Term | Type::Maybe | Type::Held | Type::Terms, _) | (Type::Keyed, 0) => {
                        Type::Term
                    }
                    _ => Type::Int,
                };
                let args = args.iter().enumerate();
                Expr::Node(
                    name,
                    args.map(|(at, arg)| self.instance(arg, part(at))).collect(),
                )
            }
            Expr::Int(_) => pattern.clone(),
            _ => self.value(ty),
        };
        if ty == Type::Term && self.dice.chance(12) {
            let variable = self.variable();
            self.bindings.push(Goal::Unify(variable.clone(), value));
            return variable;
        }
        value
    }

    fn value(&mut self, ty: Type) -> Expr {
        let (name, parts) = match (ty, self.ints) {
            (Type::Int, Some(end)) => return Expr::Int(self.dice.below(end).try_into().unwrap()),
            (Type::Int, None) => return Expr::Int(self.dice.int()),
            (Type::Term, _) => return self.term(2),
            _ => self.dice.pick(ty.constructors()),
        };
        let parts = parts.iter().map(|ty| self.instance(&Expr::Blank, *ty));
        Expr::Node(name, parts.collect())
    }

    fn variable(&mut self) -> Expr {
        Expr::Name(self.dice.below(VARIABLES))
    }

    fn term(&mut self, depth: usize) -> Expr {
        match self.dice.below(if depth == 0 { 16 } else { 24 }) {
            0..=9 => self.variable(),
            10..=13 => Expr::Int(self.dice.pick(&[0, 1])),
            14 => Expr::constant("a"),
            15 => Expr::Wildcard,
            16 | 17 => Expr::Node("f", vec![self.term(depth - 1)]),
            18 => Expr::Node("g", vec![self.term(depth - 1), self.term(depth - 1)]),
            _ => {
                let items = (0..self.dice.pick(&[0, 1, 2, 2, 3])).map(|_| self.term(depth - 1));
                let (items, open) = (items.collect(), self.variable());
                Expr::list(
                    items,
                    self.dice.weighted(&[(6, Expr::constant(NIL)), (1, open)]),
                )
            }
        }
    }
}

/// The query as a compiled solver takes it.
pub fn told(query: &[Goal], variables: &[Term]) -> Vec<Told> {
    let term = |expr| term(expr, variables);
    let goals = query.iter().map(|goal| match goal {
        Goal::Call(atom) => Told::Call(atom.constraint, atom.args.iter().map(term).collect()),
        Goal::Unify(a, b) => Told::Unify(term(a), term(b)),
        _ => unreachable!("a query only calls and unifies"),
    });
    goals.collect()
}

fn term(expr: &Expr, variables: &[Term]) -> Term {
    match expr {
        Expr::Wildcard => Term::wildcard(),
        Expr::Name(name) => variables[*name].clone(),
        Expr::Int(value) => (*value).into(),
        Expr::Node(NIL, _) => Term::nil(),
        Expr::Node(CONS, cell) => Term::cons(term(&cell[0], variables), term(&cell[1], variables)),
        Expr::Node(name, args) => {
            Term::compound(*name, args.iter().map(|arg| term(arg, variables)))
        }
        _ => unreachable!("a query has only values"),
    }
}
