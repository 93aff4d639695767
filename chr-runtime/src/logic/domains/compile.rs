//! Turns formulas into constraints, and arithmetic into its normal form.

use super::constraint::{Constraint, Operand, Var};
use super::narrow::Scope;
use super::sum::{Addend, Relation, Sum};
use crate::fd::claim::{Claim, Comparison, Connective};
use crate::fd::expr::Shape;
use crate::fd::interval::{INFINITY, Interval};
use crate::fd::ranges::{ABOVE, BELOW, Ranges};
use crate::fd::set::Set;
use crate::fd::{Expr, Flaw, Formula};
use crate::logic::{Fault, Logic};

impl From<Flaw> for Fault {
    fn from(flaw: Flaw) -> Self {
        match flaw {
            Flaw::Overflow => Self::Overflow,
            Flaw::TooDeep => Self::Diverged,
        }
    }
}

/// Reads arithmetic under the current bindings.
struct Reader<'a> {
    logic: &'a Logic,
    /// Variables that may yet be something other than integers.
    untyped: Vec<Var>,
    met_non_integer: bool,
}

impl<'a> Reader<'a> {
    fn new(logic: &'a Logic) -> Self {
        Self {
            logic,
            untyped: Vec::new(),
            met_non_integer: false,
        }
    }

    fn operand(
        &mut self,
        into: &mut Sum,
        coefficient: i128,
        operand: Operand,
    ) -> Result<(), Fault> {
        match operand {
            Operand::Var(var) => {
                let domain = self.logic.domains.of(var);
                self.met_non_integer |= domain.integers.is_empty();
                self.untyped
                    .extend((!domain.has_only_integers()).then_some(var));
                into.addends.push((Addend::Var(var), coefficient));
            }
            Operand::Term(term) => match term.as_int() {
                Some(value) => into.add_constant(coefficient, value.into())?,
                None => self.met_non_integer = true,
            },
        }
        Ok(())
    }

    fn expr(&mut self, into: &mut Sum, coefficient: i128, expr: &Expr) -> Result<(), Fault> {
        match &expr.0 {
            Shape::Flaw(flaw) => Err((*flaw).into()),
            Shape::Term(term) => self.operand(into, coefficient, self.logic.operand(term)?),
            Shape::Number(value) => into.add_constant(coefficient, (*value).into()),
            Shape::Sum(addends) => {
                for (own, part) in addends.parts() {
                    self.expr(
                        into,
                        own.checked_mul(coefficient).ok_or(Fault::Overflow)?,
                        part,
                    )?;
                }
                into.add_constant(coefficient, addends.constant)
            }
            Shape::Product(factors) => {
                let mut bases = Vec::new();
                for factor in &factors.items {
                    let mut base = Sum::default();
                    self.expr(&mut base, 1, factor)?;
                    bases.push((base.tidy()?, 1));
                }
                into.add_product(coefficient, bases)
            }
        }
    }

    fn sum(&mut self, old: &Sum) -> Result<Sum, Fault> {
        let mut sum = Sum {
            addends: Vec::with_capacity(old.addends.len()),
            constant: old.constant,
        };
        for (addend, coefficient) in &old.addends {
            match addend {
                Addend::Var(var) => {
                    self.operand(&mut sum, *coefficient, self.logic.current(*var)?)?;
                }
                Addend::Product(old_bases) => {
                    let mut bases = Vec::new();
                    for (base, exponent) in old_bases {
                        bases.push((self.sum(base)?, *exponent));
                    }
                    sum.add_product(*coefficient, bases)?;
                }
            }
        }
        sum.tidy()
    }

    /// All that was read is an integer, and `sum` is in `relation`.
    fn conclude(mut self, sum: Sum, relation: Relation) -> Constraint {
        if self.met_non_integer {
            return Constraint::Decided(false);
        }
        let logic = self.logic;
        let core = logic.arithmetic(sum, relation);
        if self.untyped.is_empty() {
            return core;
        }
        if matches!(core, Constraint::Arithmetic(..)) {
            let implied = core.variables(&logic.vars);
            self.untyped
                .retain(|var| implied.binary_search(var).is_err());
        }
        let types = self
            .untyped
            .iter()
            .map(|var| logic.confined(*var, Set::all_integers()));
        logic.group(Connective::And, types.chain([core]).collect())
    }
}

impl Logic {
    /// The constraint that `formula` is true if `holds`, or else false.
    pub(super) fn compile(&self, formula: &Formula, holds: bool) -> Result<Constraint, Fault> {
        let holds = holds != formula.is_negated;
        let Claim::Group(connective, parts) = &formula.claim else {
            return self.compile_atom(&formula.claim, holds);
        };
        let connective = connective.or_dual(holds);
        let mut compiled = Vec::with_capacity(parts.items.len());
        for part in &parts.items {
            self.check_cancelled()?;
            match self.compile(part, holds)? {
                Constraint::Decided(truth) if truth == connective.decisive() => {
                    return Ok(Constraint::Decided(truth));
                }
                part => compiled.push(part),
            }
        }
        Ok(self.group(connective, compiled))
    }

    fn compile_atom(&self, claim: &Claim, holds: bool) -> Result<Constraint, Fault> {
        match claim {
            Claim::True => Ok(Constraint::Decided(holds)),
            Claim::Flaw(flaw) => Err((*flaw).into()),
            Claim::Same(a, b) => self.equality(self.operand(a)?, self.operand(b)?, holds),
            Claim::Compare(sides) => self.comparison(&sides.0, sides.1, &sides.2, holds),
            Claim::Within(membership) => {
                let (operand, set) = (self.operand(&membership.0)?, &membership.1.0);
                if holds {
                    self.membership(operand, set)
                } else {
                    self.membership(operand, &set.complement())
                }
            }
            Claim::Distinct(terms) => {
                let members = terms
                    .iter()
                    .map(|term| self.operand(term))
                    .collect::<Result<_, _>>()?;
                if holds {
                    self.distinct(members)
                } else {
                    self.pairwise(&members, true)
                }
            }
            Claim::Group(..) => unreachable!("a group is not an atom"),
        }
    }

    fn comparison(
        &self,
        a: &Expr,
        comparison: Comparison,
        b: &Expr,
        holds: bool,
    ) -> Result<Constraint, Fault> {
        let (sign, constant, relation) = match if holds {
            comparison
        } else {
            comparison.opposite()
        } {
            Comparison::Equal => (1, 0, Relation::Zero),
            Comparison::NotEqual => (1, 0, Relation::NotZero),
            Comparison::Less => (1, 1, Relation::NotPositive),
            Comparison::AtMost => (1, 0, Relation::NotPositive),
            Comparison::Greater => (-1, 1, Relation::NotPositive),
            Comparison::AtLeast => (-1, 0, Relation::NotPositive),
        };
        let mut reader = Reader::new(self);
        let mut sum = Sum {
            addends: Vec::new(),
            constant,
        };
        reader.expr(&mut sum, sign, a)?;
        reader.expr(&mut sum, -sign, b)?;
        if holds {
            return Ok(reader.conclude(sum.tidy()?, relation));
        }
        // A comparison also fails to hold when an operand is not an integer.
        let not_integer = |var: &Var| self.confined(*var, Set::all_integers().complement());
        let mut cases: Vec<_> = reader.untyped.iter().map(not_integer).collect();
        cases.extend([
            Constraint::Decided(reader.met_non_integer),
            self.arithmetic(sum.tidy()?, relation),
        ]);
        Ok(self.group(Connective::Or, cases))
    }

    pub(super) fn revise_arithmetic(
        &self,
        sum: &Sum,
        relation: Relation,
    ) -> Result<Option<Constraint>, Fault> {
        let mut is_stale = false;
        sum.each_var(&mut |var| is_stale |= self.is_bound(var));
        if !is_stale && Scope::new(self).decide(sum, relation).is_none() {
            return Ok(None);
        }
        let mut reader = Reader::new(self);
        let sum = reader.sum(sum)?;
        Ok(Some(reader.conclude(sum, relation)))
    }

    /// The tidy `sum` is in `relation`, given that its variables are integers.
    pub(super) fn arithmetic(&self, mut sum: Sum, relation: Relation) -> Constraint {
        let Some(&(_, last)) = sum.addends.last() else {
            return Constraint::Decided(relation.accepts(sum.constant));
        };
        if relation != Relation::NotPositive && last < 0 {
            sum = sum.negated();
        }
        if !sum.reduce() && relation != Relation::NotPositive {
            return Constraint::Decided(relation == Relation::NotZero);
        }
        // A set cannot tell the integers outside `i64` apart.
        if let Some((var, sign)) = sum.as_unit()
            && (BELOW + 1..ABOVE).contains(&(-sum.constant * sign))
        {
            let root = Interval::point(-sum.constant * sign);
            let allowed = match relation {
                Relation::Zero => root.into(),
                Relation::NotZero => Ranges::from(root).complement().into(),
                Relation::NotPositive => {
                    Interval::new(-INFINITY, -sum.constant).scaled(sign).into()
                }
            };
            return self.confined(var, allowed);
        }
        if let Some(truth) = Scope::new(self).decide(&sum, relation) {
            return Constraint::Decided(truth);
        }
        match sum.as_offset() {
            Some((right, 1, left, 0)) if relation != Relation::NotPositive => {
                Constraint::Equality {
                    left,
                    right: Operand::Var(right),
                    holds: relation == Relation::Zero,
                }
            }
            _ => Constraint::Arithmetic(sum, relation),
        }
    }
}
