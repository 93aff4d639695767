//! Gauss-Jordan elimination on floats, one equation at a time.

use std::collections::BTreeMap;

use chr_runtime::{Error, Solver, chr};

/// Smaller numbers are taken for rounding errors.
const TINY: f64 = 1e-9;

/// The sum of each coefficient times its unknown, and a constant.
#[derive(Clone, Debug, PartialEq)]
struct Sum {
    coefficients: BTreeMap<char, f64>,
    constant: f64,
}

impl Sum {
    /// The unknown with the largest coefficient, which is the safest to divide by.
    fn pivot(&self) -> Option<char> {
        let size = |x: &char| self.coefficients[x].abs();
        let unknowns = self.coefficients.keys().copied();
        unknowns.max_by(|a, b| size(a).total_cmp(&size(b)))
    }

    /// What `x` is if this sum is zero.
    fn solve_for(mut self, x: char) -> Self {
        let divisor = -self.coefficients.remove(&x).unwrap_or_default();
        self.coefficients.values_mut().for_each(|a| *a /= divisor);
        self.constant /= divisor;
        self
    }

    fn substitute(mut self, x: char, value: &Self) -> Self {
        let factor = self.coefficients.remove(&x).unwrap_or_default();
        for (y, a) in &value.coefficients {
            *self.coefficients.entry(*y).or_default() += factor * a;
        }
        self.coefficients.retain(|_, a| a.abs() > TINY);
        self.constant += factor * value.constant;
        self
    }
}

chr! {
    program Linear;

    /// The equation `sum = 0`.
    constraint zero(sum: Sum);
    /// The equation `x = sum`. No other equation mentions `x`.
    constraint solved(x: char, sum: Sum);

    eliminate @ solved(x, value) / zero(sum) <=> sum.coefficients.contains_key(&x) | zero(sum.substitute(x, &value));
    pivot     @ zero(sum) <=> let Some(x) = sum.pivot() | solved(x, sum.solve_for(x));
    constant  @ zero(sum) <=> if sum.constant.abs() > TINY { fail };
    back      @ solved(x, value) / solved(y, sum) <=> sum.coefficients.contains_key(&x) | solved(y, sum.substitute(x, &value));
}

/// Tells `left = right`.
fn tell(solver: &mut Solver<Linear>, left: &[(f64, char)], right: f64) -> Result<(), Error> {
    let left = left.iter().filter(|(a, _)| a.abs() > TINY);
    solver.tell(Linear::zero(Sum {
        coefficients: left.map(|&(a, x)| (x, a)).collect(),
        constant: -right,
    }))
}

/// The unknowns that have one value left.
fn values(solver: &Solver<Linear>) -> BTreeMap<char, f64> {
    let equations = solver.store().solved();
    equations
        .filter_map(|(x, sum)| sum.coefficients.is_empty().then_some((x, sum.constant)))
        .collect()
}

fn three_equations() -> Result<Solver<Linear>, Error> {
    let mut solver = Solver::new();
    tell(&mut solver, &[(1.0, 'x'), (2.0, 'y'), (1.0, 'z')], 1.5)?;
    tell(&mut solver, &[(4.0, 'x'), (-1.0, 'y'), (2.0, 'z')], 9.0)?;
    tell(&mut solver, &[(2.0, 'x'), (3.0, 'y'), (-1.0, 'z')], -5.0)?;
    Ok(solver)
}

fn main() -> Result<(), Error> {
    for (x, value) in values(&three_equations()?) {
        println!("{x} = {value:.3}");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_equations_settle_three_unknowns() -> Result<(), Error> {
        let values = values(&three_equations()?);
        assert_eq!(
            format!("{values:.6?}"),
            "{'x': 0.500000, 'y': -1.000000, 'z': 3.000000}"
        );
        Ok(())
    }

    #[test]
    fn a_redundant_equation_is_dropped_and_a_contradiction_fails() -> Result<(), Error> {
        let mut solver = Solver::new();
        tell(&mut solver, &[(0.1, 'x'), (0.2, 'y')], 0.3)?;
        tell(&mut solver, &[(0.3, 'x'), (0.6, 'y')], 0.9)?;
        assert_eq!(solver.store().solved().count(), 1);
        assert!(values(&solver).is_empty());
        let error = tell(&mut solver, &[(1.0, 'x'), (2.0, 'y')], 4.0).unwrap_err();
        assert_eq!(error.rule(), Some("constant"));
        Ok(())
    }
}
