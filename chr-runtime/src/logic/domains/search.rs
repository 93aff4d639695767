//! Bounded search for what propagation leaves open. Only a refutation is ever acted on, so giving
//! up is sound.

use super::constraint::{Constraint, Operand, Var};
use super::linear::LONG_CYCLE;
use crate::fd::Formula;
use crate::fd::claim::Connective;
use crate::fd::deep::with_room;
use crate::fd::interval::{INFINITY, Interval};
use crate::fd::set::Set;
use crate::logic::{Fault, Logic};

/// The work that one query or searched formula may cause, roughly in propagator runs.
const BUDGET: u64 = 200_000;
/// Search looks this far around a formula, so its cost does not grow with the store.
const MOST_PROPAGATORS: usize = 1024;
/// A search gives up below this many choices.
const MOST_CHOICES: usize = 128;
/// A larger domain is split in halves.
const MOST_ENUMERATED: u64 = 16;
/// A larger domain is not checked value by value.
const MOST_PROBED: u64 = 1024;

struct Search {
    variables: Vec<Var>,
    /// For each variable, the values that there is no more hope of refuting.
    supported: Vec<Set>,
    deadline: u64,
}

impl Search {
    fn new(logic: &Logic, variables: Vec<Var>) -> Self {
        Self {
            supported: vec![Set::default(); variables.len()],
            variables,
            deadline: logic.domains.work + BUDGET,
        }
    }

    fn is_spent(&self, logic: &Logic) -> bool {
        logic.domains.work > self.deadline
    }

    /// Whether `assumption`, which is in normal form, is shown to have no solution.
    fn refutes(&mut self, logic: &mut Logic, assumption: Constraint) -> Result<bool, Fault> {
        logic.hypothetically(|logic| {
            let bound = logic.vars.bound.len();
            let mut choices = vec![(logic.mark(), bound, vec![assumption].into_iter())];
            while let Some((mark, bound, cases)) = choices.last_mut() {
                let Some(case) = cases.next() else {
                    choices.pop();
                    continue;
                };
                logic.undo(*mark);
                logic.vars.bound.truncate(*bound);
                if choices.len() > 1 && self.is_spent(logic) {
                    return Ok(false);
                }
                let Some(cases) = self.split(logic, case, choices.len() <= MOST_CHOICES)? else {
                    return Ok(false);
                };
                choices.push((logic.mark(), logic.vars.bound.len(), cases.into_iter()));
            }
            Ok(true)
        })
    }

    /// Assumes `case`, and gives the cases that are still to be refuted. `None` if there is no
    /// hope.
    fn split(
        &mut self,
        logic: &mut Logic,
        case: Constraint,
        may_choose: bool,
    ) -> Result<Option<Vec<Constraint>>, Fault> {
        logic.check_cancelled()?;
        logic.domains.work += 1 + self.variables.len() as u64 / 16;
        match logic.enforce(case) {
            Ok(()) if may_choose => {}
            Ok(()) | Err(Fault::Overflow) => return Ok(None),
            Err(Fault::Fail) => return Ok(Some(Vec::new())),
            Err(Fault::Diverged) => {
                self.deadline = 0;
                return Ok(None);
            }
            Err(fault) => return Err(fault),
        }
        let mut open = logic.unbound_parts(&self.variables);
        open.retain(|var| logic.domains.is_in_use(var.id));
        if let Some(cases) = self.cases(logic, &open) {
            return Ok(Some(cases));
        }
        if !open.is_empty() && logic.is_linearly_refuted(&open, LONG_CYCLE)? {
            return Ok(Some(Vec::new()));
        }
        self.note_support(logic).map(|()| None)
    }

    fn note_support(&mut self, logic: &Logic) -> Result<(), Fault> {
        for (var, supported) in self.variables.iter().zip(&mut self.supported) {
            *supported = match logic.current(*var)? {
                Operand::Var(var) => supported.union(logic.domains.of(var)),
                Operand::Term(value) if value.is_ground() => supported.union(&Set::only(&value)),
                Operand::Term(_) => continue,
            };
        }
        Ok(())
    }

    /// Removes the values of one variable that are in no solution.
    fn prune(&mut self, logic: &mut Logic, at: usize) -> Result<(), Fault> {
        while let Operand::Var(var) = logic.current(self.variables[at])?
            && !self.is_spent(logic)
            && let doubted = logic.domains.of(var).without(&self.supported[at])
            && doubted.size().is_some_and(|size| size <= MOST_PROBED)
            && let Some(value) = doubted.values().and_then(|mut values| values.next())
        {
            let value = Set::only(&value);
            if self.refutes(logic, Constraint::within(var, value.clone()))? {
                logic.enforce(Constraint::within(var, value.complement()))?;
            }
            self.supported[at] = self.supported[at].union(&value);
        }
        Ok(())
    }

    /// Cases that cover all solutions: the values of the smallest domain, or else the branches of a
    /// disjunction, or else the halves of a large domain.
    fn cases(&self, logic: &Logic, open: &[Var]) -> Option<Vec<Constraint>> {
        let smallest = open
            .iter()
            .filter_map(|var| Some((logic.domains.of(*var).size()?, *var)))
            .min();
        if smallest.is_none_or(|(size, _)| size > MOST_ENUMERATED) {
            let mut watchers = open.iter().flat_map(|var| logic.domains.watchers(*var));
            let branches = watchers.find_map(|watcher| match &watcher.constraint {
                Constraint::Group(Connective::Or, branches) if !is_any_stored(logic, branches) => {
                    Some(branches)
                }
                _ => None,
            });
            if let Some(branches) = branches {
                // As the only part of a conjunction, a branch is revised before it is acted on.
                let case =
                    |branch: &Constraint| Constraint::Group(Connective::And, vec![branch.clone()]);
                return Some(branches.iter().map(case).collect());
            }
        }
        let (size, var) = smallest?;
        let domain = logic.domains.of(var);
        let mut sets = match domain.integers.bounds() {
            Some(bounds) if size > MOST_ENUMERATED && bounds.low < bounds.high => {
                let lower = Set::from(Interval::new(
                    -INFINITY,
                    bounds.low + (bounds.high - bounds.low) / 2,
                ));
                let upper = lower.complement();
                vec![lower, upper]
            }
            _ => domain.values()?.map(|value| Set::only(&value)).collect(),
        };
        // A solution with values that were in doubt saves a search for each of them.
        if let Some(at) = self.variables.iter().position(|other| *other == var) {
            sets.sort_by_cached_key(|set| {
                domain
                    .intersection(set)
                    .without(&self.supported[at])
                    .is_empty()
            });
        }
        Some(
            sets.into_iter()
                .map(|set| Constraint::within(var, set))
                .collect(),
        )
    }
}

/// Whether one of `constraints` is known to hold, as it has propagators of its own.
fn is_any_stored(logic: &Logic, constraints: &[Constraint]) -> bool {
    constraints
        .iter()
        .any(|constraint| is_stored(logic, constraint))
}

fn is_stored(logic: &Logic, constraint: &Constraint) -> bool {
    match constraint {
        Constraint::Group(Connective::And, parts) => {
            parts.iter().all(|part| is_stored(logic, part))
        }
        Constraint::Group(Connective::Or, branches) if is_any_stored(logic, branches) => true,
        _ => logic.domains.has(constraint),
    }
}

impl Logic {
    /// False only if `formula` is true in no solution.
    #[inline]
    pub(crate) fn is_possible(&mut self, formula: &Formula) -> Result<bool, Fault> {
        self.may_be(formula, true)
    }

    /// True only if `formula` is true in every solution.
    #[inline]
    pub(crate) fn is_entailed(&mut self, formula: &Formula) -> Result<bool, Fault> {
        Ok(!self.may_be(formula, false)?)
    }

    #[inline]
    fn may_be(&mut self, formula: &Formula, truth: bool) -> Result<bool, Fault> {
        match formula.truth() {
            Some(decided) => Ok(decided == truth),
            None => with_room(formula.is_deep() || self.domains.is_deep(), || {
                self.search_for(formula, truth)
            }),
        }
    }

    fn search_for(&mut self, formula: &Formula, truth: bool) -> Result<bool, Fault> {
        let constraint = self.compile(formula, truth)?;
        if let Constraint::Decided(verdict) = constraint {
            return Ok(verdict);
        }
        let variables = self
            .component(&constraint.variables(&self.vars), MOST_PROPAGATORS)
            .0;
        Ok(!Search::new(self, variables).refutes(self, constraint)?)
    }

    pub(super) fn post_and_search(&mut self, formula: &Formula) -> Result<(), Fault> {
        // Posting may bind the very variables that connect the formula to the rest.
        let mut seeds = Vec::new();
        formula.each_term(&mut |term| Var::each_in(term, &self.vars, &mut |var| seeds.push(var)));
        let variables = self.component(&seeds, MOST_PROPAGATORS).0;
        self.enforce(self.compile(formula, true)?)?;

        let variables = self.unbound_parts(&variables);
        if !variables.iter().any(|var| self.domains.is_in_use(var.id)) {
            return Ok(());
        }
        let mut search = Search::new(self, variables);
        if search.refutes(self, Constraint::Decided(true))? {
            return Err(Fault::Fail);
        }
        (0..search.variables.len()).try_for_each(|at| search.prune(self, at))
    }

    /// The unbound variables that `variables` have become or now contain.
    fn unbound_parts(&self, variables: &[Var]) -> Vec<Var> {
        let mut unbound = Vec::new();
        for var in variables {
            match self.vars.value(var.id) {
                Some(value) => Var::each_in(value, &self.vars, &mut |var| unbound.push(var)),
                None => unbound.push(*var),
            }
        }
        unbound
    }
}
