//! Reading domains and open formulas out, and putting them back.
//!
//! Nothing is propagated on the way back: that could find out more than the saved solver had.

use super::constraint::{Constraint, Operand, Var};
use super::sum::{Addend, Relation, Sum};
use crate::fd::claim::Connective;
use crate::fd::deep::{SHALLOW, with_room};
use crate::fd::postfix::{Integer, Step, Values};
use crate::fd::set::Set;
use crate::logic::{Fault, Logic};
use crate::term::Term;

/// Somewhat more than a formula can be nested, as its normal form has a few more levels.
const DEEPEST: u32 = 256;

/// Results of steps, with how deeply each is nested.
struct Stack<T>(Vec<(T, u32)>);

impl<T> Stack<T> {
    /// The latest results. `depth` becomes at least that of a part which holds them.
    fn take(&mut self, count: usize, depth: &mut u32) -> Result<Vec<T>, Fault> {
        let start = self.0.len().checked_sub(count).ok_or(Fault::Fail)?;
        let (items, depths): (_, Vec<_>) = self.0.drain(start..).unzip();
        *depth = depths.into_iter().fold(0, u32::max) + 1;
        (*depth <= DEEPEST).then_some(items).ok_or(Fault::Fail)
    }
}

impl Logic {
    /// The domain of an unbound variable, unless it has every value.
    pub(crate) fn values_of(&self, variable: &Term) -> Option<Values> {
        let id = self.vars.id(variable).ok()??;
        let set = self.domains.of(id);
        (self.vars.value(id).is_none() && *set != Set::everything()).then(|| Values::of(set))
    }

    /// Oldest first.
    pub(crate) fn open_formulas(&self) -> Vec<Vec<Step>> {
        let live = self.domains.entries.iter().filter(|entry| entry.is_live);
        let formulas = live.map(|entry| {
            let mut steps = Vec::new();
            self.spell(&entry.propagator.constraint, &mut steps);
            steps
        });
        with_room(self.domains.is_deep(), || formulas.collect())
    }

    fn spell(&self, constraint: &Constraint, steps: &mut Vec<Step>) {
        let term = |var: &Var| self.vars.term(var.id);
        let last = match constraint {
            Constraint::Decided(true) => Step::All(0),
            Constraint::Decided(false) => Step::Any(0),
            Constraint::Within(var, set) => Step::In(term(var), Values::of(set)),
            Constraint::Equality { left, right, holds } => {
                let step = if *holds { Step::Equal } else { Step::NotEqual };
                match right {
                    Operand::Var(right) => step(term(left), term(right)),
                    Operand::Term(right) => step(term(left), right.share()),
                }
            }
            Constraint::Arithmetic(sum, relation) => {
                self.spell_sum(sum, steps);
                match relation {
                    Relation::Zero => Step::IsZero,
                    Relation::NotZero => Step::IsNotZero,
                    Relation::NotPositive => Step::IsNotPositive,
                }
            }
            Constraint::Distinct(members) => Step::AllDifferent(members.iter().map(term).collect()),
            Constraint::Group(connective, parts) => {
                for part in parts {
                    self.spell(part, steps);
                }
                match connective {
                    Connective::And => Step::All(parts.len()),
                    Connective::Or => Step::Any(parts.len()),
                }
            }
        };
        steps.push(last);
    }

    fn spell_sum(&self, sum: &Sum, steps: &mut Vec<Step>) {
        for (addend, _) in &sum.addends {
            let last = match addend {
                Addend::Var(var) => Step::Number(self.vars.term(var.id)),
                // With no exponents, no small piece of data can stand for a huge product.
                Addend::Product(bases) => {
                    let factors = bases
                        .iter()
                        .flat_map(|(base, exponent)| (0..*exponent).map(move |_| base));
                    Step::Product(factors.map(|base| self.spell_sum(base, steps)).count())
                }
            };
            steps.push(last);
        }
        let coefficients = sum.addends.iter().map(|addend| Integer(addend.1));
        steps.push(Step::Sum(coefficients.collect(), Integer(sum.constant)));
    }

    /// The error names what cannot be that of a solver at rest.
    pub(crate) fn restore_domains(
        &mut self,
        domains: Vec<(Term, Values)>,
        formulas: Vec<Vec<Step>>,
    ) -> Result<(), String> {
        for (at, (variable, values)) in domains.into_iter().enumerate() {
            let is_undecided = |set: &Set| {
                let has_term =
                    !set.has_only_integers() || !(set.is_empty() || set.integers.is_beyond_i64());
                has_term && set.single().is_none()
            };
            match (
                self.operand(&variable),
                values.into_set().filter(is_undecided),
            ) {
                (Ok(Operand::Var(var)), Some(set)) => self.store_domain(var, set),
                _ => {
                    return Err(format!(
                        "domain {at} is not a choice of values for a variable"
                    ));
                }
            }
        }
        let may_be_deep = formulas.iter().any(|steps| steps.len() > SHALLOW as usize);
        with_room(may_be_deep, || {
            formulas
                .into_iter()
                .enumerate()
                .try_for_each(|(at, steps)| {
                    let constraint = self.evaluate(steps);
                    let kept = constraint.and_then(|constraint| self.keep(constraint));
                    kept.map_err(|_| format!("formula {at} is malformed or false"))
                })
        })
    }

    fn keep(&mut self, constraint: Constraint) -> Result<(), Fault> {
        match constraint {
            Constraint::Decided(truth) => truth.then_some(()).ok_or(Fault::Fail),
            Constraint::Group(Connective::And, parts) => {
                parts.into_iter().try_for_each(|part| self.keep(part))
            }
            _ => {
                self.store_propagator(constraint, false);
                Ok(())
            }
        }
    }

    /// The normal form of a formula.
    fn evaluate(&self, steps: Vec<Step>) -> Result<Constraint, Fault> {
        let (mut formulas, mut numbers) = (Stack(Vec::new()), Stack(Vec::new()));
        for step in steps {
            let mut depth = 0;
            let mut compare = |relation| {
                self.restored_comparison(numbers.take(1, &mut depth)?.remove(0), relation)
            };
            let formula = match step {
                Step::In(term, values) => {
                    self.membership(self.operand(&term)?, &values.into_set().ok_or(Fault::Fail)?)?
                }
                Step::Equal(a, b) => self.equality(self.operand(&a)?, self.operand(&b)?, true)?,
                Step::NotEqual(a, b) => {
                    self.equality(self.operand(&a)?, self.operand(&b)?, false)?
                }
                Step::AllDifferent(terms) => {
                    // Any other member would make it a formula for each pair.
                    let member = |term| match self.operand(term)? {
                        Operand::Term(term) if !term.is_ground() => Err(Fault::Fail),
                        operand => Ok(operand),
                    };
                    self.distinct(terms.iter().map(member).collect::<Result<_, _>>()?)?
                }
                Step::All(count) => self.group(Connective::And, formulas.take(count, &mut depth)?),
                Step::Any(count) => self.group(Connective::Or, formulas.take(count, &mut depth)?),
                Step::IsZero => compare(Relation::Zero)?,
                Step::IsNotZero => compare(Relation::NotZero)?,
                Step::IsNotPositive => compare(Relation::NotPositive)?,
                Step::Number(_) | Step::Sum(..) | Step::Product(_) => {
                    let number = self.number(step, &mut numbers, &mut depth)?;
                    numbers.0.push((number, depth));
                    continue;
                }
            };
            formulas.0.push((formula, depth));
        }
        let last = formulas
            .0
            .pop()
            .filter(|_| formulas.0.is_empty() && numbers.0.is_empty());
        Ok(last.ok_or(Fault::Fail)?.0)
    }

    fn number(&self, step: Step, numbers: &mut Stack<Sum>, depth: &mut u32) -> Result<Sum, Fault> {
        let mut sum = Sum::default();
        match step {
            Step::Number(variable) => {
                let id = self.vars.id(&variable)?.ok_or(Fault::Fail)?;
                sum = Sum::of(Addend::Var(Var::new(id, &self.vars)));
            }
            Step::Sum(coefficients, constant) => {
                sum.constant = constant.0;
                for (part, coefficient) in numbers
                    .take(coefficients.len(), depth)?
                    .into_iter()
                    .zip(coefficients)
                {
                    sum.add_sum(coefficient.0, part)?;
                }
            }
            Step::Product(count) => {
                let bases = numbers
                    .take(count, depth)?
                    .into_iter()
                    .map(|base| (base, 1));
                sum.add_product(1, bases.collect())?;
            }
            _ => return Err(Fault::Fail),
        }
        sum.tidy()
    }

    fn restored_comparison(&self, sum: Sum, relation: Relation) -> Result<Constraint, Fault> {
        let revised = self.revise_arithmetic(&sum, relation)?;
        Ok(revised.unwrap_or_else(|| self.arithmetic(sum, relation)))
    }
}
