//! Random well-typed programs of a small functional language.

use std::rc::Rc;

use super::{Dice, unsigned};

const DEFINITIONS: usize = 30;
const DEPTH: u32 = 4;

/// A name is a number here, and no two binders of a program have the same.
pub enum Expr {
    Number,
    Name(usize),
    Lambda(usize, Box<Expr>),
    Apply(Box<Expr>, Box<Expr>),
    Let(usize, Box<Expr>, Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
    Pair(Box<Expr>, Box<Expr>),
    First(Box<Expr>),
}

#[derive(PartialEq)]
enum Type {
    Int,
    Function(Rc<Type>, Rc<Type>),
    Pair(Rc<Type>, Rc<Type>),
}

#[derive(Default)]
struct Writer {
    dice: Dice,
    scope: Vec<(usize, Rc<Type>)>,
    names: usize,
}

/// `size` programs, each a series of parameters and definitions. They repeat, since writing one
/// takes longer than typing it.
pub fn programs(size: i64) -> impl Iterator<Item = Rc<Expr>> {
    let mut writer = Writer::default();
    let distinct: [Rc<Expr>; 20] = std::array::from_fn(|_| {
        writer.names = 0;
        writer.program(DEFINITIONS).into()
    });
    distinct.into_iter().cycle().take(unsigned(size))
}

#[expect(clippy::unnecessary_box_returns, reason = "every caller needs a box")]
impl Writer {
    fn program(&mut self, definitions: usize) -> Box<Expr> {
        let ty = self.any_type(2);
        let rest = |writer: &mut Self| writer.program(definitions - 1);
        Box::new(match definitions {
            0 => *self.expr(&ty, DEPTH),
            _ if definitions.is_multiple_of(3) => {
                let (name, body) = self.bind(ty, rest);
                Expr::Lambda(name, body)
            }
            _ => {
                let value = self.expr(&ty, DEPTH);
                let (name, body) = self.bind(ty, rest);
                Expr::Let(name, value, body)
            }
        })
    }

    fn any_type(&mut self, depth: u32) -> Rc<Type> {
        Rc::new(match self.dice.below(4) {
            0 | 1 if depth > 0 => Type::Function(self.any_type(depth - 1), self.any_type(0)),
            2 if depth > 0 => Type::Pair(self.any_type(0), self.any_type(depth - 1)),
            _ => Type::Int,
        })
    }

    fn bind<T>(&mut self, ty: Rc<Type>, body: impl FnOnce(&mut Self) -> T) -> (usize, T) {
        let name = self.names;
        self.names += 1;
        self.scope.push((name, ty));
        let body = body(self);
        self.scope.pop();
        (name, body)
    }

    fn expr(&mut self, ty: &Rc<Type>, depth: u32) -> Box<Expr> {
        let (choice, inner) = (self.dice.below(5), depth.saturating_sub(1));
        if depth == 0 {
            let start = self.dice.below(self.scope.len() + 1);
            if let Some((name, _)) = self.scope[start..].iter().find(|(_, of)| of == ty) {
                return Box::new(Expr::Name(*name));
            }
        }
        Box::new(match &**ty {
            _ if depth > 0 && choice < 2 => {
                let argument = self.any_type(1);
                let function = Rc::new(Type::Function(argument.clone(), ty.clone()));
                Expr::Apply(self.expr(&function, inner), self.expr(&argument, inner))
            }
            _ if depth > 0 && choice == 2 => {
                let pair = Rc::new(Type::Pair(ty.clone(), self.any_type(0)));
                Expr::First(self.expr(&pair, inner))
            }
            Type::Int if depth == 0 => Expr::Number,
            Type::Int => Expr::Add(self.expr(ty, inner), self.expr(ty, inner)),
            Type::Pair(a, b) => Expr::Pair(self.expr(a, inner), self.expr(b, inner)),
            Type::Function(from, to) => {
                let (name, body) = self.bind(from.clone(), |writer| writer.expr(to, inner));
                Expr::Lambda(name, body)
            }
        })
    }
}
