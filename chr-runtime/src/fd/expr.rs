//! Arithmetic expressions over terms, flattened as they are built.

use super::Flaw;
use super::chain::Chain;
use super::deep::SHALLOW;
use crate::term::Term;

/// A term, or sums and products of terms: an operand of a [`Formula`](super::Formula).
///
/// `+`, `-` and `*` build one from terms, integers and other expressions. Integers are worked
/// out at once. If that leaves the range of `i64`, posting the formula is an overflow error.
///
/// ```
/// use chr_runtime::Term;
/// use chr_runtime::fd::Expr;
///
/// let three = Term::from(3);
/// let odd: Expr = 2 * &three + 1;
/// assert_eq!(odd.to_string(), "7");
/// assert_eq!(Expr::sum(1..=4).to_string(), "10");
/// ```
#[derive(Clone)]
#[must_use]
pub struct Expr(pub(crate) Shape);

#[derive(Clone)]
pub(crate) enum Shape {
    Term(Term),
    /// Worked out by arithmetic, so that unlike a plain term it is not different from a symbol.
    Number(i64),
    Sum(Box<Addends>),
    Product(Box<Chain<Expr>>),
    /// Could not be built.
    Flaw(Flaw),
}

/// `sign * (coefficient * part + ...) + constant`. The sign makes negation take constant time.
#[derive(Clone)]
pub(crate) struct Addends {
    sign: i128,
    parts: Chain<(i128, Expr)>,
    pub(crate) constant: i128,
}

/// Keeps `i128::MIN` out, so that every number can be negated.
fn checked(number: Option<i128>) -> Result<i128, Flaw> {
    number
        .filter(|number| *number != i128::MIN)
        .ok_or(Flaw::Overflow)
}

impl Addends {
    pub(crate) fn parts(&self) -> impl Iterator<Item = (i128, &Expr)> {
        self.parts
            .items
            .iter()
            .map(|(coefficient, part)| (self.sign * coefficient, part))
    }

    fn plus(mut self, mut other: Self) -> Result<Self, Flaw> {
        if self.sign != other.sign {
            let is_shorter = self.parts.items.len() < other.parts.items.len();
            let shorter = if is_shorter { &mut self } else { &mut other };
            shorter.sign = -shorter.sign;
            for (coefficient, _) in &mut shorter.parts.items {
                *coefficient = -*coefficient;
            }
        }
        Ok(Self {
            sign: self.sign,
            parts: self.parts.join(other.parts)?,
            constant: checked(self.constant.checked_add(other.constant))?,
        })
    }

    fn scaled(mut self, factor: i128) -> Result<Self, Flaw> {
        self.constant = checked(self.constant.checked_mul(factor))?;
        if factor.abs() == 1 {
            self.sign *= factor;
        } else {
            for (coefficient, _) in &mut self.parts.items {
                *coefficient = checked(coefficient.checked_mul(factor))?;
            }
        }
        Ok(self)
    }
}

impl Expr {
    /// The sum of `addends`, which is 0 if there are none.
    pub fn sum(addends: impl IntoIterator<Item: Into<Self>>) -> Self {
        addends
            .into_iter()
            .fold(Self::number(0), |sum, addend| sum.plus(addend.into()))
    }

    #[inline]
    pub(crate) fn as_int(&self) -> Option<i64> {
        match &self.0 {
            Shape::Term(term) => term.as_int(),
            Shape::Number(value) => Some(*value),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn plus(self, other: Self) -> Self {
        match (self.as_int(), other.as_int()) {
            (Some(a), Some(b)) => Self::number(i128::from(a) + i128::from(b)),
            _ => Self::of_addends(|| self.into_addends()?.plus(other.into_addends()?)),
        }
    }

    #[inline]
    pub(crate) fn minus(self, other: Self) -> Self {
        match (self.as_int(), other.as_int()) {
            (Some(a), Some(b)) => Self::number(i128::from(a) - i128::from(b)),
            _ => Self::of_addends(|| self.into_addends()?.plus(other.into_addends()?.scaled(-1)?)),
        }
    }

    #[inline]
    pub(crate) fn times(self, other: Self) -> Self {
        match (self.as_int(), other.as_int()) {
            (Some(a), Some(b)) => Self::number(i128::from(a) * i128::from(b)),
            (Some(factor), _) => Self::of_addends(|| other.into_addends()?.scaled(factor.into())),
            (_, Some(factor)) => Self::of_addends(|| self.into_addends()?.scaled(factor.into())),
            _ => {
                let factors = self
                    .into_factors()
                    .and_then(|left| left.join(other.into_factors()?));
                Self(factors.map_or_else(Shape::Flaw, |factors| Shape::Product(Box::new(factors))))
            }
        }
    }

    #[inline]
    fn number(value: i128) -> Self {
        Self(
            value
                .try_into()
                .map_or(Shape::Flaw(Flaw::Overflow), Shape::Number),
        )
    }

    fn of_addends(build: impl FnOnce() -> Result<Addends, Flaw>) -> Self {
        Self(build().map_or_else(Shape::Flaw, |addends| Shape::Sum(Box::new(addends))))
    }

    fn into_addends(self) -> Result<Addends, Flaw> {
        let (depth, integer) = (self.depth(), self.as_int());
        let (parts, constant) = match (self.0, integer) {
            (Shape::Flaw(flaw), _) => return Err(flaw),
            (Shape::Sum(addends), _) => return Ok(*addends),
            (_, Some(integer)) => (Chain::empty(), integer.into()),
            (shape, None) => (Chain::of((1, Self(shape)), depth), 0),
        };
        Ok(Addends {
            sign: 1,
            parts,
            constant,
        })
    }

    fn into_factors(self) -> Result<Chain<Self>, Flaw> {
        let depth = self.depth();
        match self.0 {
            Shape::Flaw(flaw) => Err(flaw),
            Shape::Product(factors) => Ok(*factors),
            shape => Ok(Chain::of(Self(shape), depth)),
        }
    }

    pub(crate) fn is_deep(&self) -> bool {
        self.depth() > SHALLOW
    }

    fn depth(&self) -> u32 {
        match &self.0 {
            Shape::Sum(addends) => addends.parts.depth,
            Shape::Product(factors) => factors.depth,
            Shape::Term(_) | Shape::Number(_) | Shape::Flaw(_) => 0,
        }
    }

    pub(crate) fn change_terms(&mut self, change: &impl Fn(&mut Term)) {
        match &mut self.0 {
            Shape::Term(term) => change(term),
            Shape::Sum(addends) => addends
                .parts
                .items
                .iter_mut()
                .for_each(|(_, part)| part.change_terms(change)),
            Shape::Product(factors) => factors
                .items
                .iter_mut()
                .for_each(|part| part.change_terms(change)),
            Shape::Number(_) | Shape::Flaw(_) => {}
        }
    }

    pub(crate) fn each_term(&self, visit: &mut impl FnMut(&Term)) {
        match &self.0 {
            Shape::Term(term) => visit(term),
            Shape::Sum(addends) => addends.parts().for_each(|(_, part)| part.each_term(visit)),
            Shape::Product(factors) => factors.items.iter().for_each(|part| part.each_term(visit)),
            Shape::Number(_) | Shape::Flaw(_) => {}
        }
    }
}

macro_rules! conversions {
    ($($exact:ty),* ; $($wide:ty),*) => {
        $(impl From<$exact> for Expr {
            #[inline]
            fn from(value: $exact) -> Self {
                Self(Shape::Term(value.into()))
            }
        })*
        $(
            /// Outside the range of `i64`, posting the formula is an overflow error.
            impl From<$wide> for Expr {
                #[inline]
                fn from(value: $wide) -> Self {
                    Self(Term::try_from(value).map_or(Shape::Flaw(Flaw::Overflow), Shape::Term))
                }
            }
        )*
    };
}

conversions!(Term, &Term, &str, String, &String, char, i8, i16, i32, i64, u8, u16, u32; u64, usize, isize, i128, u128);

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Self {
        expr.clone()
    }
}
