//! Polynomials over unbound variables, in a normal form.

use super::constraint::Var;
use crate::fd::interval::LARGEST;
use crate::logic::Fault;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Addend {
    Var(Var),
    /// Different bases, sorted, with their exponents.
    Product(Vec<(Sum, u32)>),
}

/// Once [`tidy`](Self::tidy), the addends are sorted and different, and no coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Sum {
    pub(super) addends: Vec<(Addend, i128)>,
    pub(super) constant: i128,
}

/// How a sum compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Relation {
    Zero,
    NotZero,
    NotPositive,
}

impl Relation {
    pub(super) fn accepts(self, value: i128) -> bool {
        match self {
            Self::Zero => value == 0,
            Self::NotZero => value != 0,
            Self::NotPositive => value <= 0,
        }
    }
}

fn multiply(a: i128, b: i128) -> Result<i128, Fault> {
    a.checked_mul(b).ok_or(Fault::Overflow)
}

fn add(a: i128, b: i128) -> Result<i128, Fault> {
    a.checked_add(b).ok_or(Fault::Overflow)
}

impl Sum {
    pub(super) fn of(addend: Addend) -> Self {
        Self {
            addends: vec![(addend, 1)],
            constant: 0,
        }
    }

    pub(super) fn add_constant(&mut self, coefficient: i128, value: i128) -> Result<(), Fault> {
        self.constant = add(self.constant, multiply(coefficient, value)?)?;
        Ok(())
    }

    pub(super) fn add_sum(&mut self, coefficient: i128, other: Self) -> Result<(), Fault> {
        for (addend, own) in other.addends {
            self.addends.push((addend, multiply(coefficient, own)?));
        }
        self.add_constant(coefficient, other.constant)
    }

    /// Adds a product of tidy bases. It is linear if at most one of them is unknown.
    pub(super) fn add_product(
        &mut self,
        mut coefficient: i128,
        mut bases: Vec<(Self, u32)>,
    ) -> Result<(), Fault> {
        if bases.iter().any(|(base, _)| *base == Self::default()) {
            return Ok(());
        }
        for (base, exponent) in bases.extract_if(.., |(base, _)| base.addends.is_empty()) {
            let power = base.constant.checked_pow(exponent).ok_or(Fault::Overflow)?;
            coefficient = multiply(coefficient, power)?;
        }
        bases.sort();
        bases.dedup_by(|next, kept| {
            let is_repeat = next.0 == kept.0;
            kept.1 += if is_repeat { next.1 } else { 0 };
            is_repeat
        });
        match &mut bases[..] {
            [] => self.add_constant(coefficient, 1),
            [(base, 1)] => self.add_sum(coefficient, std::mem::take(base)),
            _ => self.add_sum(coefficient, Self::of(Addend::Product(bases))),
        }
    }

    pub(super) fn tidy(mut self) -> Result<Self, Fault> {
        self.addends.sort();
        self.addends.dedup_by(|next, kept| {
            let is_repeat = next.0 == kept.0;
            if is_repeat {
                // Once out of range it stays so, for the check below.
                let is_in_range = kept.1.unsigned_abs() <= LARGEST.unsigned_abs();
                kept.1 = kept.1.saturating_add(if is_in_range { next.1 } else { 0 });
            }
            is_repeat
        });
        self.addends.retain(|(_, coefficient)| *coefficient != 0);
        let mut numbers = self
            .addends
            .iter()
            .map(|addend| addend.1)
            .chain([self.constant]);
        if self.addends.is_empty() || numbers.all(|number| (-LARGEST..=LARGEST).contains(&number)) {
            Ok(self)
        } else {
            Err(Fault::Overflow)
        }
    }

    /// `a * self + b * other`, tidy.
    pub(super) fn combined(&self, a: i128, other: &Self, b: i128) -> Result<Self, Fault> {
        let mut sum = Self::default();
        sum.add_sum(a, self.clone())?;
        sum.add_sum(b, other.clone())?;
        sum.tidy()
    }

    pub(super) fn negated(mut self) -> Self {
        self.addends
            .iter_mut()
            .for_each(|addend| addend.1 = -addend.1);
        self.constant = -self.constant;
        self
    }

    /// Divides by the common factor of the coefficients, rounding so that the same integers make
    /// the sum positive. Returns whether the division was exact.
    pub(super) fn reduce(&mut self) -> bool {
        let factor = self
            .addends
            .iter()
            .fold(0, |factor, addend| gcd(factor, addend.1.abs()));
        if factor <= 1 {
            return true;
        }
        let is_exact = self.constant % factor == 0;
        self.addends
            .iter_mut()
            .for_each(|addend| addend.1 /= factor);
        self.constant = -(-self.constant).div_euclid(factor);
        is_exact
    }

    pub(super) fn coefficient(&self, addend: &Addend) -> i128 {
        let at = self
            .addends
            .binary_search_by(|(other, _)| other.cmp(addend));
        at.map_or(0, |at| self.addends[at].1)
    }

    pub(super) fn is_linear(&self) -> bool {
        self.addends
            .iter()
            .all(|(addend, _)| matches!(addend, Addend::Var(_)))
    }

    /// `(x, a)` if the sum is `a * x` plus a constant, with `a` 1 or -1.
    pub(super) fn as_unit(&self) -> Option<(Var, i128)> {
        match self.addends[..] {
            [(Addend::Var(x), a @ (1 | -1))] => Some((x, a)),
            _ => None,
        }
    }

    /// `(y, a, x, c)` if the sum is zero just when `y = a * x + c`, with `a` 1 or -1.
    pub(super) fn as_offset(&self) -> Option<(Var, i128, Var, i128)> {
        match self.addends[..] {
            [
                (Addend::Var(x), a @ (1 | -1)),
                (Addend::Var(y), b @ (1 | -1)),
            ] => Some((y, -a * b, x, -self.constant * b)),
            _ => None,
        }
    }

    pub(super) fn depth(&self) -> u32 {
        let bases = self.addends.iter().flat_map(|(addend, _)| match addend {
            Addend::Var(_) => &[][..],
            Addend::Product(bases) => bases,
        });
        bases.map(|(base, _)| 2 + base.depth()).fold(0, u32::max)
    }

    pub(super) fn each_var(&self, visit: &mut impl FnMut(Var)) {
        for (addend, _) in &self.addends {
            match addend {
                Addend::Var(var) => visit(*var),
                Addend::Product(bases) => bases.iter().for_each(|(base, _)| base.each_var(visit)),
            }
        }
    }
}

fn gcd(mut a: i128, mut b: i128) -> i128 {
    while b != 0 && a != 1 {
        (a, b) = (b, a % b);
    }
    a
}
