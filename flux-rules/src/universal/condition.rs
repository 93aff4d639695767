//! Conditions on the arguments of a pattern. They are terms, so a state can print and save them.

use std::ops::{self, RangeInclusive};

use chr_runtime::fd::{Expr, Formula};
use chr_runtime::{Term, term};

/// An argument of a pattern, or a sum, difference or product of such.
///
/// The other side of an operator or a comparison is another operand, an integer, a symbol or a variable.
/// As in [`Formula`], an order holds only between integers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Operand(pub(super) Term);

/// A condition on [`Operand`]s. Combine them with `!`, `&` and `|`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Condition(pub(super) Term);

impl Operand {
    /// `self == other`.
    pub fn equal(&self, other: impl Into<Term>) -> Condition {
        Condition(term!(equal({ self }, { other })))
    }

    /// `self < other`.
    pub fn less(&self, other: impl Into<Term>) -> Condition {
        Condition(term!(less({ self }, { other })))
    }

    /// `self <= other`.
    pub fn at_most(&self, other: impl Into<Term>) -> Condition {
        Condition(term!(at_most({ self }, { other })))
    }

    /// `self > other`.
    pub fn greater(&self, other: impl Into<Term>) -> Condition {
        Condition(term!(less({ other }, { self })))
    }

    /// `self >= other`.
    pub fn at_least(&self, other: impl Into<Term>) -> Condition {
        Condition(term!(at_most({ other }, { self })))
    }

    /// It is an integer in `range`.
    pub fn within(&self, range: RangeInclusive<i64>) -> Condition {
        self.at_least(*range.start()) & self.at_most(*range.end())
    }
}

impl From<Operand> for Term {
    fn from(operand: Operand) -> Self {
        operand.0
    }
}

impl From<&Operand> for Term {
    fn from(operand: &Operand) -> Self {
        operand.0.clone()
    }
}

macro_rules! arithmetic {
    ($($operator:ident $method:ident),*) => {$(
        arithmetic!(@ Operand, $operator $method);
        arithmetic!(@ &Operand, $operator $method);
    )*};
    (@ $operand:ty, $operator:ident $method:ident) => {
        impl<T: Into<Term>> ops::$operator<T> for $operand {
            type Output = Operand;

            fn $method(self, other: T) -> Operand {
                let sides: [Term; 2] = [self.into(), other.into()];
                Operand(Term::compound(stringify!($method), sides))
            }
        }
    };
}

arithmetic!(Add add, Sub sub, Mul mul);

impl ops::Not for Condition {
    type Output = Self;

    fn not(self) -> Self {
        Self(term!(not({ self.0 })))
    }
}

impl ops::BitAnd for Condition {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(term!(and({ self.0 }, { other.0 })))
    }
}

impl ops::BitOr for Condition {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(term!(or({ self.0 }, { other.0 })))
    }
}

pub(super) fn always() -> Term {
    Term::symbol("true")
}

/// What `condition` says of `f`, an instance of `pattern`.
pub(super) fn applied(condition: &Term, pattern: &Term, f: &Term) -> Formula {
    let value = |leaf: &Term| {
        let mut pairs = pattern.args().iter().zip(f.args());
        let met = pairs.find(|(arg, _)| leaf.is_wildcard() && *arg == leaf);
        Expr::from(met.map_or(leaf, |(_, value)| value))
    };
    let number = |operand: &Term| {
        fold(
            operand,
            &["add", "sub", "mul"],
            value,
            |name, a, b| match (name, b) {
                ("add", Some(b)) => a + b,
                ("sub", Some(b)) => a - b,
                (_, Some(b)) => a * b,
                (_, None) => a,
            },
        )
    };
    let comparison = |leaf: &Term| match (leaf.name(), leaf.args()) {
        (Some("equal"), [a, b]) => Formula::equal(number(a), number(b)),
        (Some("less"), [a, b]) => Formula::less(number(a), number(b)),
        (Some("at_most"), [a, b]) => Formula::at_most(number(a), number(b)),
        _ => true.into(),
    };
    fold(
        condition,
        &["and", "or", "not"],
        comparison,
        |name, a, b| match (name, b) {
            ("and", Some(b)) => a & b,
            (_, Some(b)) => a | b,
            (_, None) => !a,
        },
    )
}

/// Evaluates a tree of unary and binary `operators`, of any depth.
fn fold<T>(
    tree: &Term,
    operators: &[&str],
    leaf: impl Fn(&Term) -> T,
    join: impl Fn(&str, T, Option<T>) -> T,
) -> T {
    // Each operator above `node`, with the value of its left side once that is known.
    let mut above: Vec<(&Term, Option<T>)> = Vec::new();
    let mut node = tree;
    loop {
        while let [left] | [left, _] = node.args()
            && node.name().is_some_and(|name| operators.contains(&name))
        {
            above.push((node, None));
            node = left;
        }
        let mut value = leaf(node);
        loop {
            let Some((operator, left)) = above.pop() else {
                return value;
            };
            let name = operator.name().unwrap_or_default();
            value = match (left, operator.args()) {
                (Some(left), _) => join(name, left, Some(value)),
                (None, [_, right]) => {
                    above.push((operator, Some(value)));
                    node = right;
                    break;
                }
                (None, _) => join(name, value, None),
            };
        }
    }
}
