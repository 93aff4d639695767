//! What is still open about some variables, as lines of text.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::constraint::{Constraint, Operand, Var};
use super::sum::{Addend, Relation, Sum};
use crate::fd::claim::Connective;
use crate::fd::deep::with_room;
use crate::fd::set::Set;
use crate::fd::{Domain, Expr, Formula};
use crate::logic::Logic;
use crate::term::Term;
use crate::term::print::Numbering;

/// Turns constraints back into formulas, with one term for each variable.
struct Spelling(FxHashMap<Var, Term>);

impl Spelling {
    fn formula(&self, constraint: &Constraint) -> Formula {
        match constraint {
            Constraint::Decided(truth) => (*truth).into(),
            Constraint::Within(var, set) if set.is_open => !self.membership(*var, set.complement()),
            Constraint::Within(var, set) => self.membership(*var, (**set).clone()),
            Constraint::Equality { left, right, holds } => {
                let right = match right {
                    Operand::Var(var) => &self.0[var],
                    Operand::Term(term) => term,
                };
                let equal = Formula::equal(&self.0[left], right);
                if *holds { equal } else { !equal }
            }
            Constraint::Arithmetic(sum, relation) => self.comparison(sum, *relation),
            Constraint::Distinct(members) => {
                Formula::all_different(members.iter().map(|var| &self.0[var]))
            }
            Constraint::Group(Connective::And, parts) => {
                Formula::all(parts.iter().map(|part| self.formula(part)))
            }
            Constraint::Group(Connective::Or, parts) => {
                Formula::any(parts.iter().map(|part| self.formula(part)))
            }
        }
    }

    fn membership(&self, var: Var, set: Set) -> Formula {
        match set.single() {
            Some(value) => Formula::equal(&self.0[&var], value),
            None => Formula::within(&self.0[&var], Domain(set)),
        }
    }

    /// Puts what is added on the left, and what is subtracted and the constant on the right.
    fn comparison(&self, sum: &Sum, relation: Relation) -> Formula {
        let side = |sign: i128, constant: i128| {
            let addends = sum
                .addends
                .iter()
                .filter(|(_, coefficient)| coefficient.signum() == sign);
            let addends = addends
                .map(|(addend, coefficient)| (addend.clone(), coefficient.abs()))
                .collect();
            self.expr(&Sum { addends, constant })
        };
        let has_sign = |sign| sum.addends.iter().any(|addend| addend.1.signum() == sign);
        match relation {
            Relation::Zero => Formula::equal(side(1, 0), side(-1, -sum.constant)),
            Relation::NotZero => Formula::not_equal(side(1, 0), side(-1, -sum.constant)),
            Relation::NotPositive if !has_sign(1) => {
                Formula::at_least(side(-1, 0), side(1, sum.constant))
            }
            Relation::NotPositive if sum.constant == 1 && has_sign(-1) => {
                Formula::less(side(1, 0), side(-1, 0))
            }
            Relation::NotPositive => Formula::at_most(side(1, 0), side(-1, -sum.constant)),
        }
    }

    fn expr(&self, sum: &Sum) -> Expr {
        let addends = sum.addends.iter().map(|(addend, coefficient)| {
            match (self.addend(addend), coefficient) {
                (addend, 1) => addend,
                (addend, _) => addend * *coefficient,
            }
        });
        let constant = (sum.constant != 0).then(|| sum.constant.into());
        addends
            .chain(constant)
            .reduce(Expr::plus)
            .unwrap_or_else(|| 0.into())
    }

    fn addend(&self, addend: &Addend) -> Expr {
        match addend {
            Addend::Var(var) => (&self.0[var]).into(),
            Addend::Product(bases) => bases
                .iter()
                .flat_map(|(base, exponent)| {
                    std::iter::repeat_n(self.expr(base), *exponent as usize)
                })
                .reduce(Expr::times)
                .unwrap_or_else(|| 1.into()),
        }
    }
}

impl Logic {
    /// The domains of the variables in `variables` and of those connected to them, then the
    /// constraints between them. The order of posting does not show.
    pub(crate) fn residual(&self, variables: &[Term], numbering: &mut Numbering) -> Vec<String> {
        with_room(self.domains.is_deep(), || {
            self.residual_lines(variables, numbering)
        })
    }

    fn residual_lines(&self, variables: &[Term], numbering: &mut Numbering) -> Vec<String> {
        let mut seen = FxHashSet::default();
        let mut shown = Vec::new();
        for term in variables {
            Var::each_in(term, &self.vars, &mut |var| {
                shown.extend(seen.insert(var).then_some(var));
            });
        }
        let asked_for = shown.len();

        let (mut constraints, mut visited) = (BTreeSet::new(), FxHashSet::default());
        let mut next = 0;
        while let Some(&var) = shown.get(next) {
            next += 1;
            for watcher in self
                .domains
                .watchers(var)
                .filter(|watcher| visited.insert(watcher.birth))
            {
                let revised = self.revise(&watcher.constraint).ok().flatten();
                let constraint = revised.unwrap_or_else(|| watcher.constraint.clone());
                shown.extend(
                    constraint
                        .variables(&self.vars)
                        .into_iter()
                        .filter(|var| seen.insert(*var)),
                );
                constraints.insert(constraint);
            }
        }
        shown[asked_for..].sort_unstable();

        let spelling = Spelling(
            shown
                .iter()
                .map(|var| (*var, self.vars.term(var.id)))
                .collect(),
        );
        let domains = shown
            .iter()
            .map(|var| Constraint::within(*var, self.domains.of(*var).clone()));
        domains
            .chain(constraints)
            .map(|constraint| spelling.formula(&constraint))
            .filter(|formula| formula.truth() != Some(true))
            .map(|formula| {
                let mut line = String::new();
                formula
                    .write(&mut line, &mut |out, term| numbering.write(out, term))
                    .expect("a string takes any text");
                line
            })
            .collect()
    }
}
