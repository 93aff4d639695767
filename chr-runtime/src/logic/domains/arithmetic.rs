//! Narrowing by arithmetic: bounds in general, and holes where one variable mirrors another.

use smallvec::SmallVec;

use super::narrow::Scope;
use super::sum::{Addend, Relation, Sum};
use crate::fd::interval::{INFINITY, Interval};
use crate::fd::ranges::{ABOVE, BELOW, Ranges};
use crate::fd::set::Set;
use crate::logic::Fault;

type Intervals = SmallVec<[Interval; 4]>;

/// For each of `items`, all the others and `start` combined.
fn others(
    items: &[Interval],
    start: Interval,
    combine: fn(Interval, Interval) -> Interval,
) -> Intervals {
    let mut others = Intervals::with_capacity(items.len());
    let mut before = start;
    for item in items {
        others.push(before);
        before = combine(before, *item);
    }
    let mut after = None;
    for (other, item) in others.iter_mut().zip(items).rev() {
        *other = after.map_or(*other, |after| combine(*other, after));
        after = Some(after.map_or(*item, |after| combine(after, *item)));
    }
    others
}

impl Scope<'_> {
    fn addend_bounds(&self, addend: &Addend) -> Interval {
        match addend {
            Addend::Var(var) => self.domain(*var).integers.bounds().unwrap_or(Interval::ALL),
            Addend::Product(bases) => bases
                .iter()
                .fold(Interval::point(1), |product, (base, exponent)| {
                    product.times(self.bounds(base).power(*exponent))
                }),
        }
    }

    fn bounds(&self, sum: &Sum) -> Interval {
        sum.addends.iter().fold(
            Interval::point(sum.constant),
            |total, (addend, coefficient)| {
                total.plus(self.addend_bounds(addend).scaled(*coefficient))
            },
        )
    }

    /// Whether `sum` is in `relation` for all integers in the domains, or for none.
    pub(super) fn decide(&self, sum: &Sum, relation: Relation) -> Option<bool> {
        let bounds = self.bounds(sum);
        if relation == Relation::NotPositive {
            return (bounds.high <= 0 || bounds.low > 0).then_some(bounds.high <= 0);
        }
        let misses_by_holes = || {
            sum.as_offset().is_some_and(|(y, sign, x, offset)| {
                let image = self.domain(x).integers.image(sign, offset);
                image.intersection(&self.domain(y).integers).is_empty()
            })
        };
        if !bounds.contains(0) || misses_by_holes() {
            Some(relation == Relation::NotZero)
        } else {
            (bounds.low == bounds.high).then_some(relation == Relation::Zero)
        }
    }

    pub(super) fn arithmetic(&mut self, sum: &Sum, relation: Relation) -> Result<(), Fault> {
        let mut typed = Ok(());
        sum.each_var(&mut |var| {
            if typed.is_ok() && !self.domain(var).has_only_integers() {
                typed = self.restrict(var, &Set::all_integers());
            }
        });
        typed?;
        match (relation, sum.as_offset()) {
            (Relation::Zero, Some((y, sign, x, offset))) => {
                self.restrict(y, &self.domain(x).integers.image(sign, offset).into())?;
                self.restrict(
                    x,
                    &self.domain(y).integers.image(sign, -sign * offset).into(),
                )
            }
            (Relation::Zero, None) => self.confine(sum, Interval::point(0)),
            (Relation::NotPositive, _) => self.confine(sum, Interval::new(-INFINITY, 0)),
            (Relation::NotZero, _) => self.avoid_zero(sum),
        }
    }

    /// Once all addends but one have a single value, that one loses a value.
    fn avoid_zero(&mut self, sum: &Sum) -> Result<(), Fault> {
        let mut rest = Interval::point(sum.constant);
        let mut unknown = None;
        for (addend, coefficient) in &sum.addends {
            let bounds = self.addend_bounds(addend).scaled(*coefficient);
            if bounds.low == bounds.high {
                rest = rest.plus(bounds);
            } else if unknown.replace((addend, *coefficient)).is_some() {
                return Ok(());
            }
        }
        match unknown {
            None if rest == Interval::point(0) => Err(Fault::Fail),
            Some((Addend::Var(var), coefficient)) if rest.low == rest.high => {
                let root = rest.negated().unscaled(coefficient);
                if BELOW < root.low && root.high < ABOVE {
                    self.restrict(*var, &Set::from(root).complement())?;
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Narrows the variables of `sum`, given that its value is in `target`.
    fn confine(&mut self, sum: &Sum, target: Interval) -> Result<(), Fault> {
        let bounds: Intervals = sum
            .addends
            .iter()
            .map(|(addend, coefficient)| self.addend_bounds(addend).scaled(*coefficient))
            .collect();
        let rests = others(&bounds, Interval::point(sum.constant), Interval::plus);
        for (((addend, coefficient), bounds), rest) in sum.addends.iter().zip(bounds).zip(rests) {
            let share = target.plus(rest.negated()).meet(bounds);
            if share == bounds && matches!(addend, Addend::Var(_)) {
                continue;
            }
            let allowed = share.unscaled(*coefficient);
            match addend {
                _ if share.is_empty() || allowed.is_empty() => return Err(Fault::Fail),
                Addend::Var(var) => self.restrict(*var, &allowed.into())?,
                Addend::Product(bases) => self.confine_product(bases, allowed)?,
            }
        }
        Ok(())
    }

    fn confine_product(&mut self, bases: &[(Sum, u32)], target: Interval) -> Result<(), Fault> {
        let bounds: Intervals = bases.iter().map(|(base, _)| self.bounds(base)).collect();
        let powers: Intervals = bounds
            .iter()
            .zip(bases)
            .map(|(bounds, base)| bounds.power(base.1))
            .collect();
        let rests = others(&powers, Interval::point(1), Interval::times);
        for (((base, exponent), bounds), rest) in bases.iter().zip(bounds).zip(rests) {
            let allowed = target
                .quotients(rest)
                .into_iter()
                .flat_map(|quotient| quotient.roots(*exponent))
                .map(|roots| roots.meet(bounds))
                .filter(|roots| !roots.is_empty());
            if let Some((var, sign)) = base.as_unit() {
                let values =
                    allowed.map(|roots| roots.plus(Interval::point(-base.constant)).scaled(sign));
                self.restrict(var, &values.collect::<Ranges>().into())?;
            } else {
                self.confine(base, allowed.reduce(Interval::hull).ok_or(Fault::Fail)?)?;
            }
        }
        Ok(())
    }
}
