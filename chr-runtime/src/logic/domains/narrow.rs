//! Works out which values a constraint rules out, without changing the solver.

use std::collections::BTreeMap;

use super::constraint::{Constraint, Operand, Var};
use crate::fd::claim::Connective;
use crate::fd::set::Set;
use crate::logic::{Fault, Logic};

/// The largest `all_different` whose values are counted.
pub(super) const MOST_COUNTED: usize = 256;
/// Passes over a branch of a disjunction. Inner branches get one, or the cost would be exponential.
const PASSES: usize = 4;

/// Narrowed domains, laid over those of the solver or of an enclosing branch.
pub(super) struct Scope<'a> {
    logic: &'a Logic,
    outer: Option<&'a Scope<'a>>,
    pub(super) narrowed: BTreeMap<Var, Set>,
    changes: usize,
}

impl<'a> Scope<'a> {
    pub(super) fn new(logic: &'a Logic) -> Self {
        Self {
            logic,
            outer: None,
            narrowed: BTreeMap::new(),
            changes: 0,
        }
    }

    pub(super) fn domain(&self, var: Var) -> &Set {
        std::iter::successors(Some(self), |scope| scope.outer)
            .find_map(|scope| scope.narrowed.get(&var))
            .unwrap_or_else(|| self.logic.domains.of(var))
    }

    pub(super) fn restrict(&mut self, var: Var, allowed: &Set) -> Result<(), Fault> {
        let domain = self.domain(var);
        let left = domain.intersection(allowed);
        if left.is_empty() {
            return Err(Fault::Fail);
        }
        if left != *domain {
            self.narrowed.insert(var, left);
            self.changes += 1;
        }
        Ok(())
    }

    pub(super) fn narrow(&mut self, constraint: &Constraint) -> Result<(), Fault> {
        match constraint {
            Constraint::Decided(false) => Err(Fault::Fail),
            Constraint::Decided(true)
            | Constraint::Equality {
                right: Operand::Term(_),
                ..
            } => Ok(()),
            Constraint::Within(var, set) => self.restrict(*var, set),
            Constraint::Equality {
                left,
                right: Operand::Var(right),
                holds,
            } => self.equality(*left, *right, *holds),
            Constraint::Arithmetic(sum, relation) => self.arithmetic(sum, *relation),
            Constraint::Distinct(members) => self.distinct(members),
            Constraint::Group(Connective::And, parts) => self.conjunction(parts),
            Constraint::Group(Connective::Or, branches) => self.disjunction(branches).map(drop),
        }
    }

    fn equality(&mut self, a: Var, b: Var, holds: bool) -> Result<(), Fault> {
        for (from, to) in [(a, b), (b, a)] {
            let domain = self.domain(from);
            if holds {
                self.restrict(to, &domain.clone())?;
            } else if domain.single().is_some() {
                self.restrict(to, &domain.complement())?;
            }
        }
        Ok(())
    }

    /// There must be enough values. If there are just enough, each is taken by some member.
    fn distinct(&mut self, members: &[Var]) -> Result<(), Fault> {
        if members.len() > MOST_COUNTED {
            return Ok(());
        }
        let (mut offered, mut shared) = (Set::default(), Set::default());
        for var in members {
            let domain = self.domain(*var);
            shared = shared.union(&offered.intersection(domain));
            offered = offered.union(domain);
        }
        match offered.size() {
            Some(size) if size < members.len() as u64 => Err(Fault::Fail),
            Some(size) if size == members.len() as u64 => members.iter().try_for_each(|var| {
                let own = self.domain(*var).without(&shared);
                match own.size() {
                    Some(0) => Ok(()),
                    Some(1) => self.restrict(*var, &own),
                    _ => Err(Fault::Fail),
                }
            }),
            _ => Ok(()),
        }
    }

    fn conjunction(&mut self, parts: &[Constraint]) -> Result<(), Fault> {
        let is_inner = self.outer.is_some_and(|outer| outer.outer.is_some());
        for _ in 0..if is_inner { 1 } else { PASSES } {
            let before = self.changes;
            for part in parts {
                self.narrow(part)?;
            }
            if self.changes == before {
                break;
            }
        }
        Ok(())
    }

    /// Keeps the values that some branch allows, and returns the branches that are still open.
    pub(super) fn disjunction<'c>(
        &mut self,
        branches: &'c [Constraint],
    ) -> Result<Vec<&'c Constraint>, Fault> {
        let mut open = Vec::new();
        let mut allowed: BTreeMap<Var, Vec<Set>> = BTreeMap::new();
        for branch in branches {
            let mut inner = Scope {
                outer: Some(self),
                ..Scope::new(self.logic)
            };
            self.logic.check_cancelled()?;
            match inner.narrow(branch) {
                Err(Fault::Fail) => continue,
                narrowed => narrowed?,
            }
            if open.is_empty() {
                allowed.extend(
                    inner
                        .narrowed
                        .into_iter()
                        .map(|(var, set)| (var, vec![set])),
                );
            } else {
                allowed.retain(|var, sets| {
                    inner
                        .narrowed
                        .remove(var)
                        .map(|set| sets.push(set))
                        .is_some()
                });
            }
            open.push(branch);
        }
        for (var, sets) in allowed {
            self.restrict(var, &Set::combine(&sets, Set::union))?;
        }
        if open.is_empty() {
            Err(Fault::Fail)
        } else {
            Ok(open)
        }
    }
}
