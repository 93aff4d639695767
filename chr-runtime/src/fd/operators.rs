//! Rust's operators on terms, expressions and formulas.

use std::iter::Sum;
use std::ops::{Add, BitAnd, BitOr, Mul, Neg, Not, Sub};

use super::claim::Connective;
use super::{Expr, Formula};
use crate::term::Term;

macro_rules! operator {
    ($name:ident, $method:ident, $build:ident) => {
        operator!(@any $name, $method, $build: Expr, &Expr, Term, &Term);
        operator!(@integers $name, $method, $build: i8, i16, i32, i64, u8, u16, u32, u64, usize);
    };
    (@any $name:ident, $method:ident, $build:ident: $($left:ty),*) => {$(
        impl<R: Into<Expr>> $name<R> for $left {
            type Output = Expr;

            #[inline]
            fn $method(self, right: R) -> Expr {
                Expr::from(self).$build(right.into())
            }
        }
    )*};
    (@integers $name:ident, $method:ident, $build:ident: $($left:ty),*) => {$(
        operator!(@integer $name, $method, $build, $left: Expr, &Expr, Term, &Term);
    )*};
    (@integer $name:ident, $method:ident, $build:ident, $left:ty: $($right:ty),*) => {$(
        impl $name<$right> for $left {
            type Output = Expr;

            #[inline]
            fn $method(self, right: $right) -> Expr {
                Expr::from(self).$build(right.into())
            }
        }
    )*};
}

operator!(Add, add, plus);
operator!(Sub, sub, minus);
operator!(Mul, mul, times);

impl<T: Into<Expr>> Sum<T> for Expr {
    fn sum<I: Iterator<Item = T>>(addends: I) -> Self {
        Self::sum(addends)
    }
}

macro_rules! negation {
    ($($operand:ty),*) => {$(
        impl Neg for $operand {
            type Output = Expr;

            #[inline]
            fn neg(self) -> Expr {
                Expr::from(0).minus(self.into())
            }
        }
    )*};
}

negation!(Expr, &Expr, Term, &Term);

impl<R: Into<Formula>> BitAnd<R> for Formula {
    type Output = Self;

    #[inline]
    fn bitand(self, right: R) -> Self {
        self.join(Connective::And, right.into())
    }
}

impl<R: Into<Formula>> BitOr<R> for Formula {
    type Output = Self;

    #[inline]
    fn bitor(self, right: R) -> Self {
        self.join(Connective::Or, right.into())
    }
}

impl Not for Formula {
    type Output = Self;

    #[inline]
    fn not(mut self) -> Self {
        self.is_negated = !self.is_negated;
        self
    }
}
