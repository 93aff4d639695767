//! Works one variable out of its propagators, and keeps what they imply for the others.

use std::sync::Arc;

use super::constraint::{Constraint, Operand, Var};
use super::linear::eliminate;
use super::state::Propagator;
use super::sum::{Addend, Relation, Sum};
use crate::fd::claim::Connective;
use crate::fd::set::Set;
use crate::logic::Logic;

/// A variable with more propagators, or more neighbours, is not worked out of them.
const MOST_PROPAGATORS: usize = 64;
const MOST_NEIGHBOURS: usize = 16;
/// The most combinations of values that are tried in order to forget one variable.
const LARGEST_TABLE: u64 = 1 << 14;

impl Logic {
    /// Replaces the propagators of `var` by what they say of its neighbours, and returns those.
    pub(super) fn project_away(&mut self, var: Var) -> Option<Vec<Var>> {
        let watchers: Vec<Arc<Propagator>> = self
            .domains
            .watchers(var)
            .take(MOST_PROPAGATORS + 1)
            .cloned()
            .collect();
        let is_too_wide = |watcher: &Arc<Propagator>| watcher.variables.len() > MOST_PROPAGATORS;
        if watchers.is_empty()
            || watchers.len() > MOST_PROPAGATORS
            || watchers.iter().any(is_too_wide)
        {
            return None;
        }
        let revised = watchers
            .iter()
            .map(|watcher| self.revised(watcher.constraint.clone()).ok());
        let (own, mut implied): (Vec<_>, Vec<_>) = revised
            .collect::<Option<Vec<_>>>()?
            .into_iter()
            .partition(|constraint| constraint.variables(&self.vars).contains(&var));
        let mut neighbours: Vec<Var> = watchers
            .iter()
            .flat_map(|watcher| &watcher.variables)
            .copied()
            .collect();
        neighbours.retain(|other| *other != var && !self.is_bound(*other));
        neighbours.sort_unstable();
        neighbours.dedup();

        implied.extend(match self.by_spare_value(var, &own) {
            Some(rest) => rest,
            None if neighbours.len() > MOST_NEIGHBOURS => return None,
            None => self
                .by_algebra(var, &own)
                .or_else(|| self.by_table(var, own))?,
        });
        let implied = match self.group(Connective::And, implied) {
            Constraint::Group(Connective::And, parts) => parts,
            constraint => vec![constraint],
        };
        if !implied.iter().all(|constraint| self.is_quiet(constraint)) {
            return None;
        }
        for watcher in &watchers {
            self.remove_propagator(self.domains.place_of(watcher.birth));
        }
        for constraint in implied {
            match constraint {
                Constraint::Decided(_) => {}
                Constraint::Within(var, set) => {
                    self.store_domain(var, self.domains.of(var).intersection(&set));
                }
                _ => self.store_propagator(constraint, false),
            }
        }
        Some(neighbours)
    }

    /// Whether `constraint` can be kept without failing or binding a variable.
    fn is_quiet(&self, constraint: &Constraint) -> bool {
        match constraint {
            Constraint::Decided(truth) => *truth,
            Constraint::Within(var, set) => self
                .domains
                .of(*var)
                .intersection(set)
                .size()
                .is_none_or(|size| size > 1),
            _ => true,
        }
    }

    /// If each constraint can rule out only a few values of `var`, and it has more than that, one
    /// is always left. Returns what remains to be said.
    fn by_spare_value(&self, var: Var, constraints: &[Constraint]) -> Option<Vec<Constraint>> {
        let (mut spare, mut ruled_out, mut rest) = (self.domains.of(var).clone(), 0, Vec::new());
        let is_disequality = |constraint: &Constraint| match constraint {
            Constraint::Equality {
                left,
                right,
                holds: false,
            } => *left == var || *right == Operand::Var(var),
            _ => false,
        };
        for constraint in constraints {
            match constraint {
                _ if is_disequality(constraint) => ruled_out += 1,
                Constraint::Arithmetic(sum, Relation::NotZero) if sum.is_linear() => ruled_out += 1,
                Constraint::Distinct(members) => {
                    ruled_out += members.len() as u64 - 1;
                    let others = members.iter().filter(|other| **other != var).copied();
                    rest.push(self.distinct(others.map(Operand::Var).collect()).ok()?);
                }
                Constraint::Group(Connective::Or, branches)
                    if branches.iter().any(is_disequality) =>
                {
                    ruled_out += 1;
                }
                Constraint::Group(Connective::Or, branches) => {
                    spare = branches.iter().find_map(|branch| match branch {
                        Constraint::Within(own, set) if *own == var => {
                            Some(spare.intersection(set))
                        }
                        _ => None,
                    })?;
                }
                _ => return None,
            }
        }
        spare
            .size()
            .is_none_or(|size| size > ruled_out)
            .then_some(rest)
    }

    /// Solves an equation for `var`, or pairs its lower with its upper bounds. Both are exact on
    /// the integers when its coefficient is 1 or -1.
    fn by_algebra(&self, var: Var, constraints: &[Constraint]) -> Option<Vec<Constraint>> {
        let addend = Addend::Var(var);
        let mut rows = Vec::new();
        for constraint in constraints {
            match constraint {
                Constraint::Arithmetic(sum, relation) if sum.is_linear() => {
                    rows.push((sum.clone(), *relation));
                }
                Constraint::Equality {
                    left,
                    right: Operand::Var(right),
                    holds,
                } if [left, right]
                    .iter()
                    .all(|var| self.domains.of(**var).has_only_integers()) =>
                {
                    let addends = vec![(Addend::Var(*left), 1), (Addend::Var(*right), -1)];
                    rows.push((
                        Sum {
                            addends,
                            constant: 0,
                        },
                        if *holds {
                            Relation::Zero
                        } else {
                            Relation::NotZero
                        },
                    ));
                }
                _ => return None,
            }
        }
        let is_unit = |sum: &Sum| sum.coefficient(&addend).abs() == 1;
        let equations = rows
            .iter()
            .filter(|(sum, relation)| *relation == Relation::Zero && is_unit(sum));
        let equation = equations
            .min_by_key(|(sum, _)| sum.addends.len())
            .map(|(sum, _)| sum.clone());

        let domain = &self.domains.of(var).integers;
        let mut implied = Vec::new();
        if domain.spans().count() == 1 {
            rows.extend(
                self.bounding_rows(var)
                    .map(|row| (row, Relation::NotPositive)),
            );
        } else {
            let (y, sign, x, offset) = equation.as_ref()?.as_offset()?;
            let (other, offset) = if x == var {
                (y, offset)
            } else {
                (x, -sign * offset)
            };
            let image = domain.image(sign, offset);
            // Holes that are shifted out of `i64` would be lost.
            (image.image(sign, -sign * offset) == *domain).then_some(())?;
            implied.push(self.confined(other, image.into()));
        }

        if let Some(equation) = equation {
            for (row, relation) in rows {
                let multiple = -row.coefficient(&addend) * equation.coefficient(&addend);
                implied.push(self.arithmetic(row.combined(1, &equation, multiple).ok()?, relation));
            }
            return Some(implied);
        }
        let inequalities = rows.into_iter().map(|(sum, relation)| {
            (relation == Relation::NotPositive && is_unit(&sum)).then_some(sum)
        });
        let paired = eliminate(&addend, &inequalities.collect::<Option<Vec<_>>>()?).ok()?;
        implied.extend(
            paired
                .into_iter()
                .map(|row| self.arithmetic(row, Relation::NotPositive)),
        );
        let is_propagator =
            |constraint: &&Constraint| matches!(constraint, Constraint::Arithmetic(..));
        (implied.iter().filter(is_propagator).count() <= constraints.len()).then_some(implied)
    }

    /// Lists the values of the neighbours for which `var` has one, if there are few.
    fn by_table(&mut self, var: Var, constraints: Vec<Constraint>) -> Option<Vec<Constraint>> {
        let whole = self.group(Connective::And, constraints);
        let mut sizes = whole
            .variables(&self.vars)
            .into_iter()
            .map(|var| self.domains.of(var).size());
        let combinations = sizes.try_fold(1_u64, |product, size| product.checked_mul(size?))?;
        (combinations <= LARGEST_TABLE).then_some(())?;
        Some(vec![self.tabulate(var, &whole)?])
    }

    /// A decision tree over the other variables, for "some value of `hidden` satisfies
    /// `constraint`".
    fn tabulate(&mut self, hidden: Var, constraint: &Constraint) -> Option<Constraint> {
        if let Constraint::Decided(truth) = constraint {
            return Some(Constraint::Decided(*truth));
        }
        let others = constraint
            .variables(&self.vars)
            .into_iter()
            .filter(|var| *var != hidden);
        let var = others.max().unwrap_or(hidden);
        let mut outcomes = Vec::new();
        for value in self.domains.of(var).values()? {
            self.check_cancelled().ok()?;
            let outcome = self.hypothetically(|logic| {
                logic.vars.bind(var.id, value.clone(), &mut logic.trail);
                let rest = logic.revise(constraint).ok()??;
                logic.tabulate(hidden, &rest)
            })?;
            if var == hidden && outcome == Constraint::Decided(true) {
                return Some(outcome);
            }
            outcomes.push((outcome, value));
        }
        outcomes.sort();
        let branches = outcomes.chunk_by(|a, b| a.0 == b.0).map(|alike| {
            let values: Set = alike.iter().map(|(_, value)| value.clone()).collect();
            self.group(
                Connective::And,
                vec![self.confined(var, values), alike[0].0.clone()],
            )
        });
        Some(self.group(Connective::Or, branches.collect()))
    }
}
