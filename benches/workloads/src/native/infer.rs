//! Type inference by unification, in an arena of types.

use crate::input::{Expr, checksum, programs};

#[derive(Clone, Copy)]
enum Type {
    Unknown,
    Same(usize),
    Int,
    Function(usize, usize),
    Pair(usize, usize),
}

#[derive(Default)]
struct Inference {
    types: Vec<Type>,
    scope: Vec<(usize, usize)>,
}

impl Inference {
    fn add(&mut self, ty: Type) -> usize {
        self.types.push(ty);
        self.types.len() - 1
    }

    fn unify(&mut self, a: usize, b: usize) {
        match (self.types[a], self.types[b]) {
            (Type::Same(a), _) => self.unify(a, b),
            (_, Type::Same(b)) => self.unify(a, b),
            _ if a == b => {}
            (Type::Unknown, _) => self.types[a] = Type::Same(b),
            (_, Type::Unknown) => self.types[b] = Type::Same(a),
            (Type::Int, Type::Int) => {}
            (Type::Function(a1, a2), Type::Function(b1, b2))
            | (Type::Pair(a1, a2), Type::Pair(b1, b2)) => {
                self.unify(a1, b1);
                self.unify(a2, b2);
            }
            _ => unreachable!("the programs are well typed"),
        }
    }

    fn expect(&mut self, expr: &Expr, ty: Type) {
        let (found, expected) = (self.infer(expr), self.add(ty));
        self.unify(found, expected);
    }

    fn within(&mut self, name: usize, ty: usize, body: &Expr) -> usize {
        self.scope.push((name, ty));
        let result = self.infer(body);
        self.scope.pop();
        result
    }

    fn infer(&mut self, expr: &Expr) -> usize {
        let ty = match expr {
            Expr::Number => Type::Int,
            Expr::Name(x) => {
                let binder = self.scope.iter().rfind(|(name, _)| name == x);
                Type::Same(binder.expect("the programs are closed").1)
            }
            Expr::Lambda(x, body) => {
                let from = self.add(Type::Unknown);
                Type::Function(from, self.within(*x, from, body))
            }
            Expr::Apply(function, argument) => {
                let (from, to) = (self.infer(argument), self.add(Type::Unknown));
                self.expect(function, Type::Function(from, to));
                Type::Same(to)
            }
            Expr::Let(x, value, body) => {
                let of = self.infer(value);
                Type::Same(self.within(*x, of, body))
            }
            Expr::Add(a, b) => {
                self.expect(a, Type::Int);
                self.expect(b, Type::Int);
                Type::Int
            }
            Expr::Pair(a, b) => Type::Pair(self.infer(a), self.infer(b)),
            Expr::First(pair) => {
                let (first, second) = (self.add(Type::Unknown), self.add(Type::Unknown));
                self.expect(pair, Type::Pair(first, second));
                Type::Same(first)
            }
        };
        self.add(ty)
    }

    fn shape(&self, ty: usize) -> i64 {
        match self.types[ty] {
            Type::Same(other) => self.shape(other),
            Type::Unknown => 1,
            Type::Int => 2,
            Type::Function(a, b) => checksum([3, self.shape(a), self.shape(b)]),
            Type::Pair(a, b) => checksum([4, self.shape(a), self.shape(b)]),
        }
    }
}

pub fn run(size: i64) -> i64 {
    checksum(programs(size).map(|program| {
        let mut inference = Inference::default();
        let ty = inference.infer(&program);
        inference.shape(ty)
    }))
}
