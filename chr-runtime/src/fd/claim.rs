//! What a formula is made of, and walks over its terms.

use std::cmp::Ordering;

use super::chain::Chain;
use super::deep::{SHALLOW, with_room};
use super::{Domain, Expr, Flaw, Formula};
use crate::term::Term;

#[derive(Clone)]
pub(crate) enum Claim {
    True,
    /// Could not be built.
    Flaw(Flaw),
    Same(Term, Term),
    Compare(Box<(Expr, Comparison, Expr)>),
    Within(Box<(Term, Domain)>),
    Distinct(Vec<Term>),
    Group(Connective, Box<Chain<Formula>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Connective {
    And,
    Or,
}

impl Connective {
    /// The truth value that decides a group on its own.
    pub(crate) fn decisive(self) -> bool {
        self == Self::Or
    }

    /// This connective if `holds`, and else the one that De Morgan's laws turn it into.
    pub(crate) fn or_dual(self, holds: bool) -> Self {
        if self.decisive() == holds {
            Self::Or
        } else {
            Self::And
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    #[inline]
    pub(crate) fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }

    /// What holds of two integers when this does not.
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
        }
    }
}

impl Formula {
    pub(crate) fn is_deep(&self) -> bool {
        match &self.claim {
            Claim::Compare(sides) => sides.0.is_deep() || sides.2.is_deep(),
            Claim::Group(_, parts) => {
                parts.depth > SHALLOW || parts.items.iter().any(Self::is_deep)
            }
            _ => false,
        }
    }

    /// The operands that are not ground, from left to right.
    pub(crate) fn terms(&self) -> Vec<Term> {
        let mut terms = Vec::new();
        let mut note = |term: &Term| terms.extend((!term.is_ground()).then(|| term.clone()));
        with_room(self.is_deep(), || self.each_term(&mut note));
        terms
    }

    /// The same formula with `change` applied to each operand.
    pub(crate) fn map_terms(&self, change: impl Fn(&Term) -> Term + Sync) -> Self {
        let mut formula = self.clone();
        with_room(self.is_deep(), || {
            formula.change_terms(&|term| *term = change(term));
        });
        formula
    }

    fn change_terms(&mut self, change: &impl Fn(&mut Term)) {
        match &mut self.claim {
            Claim::True | Claim::Flaw(_) => {}
            Claim::Same(a, b) => [a, b].into_iter().for_each(change),
            Claim::Compare(sides) => {
                sides.0.change_terms(change);
                sides.2.change_terms(change);
            }
            Claim::Within(membership) => change(&mut membership.0),
            Claim::Distinct(terms) => terms.iter_mut().for_each(change),
            Claim::Group(_, parts) => parts
                .items
                .iter_mut()
                .for_each(|part| part.change_terms(change)),
        }
    }

    pub(crate) fn each_term(&self, visit: &mut impl FnMut(&Term)) {
        match &self.claim {
            Claim::True | Claim::Flaw(_) => {}
            Claim::Same(a, b) => [a, b].into_iter().for_each(visit),
            Claim::Compare(sides) => {
                sides.0.each_term(visit);
                sides.2.each_term(visit);
            }
            Claim::Within(membership) => visit(&membership.0),
            Claim::Distinct(terms) => terms.iter().for_each(visit),
            Claim::Group(_, parts) => parts.items.iter().for_each(|part| part.each_term(visit)),
        }
    }
}
