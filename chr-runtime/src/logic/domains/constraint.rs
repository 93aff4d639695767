//! Constraints in a normal form: no negation, no bound variable, operands sorted. So a constraint
//! that is posted twice is recognised.

use std::ops::ControlFlow;

use super::sum::{Addend, Relation, Sum};
use crate::fd::claim::Connective;
use crate::fd::set::Set;
use crate::logic::variables::Variables;
use crate::term::Term;
use crate::term::memory::TermMemory;
use crate::term::repr::VarId;

/// A variable, which this does not keep reachable. Ordered by age, as ids are reused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Var {
    age: u64,
    pub(super) id: VarId,
}

impl Var {
    pub(super) fn new(id: VarId, vars: &Variables) -> Self {
        Self {
            age: vars.age(id),
            id,
        }
    }

    /// Visits the unbound variables of `term` that are this solver's.
    pub(super) fn each_in(term: &Term, vars: &Variables, visit: &mut impl FnMut(Self)) {
        let _ = vars.each_unbound(term, |variable| {
            if let Ok(Some(id)) = vars.id(variable) {
                visit(Self::new(id, vars));
            }
            ControlFlow::<()>::Continue(())
        });
    }
}

impl From<Var> for VarId {
    fn from(var: Var) -> Self {
        var.id
    }
}

/// An unbound variable, or a term that is not a variable.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Operand {
    Var(Var),
    Term(Term),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Constraint {
    Decided(bool),
    Within(Var, Box<Set>),
    /// `right` is a younger variable, or a compound term with variables.
    Equality {
        left: Var,
        right: Operand,
        holds: bool,
    },
    /// All its variables are integers, and the relation holds.
    Arithmetic(Sum, Relation),
    /// Three or more variables.
    Distinct(Vec<Var>),
    /// Two or more parts, none of them decided or a group of the same kind.
    Group(Connective, Vec<Constraint>),
}

impl Constraint {
    pub(super) fn within(var: Var, set: Set) -> Self {
        Self::Within(var, Box::new(set))
    }

    /// The variables, oldest first.
    pub(super) fn variables(&self, vars: &Variables) -> Vec<Var> {
        let mut found = Vec::new();
        self.each_var(vars, &mut |var| found.push(var));
        found.sort_unstable();
        found.dedup();
        found
    }

    fn each_var(&self, vars: &Variables, visit: &mut impl FnMut(Var)) {
        match self {
            Self::Decided(_) => {}
            Self::Within(var, _) => visit(*var),
            Self::Equality { left, right, .. } => {
                visit(*left);
                match right {
                    Operand::Var(right) => visit(*right),
                    Operand::Term(term) => Var::each_in(term, vars, visit),
                }
            }
            Self::Arithmetic(sum, _) => sum.each_var(visit),
            Self::Distinct(members) => members.iter().copied().for_each(visit),
            Self::Group(_, parts) => parts.iter().for_each(|part| part.each_var(vars, visit)),
        }
    }

    /// How many levels it is nested, counted as a formula's are.
    pub(super) fn depth(&self) -> u32 {
        match self {
            Self::Arithmetic(sum, _) => sum.depth(),
            Self::Group(_, parts) => 1 + parts.iter().map(Self::depth).fold(0, u32::max),
            _ => 0,
        }
    }

    /// The bytes on the heap. The terms go to `terms`.
    pub(super) fn memory(&self, terms: &mut TermMemory) -> usize {
        match self {
            Self::Within(_, set) => size_of::<Set>() + set.memory(terms),
            Self::Equality {
                right: Operand::Term(term),
                ..
            } => {
                terms.add(term);
                0
            }
            Self::Decided(_) | Self::Equality { .. } => 0,
            Self::Arithmetic(sum, _) => {
                let mut bytes = 0;
                sum.each_var(&mut |_| bytes += size_of::<(Addend, i128)>());
                bytes
            }
            Self::Distinct(members) => size_of_val(&members[..]),
            Self::Group(_, parts) => parts
                .iter()
                .map(|part| size_of::<Self>() + part.memory(terms))
                .sum(),
        }
    }

    /// Whether it can remove no value until one of its variables is bound.
    pub(super) fn waits_for_binding(&self) -> bool {
        matches!(
            self,
            Self::Equality { holds: false, .. } | Self::Arithmetic(_, Relation::NotZero)
        )
    }
}
