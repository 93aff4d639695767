//! Fourier-Motzkin elimination, which refutes `x < y, y < x` however large the domains are.

use std::collections::BTreeMap;

use super::constraint::{Constraint, Var};
use super::sum::{Addend, Relation, Sum};
use crate::fd::interval::INFINITY;
use crate::logic::{Fault, Logic};

/// How many propagators to look at as a matter of routine, and when there is cause.
pub(super) const SHORT_CYCLE: usize = 16;
pub(super) const LONG_CYCLE: usize = 1024;
/// How many addends may be looked at.
const BUDGET: usize = 4_000_000;

/// What follows without `addend` from `rows`, each of which is at most zero.
pub(super) fn eliminate(addend: &Addend, rows: &[Sum]) -> Result<Vec<Sum>, Fault> {
    let with_sign = |sign| {
        let weighted = rows
            .iter()
            .map(move |row| (row, sign * row.coefficient(addend)));
        weighted.filter(|(_, weight)| *weight > 0)
    };
    with_sign(1)
        .flat_map(|(upper, a)| with_sign(-1).map(move |(lower, b)| upper.combined(b, lower, a)))
        .collect()
}

impl Logic {
    /// The bounds of `var`, as sums that are at most zero.
    pub(super) fn bounding_rows(&self, var: Var) -> impl Iterator<Item = Sum> + use<> {
        let bounds = self.domains.of(var).integers.bounds();
        bounds
            .into_iter()
            .flat_map(|bounds| [(-1, bounds.low), (1, -bounds.high)])
            .filter(|(_, constant)| constant.abs() != INFINITY)
            .map(move |(sign, constant)| Sum {
                addends: vec![(Addend::Var(var), sign)],
                constant,
            })
    }

    /// Whether the equations and inequalities around `seeds` are found to have no solution.
    /// A product counts as one unknown.
    pub(super) fn is_linearly_refuted(&self, seeds: &[Var], most: usize) -> Result<bool, Fault> {
        let mut rows = Vec::new();
        for propagator in self.component(seeds, most).1 {
            self.check_cancelled()?;
            if let Ok(Constraint::Arithmetic(sum, relation)) =
                self.revised(propagator.constraint.clone())
                && relation != Relation::NotZero
            {
                sum.each_var(&mut |var| rows.extend(self.bounding_rows(var)));
                rows.extend((relation == Relation::Zero).then(|| sum.clone().negated()));
                rows.push(sum);
            }
        }
        are_contradictory(self, rows)
    }
}

fn are_contradictory(logic: &Logic, mut rows: Vec<Sum>) -> Result<bool, Fault> {
    let mut spent = 0;
    loop {
        logic.check_cancelled()?;
        if rows
            .iter()
            .any(|row| row.addends.is_empty() && row.constant > 0)
        {
            return Ok(true);
        }
        rows.retain(|row| !row.addends.is_empty());
        for row in &mut rows {
            row.reduce();
        }
        // Of rows that differ in the constant alone, the one with the greatest says most.
        rows.sort_by(|a, b| b.cmp(a));
        rows.dedup_by(|next, kept| next.addends == kept.addends);

        let mut signs: BTreeMap<&Addend, [usize; 2]> = BTreeMap::new();
        for (addend, coefficient) in rows.iter().flat_map(|row| &row.addends) {
            signs.entry(addend).or_default()[usize::from(*coefficient > 0)] += 1;
            spent += 1;
        }
        let Some((&cheapest, [lower, upper])) =
            signs.iter().min_by_key(|(_, [lower, upper])| lower * upper)
        else {
            return Ok(false);
        };
        spent += 8 * lower * upper * signs.len().min(16);
        if spent > BUDGET {
            return Ok(false);
        }
        let cheapest = cheapest.clone();
        let involved: Vec<_> = rows
            .extract_if(.., |row| row.coefficient(&cheapest) != 0)
            .collect();
        // If the numbers grow too large, going on without these rows is still sound.
        rows.extend(eliminate(&cheapest, &involved).unwrap_or_default());
    }
}
