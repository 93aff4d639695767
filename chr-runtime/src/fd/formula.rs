//! Formulas, decided as they are built where they are ground.

use smallvec::SmallVec;

use super::chain::Chain;
use super::claim::{Claim, Comparison, Connective};
use super::deep::with_room;
use super::expr::Shape;
use super::{Domain, Expr, Flaw};
use crate::term::Term;

/// A finite-domain constraint: comparisons and memberships, combined with `&`, `|` and `!`.
///
/// [`equal`](Self::equal) and [`not_equal`](Self::not_equal) between plain terms work on any
/// terms. Every other comparison holds only of integers, so `less(x, 3)` is false if `x` is a
/// symbol, and `!less(x, 3)` is then true.
///
/// Chains of one operator may be of any length. Different operators may alternate 200 deep;
/// posting a deeper formula is an error, the same as for propagation that does not settle.
/// Beyond 32 levels (10 in a debug build) each call borrows the stack of a short-lived thread.
///
/// ```
/// use chr_runtime::fd::Formula;
///
/// let formula = Formula::less(1, 2) & !Formula::within("east", ["north", "south"]);
/// assert_eq!(formula.to_string(), "true");
/// ```
#[derive(Clone)]
#[must_use = "a formula does nothing until it is posted"]
pub struct Formula {
    pub(crate) claim: Claim,
    pub(crate) is_negated: bool,
    pub(crate) is_searched: bool,
}

impl Formula {
    /// `a == b`. Plain terms are unified, so two variables become one.
    #[inline]
    pub fn equal(a: impl Into<Expr>, b: impl Into<Expr>) -> Self {
        Self::compare(a.into(), Comparison::Equal, b.into())
    }

    /// `a != b`. Plain terms must never become identical, whether or not they have domains.
    #[inline]
    pub fn not_equal(a: impl Into<Expr>, b: impl Into<Expr>) -> Self {
        Self::compare(a.into(), Comparison::NotEqual, b.into())
    }

    /// `a < b`.
    #[inline]
    pub fn less(a: impl Into<Expr>, b: impl Into<Expr>) -> Self {
        Self::compare(a.into(), Comparison::Less, b.into())
    }

    /// `a <= b`.
    #[inline]
    pub fn at_most(a: impl Into<Expr>, b: impl Into<Expr>) -> Self {
        Self::compare(a.into(), Comparison::AtMost, b.into())
    }

    /// `a > b`.
    #[inline]
    pub fn greater(a: impl Into<Expr>, b: impl Into<Expr>) -> Self {
        Self::compare(a.into(), Comparison::Greater, b.into())
    }

    /// `a >= b`.
    #[inline]
    pub fn at_least(a: impl Into<Expr>, b: impl Into<Expr>) -> Self {
        Self::compare(a.into(), Comparison::AtLeast, b.into())
    }

    /// `term` is equal to a member of `domain`.
    pub fn within(term: impl Into<Term>, domain: impl Into<Domain>) -> Self {
        let (term, mut domain) = (term.into(), domain.into());
        let unknown = domain.0.listed.extract_if(.., |member| !member.is_ground());
        let is_unknown_member = Self::any(
            unknown
                .collect::<Vec<_>>()
                .iter()
                .map(|member| Self::equal(&term, member)),
        );
        let is_known_member = if term.is_ground() || domain.0.is_empty() {
            domain.contains(&term).into()
        } else {
            Self::of(Claim::Within(Box::new((term, domain))))
        };
        is_known_member | is_unknown_member
    }

    /// No two of `terms` are equal.
    pub fn all_different(terms: impl IntoIterator<Item: Into<Term>>) -> Self {
        let mut terms: SmallVec<[Term; 8]> = terms.into_iter().map(Into::into).collect();
        if terms.len() > 1 && !terms.iter().all(Term::is_ground) {
            return Self::of(Claim::Distinct(terms.into_vec()));
        }
        terms.sort_unstable();
        terms.windows(2).all(|pair| pair[0] != pair[1]).into()
    }

    /// Every one of `formulas` holds. The iterator is read no further than a false one.
    pub fn all(formulas: impl IntoIterator<Item = Self>) -> Self {
        Self::group(Connective::And, formulas)
    }

    /// At least one of `formulas` holds. The iterator is read no further than a true one.
    ///
    /// A variable keeps only the values that some branch allows, and the last branch that is
    /// still possible is posted.
    pub fn any(formulas: impl IntoIterator<Item = Self>) -> Self {
        Self::group(Connective::Or, formulas)
    }

    /// The same formula, followed by a search when it, or a formula that contains it, is posted.
    ///
    /// The search removes from the connected variables every value that is in no solution, so it
    /// fails or binds where propagation alone would not. Its effort is bounded: on a large problem
    /// it removes fewer values, but never one that is in a solution.
    pub fn searched(mut self) -> Self {
        self.is_searched = true;
        self
    }

    #[inline]
    fn of(claim: Claim) -> Self {
        Self {
            claim,
            is_negated: false,
            is_searched: false,
        }
    }

    /// The truth value, if that was decided when the formula was built.
    #[inline]
    pub(crate) fn truth(&self) -> Option<bool> {
        matches!(self.claim, Claim::True).then_some(!self.is_negated)
    }

    #[inline]
    fn compare(a: Expr, comparison: Comparison, b: Expr) -> Self {
        match (a.as_int(), b.as_int()) {
            (Some(a), Some(b)) => comparison.accepts(a.cmp(&b)).into(),
            _ => Self::compare_in_general(a, comparison, b),
        }
    }

    fn compare_in_general(a: Expr, comparison: Comparison, b: Expr) -> Self {
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        match (a.0, b.0) {
            (Shape::Flaw(flaw), _) | (_, Shape::Flaw(flaw)) => Self::of(Claim::Flaw(flaw)),
            (Shape::Term(a), Shape::Term(b)) if is_equality => {
                let same = if a == b {
                    true.into()
                } else if a.is_ground() && b.is_ground() {
                    false.into()
                } else {
                    Self::of(Claim::Same(a, b))
                };
                if comparison == Comparison::Equal {
                    same
                } else {
                    !same
                }
            }
            (a, b) => {
                let (a, b) = (Expr(a), Expr(b));
                let mut may_be_integers = true;
                let mut check =
                    |term: &Term| may_be_integers &= term.is_var() || term.as_int().is_some();
                for side in [&a, &b] {
                    with_room(side.is_deep(), || side.each_term(&mut check));
                }
                if may_be_integers {
                    Self::of(Claim::Compare(Box::new((a, comparison, b))))
                } else {
                    false.into()
                }
            }
        }
    }

    fn group(connective: Connective, formulas: impl IntoIterator<Item = Self>) -> Self {
        let mut group = Self::from(!connective.decisive());
        for formula in formulas {
            group = group.join(connective, formula);
            if group.truth() == Some(connective.decisive()) {
                break;
            }
        }
        group
    }

    #[inline]
    pub(crate) fn join(self, connective: Connective, other: Self) -> Self {
        let is_searched = self.is_searched || other.is_searched;
        let mut joined = match (self.truth(), other.truth()) {
            (Some(truth), _) if truth == connective.decisive() => self,
            (Some(_), _) => other,
            (_, Some(truth)) if truth == connective.decisive() => other,
            (_, Some(_)) => self,
            _ => {
                let parts = self
                    .into_parts(connective)
                    .and_then(|left| left.join(other.into_parts(connective)?));
                Self::of(parts.map_or_else(Claim::Flaw, |parts| {
                    Claim::Group(connective, Box::new(parts))
                }))
            }
        };
        joined.is_searched = is_searched;
        joined
    }

    fn into_parts(self, connective: Connective) -> Result<Chain<Self>, Flaw> {
        let depth = match self.claim {
            Claim::Flaw(flaw) => return Err(flaw),
            Claim::Group(own, parts) if own == connective && !self.is_negated => return Ok(*parts),
            Claim::Group(_, ref parts) => parts.depth,
            _ => 0,
        };
        Ok(Chain::of(self, depth))
    }
}

impl From<bool> for Formula {
    #[inline]
    fn from(truth: bool) -> Self {
        Self {
            is_negated: !truth,
            ..Self::of(Claim::True)
        }
    }
}
