//! Short ways to write the parts of a rule.

use crate::syntax::{Atom, Comparison, Expr, Goal, Guard, Head};

pub fn head(constraint: usize, args: Vec<Expr>, is_removed: bool) -> Head {
    Head {
        atom: Atom { constraint, args },
        is_removed,
        is_passive: false,
    }
}

pub fn call(constraint: usize, args: Vec<Expr>) -> Goal {
    Goal::Call(Atom { constraint, args })
}

pub fn compare(a: Expr, operator: &'static str, b: Expr) -> Guard {
    Guard::Compare(Comparison(a, operator, b))
}

pub fn arithmetic(a: Expr, operator: char, b: Expr) -> Expr {
    Expr::Arithmetic(Box::new(a), operator, Box::new(b))
}

pub fn plus(name: usize, other: Expr) -> Expr {
    arithmetic(Expr::Name(name), '+', other)
}
