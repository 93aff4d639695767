//! Formulas of fluents.

use std::{fmt, ops};

use chr_runtime::Term;
use rustc_hash::FxHashSet;

use crate::{Error, Fluent};

/// A formula of fluents. Build it with `!`, `&` and `|`, which take a [`Fluent`] too.
///
/// ```
/// use flux_rules::exact::*;
///
/// fluents! { wet(); on(sprinkler); }
///
/// let sprinkled = Proposition::any((1..=2).map(on));
/// assert_eq!((!wet() | sprinkled).to_string(), "any([none([wet]),any([on(1),on(2)])])");
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
#[must_use]
pub struct Proposition {
    term: Term,
    /// The first fluent in it that is not valid, to be reported when it is used.
    faulty: Option<Fluent>,
}

/// Each takes a list, and a fluent never does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Connective {
    All,
    Any,
    None,
}

impl Connective {
    /// The connective and its list, or `None` for a fluent.
    pub(crate) fn of(term: &Term) -> Option<(Self, &Term)> {
        let [list] = term.args() else { return None };
        if !list.is_nil() && list.as_cons().is_none() {
            return None;
        }
        let connective = match term.name()? {
            "all" => Self::All,
            "any" => Self::Any,
            "none" => Self::None,
            _ => return None,
        };
        Some((connective, list))
    }

    pub(super) fn apply(self, parts: impl IntoIterator<Item = Term>) -> Term {
        let list = Term::list(parts);
        match self {
            Self::All => chr_runtime::term!(all(list)),
            Self::Any => chr_runtime::term!(any(list)),
            Self::None => chr_runtime::term!(none(list)),
        }
    }
}

impl Proposition {
    /// Every one of `parts` is true. Without any, so is this.
    pub fn all(parts: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::join(Connective::All, parts)
    }

    /// At least one of `parts` is true. Without any, this is false.
    pub fn any(parts: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::join(Connective::Any, parts)
    }

    /// If this is true, so is `conclusion`.
    pub fn implies(self, conclusion: impl Into<Self>) -> Self {
        !self | conclusion
    }

    fn join(connective: Connective, parts: impl IntoIterator<Item: Into<Self>>) -> Self {
        let mut faulty = None;
        let term = connective.apply(parts.into_iter().map(|part| {
            let part = part.into();
            faulty = faulty.take().or(part.faulty);
            part.term
        }));
        let only = Connective::of(&term)
            .and_then(|(_, list)| list.as_cons())
            .filter(|(_, rest)| rest.is_nil());
        let term = match only {
            Some((part, _)) if connective != Connective::None => part.clone(),
            _ => term,
        };
        Self { term, faulty }
    }

    pub(super) fn term(&self) -> &Term {
        &self.term
    }

    pub(crate) fn into_term(self) -> Result<Term, Error> {
        self.faulty.map_or(Ok(self.term), Fluent::into_particular)
    }
}

/// Formulas with truth values, of which one is right just if `formula` has that truth value. None of
/// them can be taken apart in the same way.
pub(super) fn disjuncts(formula: &Term, truth: bool) -> Vec<(Term, bool)> {
    let (mut found, mut pending) = (Vec::new(), vec![(formula, truth)]);
    // A formula that is used twice at each level would otherwise take exponential time.
    let mut seen = FxHashSet::default();
    while let Some((formula, truth)) = pending.pop() {
        let Some((connective, list)) = Connective::of(formula) else {
            found.push((formula.clone(), truth));
            continue;
        };
        let inner = truth != (connective == Connective::None);
        let is_single = list.as_cons().is_some_and(|(_, rest)| rest.is_nil());
        if !is_single && truth != (connective == Connective::Any) {
            found.push((formula.clone(), truth));
        } else if is_single || pending.is_empty() || seen.insert((formula, truth)) {
            let from = pending.len();
            pending.extend(list.members().map(|part| (part, inner)));
            pending[from..].reverse();
        }
    }
    found
}

/// The [`disjuncts`] as a list, and the truth value that is claimed for each member.
pub(super) fn disjunct_list(formula: &Term, truth: bool) -> (Term, bool) {
    flat_disjuncts(formula, truth).unwrap_or_else(|| {
        let signed = |(p, truth)| {
            if truth {
                p
            } else {
                Connective::None.apply([p])
            }
        };
        let claims = disjuncts(formula, truth).into_iter();
        (claims.map(signed).collect(), true)
    })
}

/// The same, if the formula has that list already, and its members are fluents or their negations.
pub(super) fn flat_disjuncts(formula: &Term, truth: bool) -> Option<(Term, bool)> {
    let (connective, list) = Connective::of(formula)?;
    let is_single = list.as_cons().is_some_and(|(_, rest)| rest.is_nil());
    let is_disjunction = is_single || truth == (connective == Connective::Any);
    (is_disjunction && list.members().all(|p| as_literal(p).is_some()))
        .then(|| (list.clone(), truth != (connective == Connective::None)))
}

/// The fluent and its truth value, if the formula says no more than that.
pub(super) fn as_literal(mut formula: &Term) -> Option<(&Term, bool)> {
    let mut truth = true;
    while let Some((connective, list)) = Connective::of(formula) {
        (formula, _) = list.as_cons().filter(|(_, rest)| rest.is_nil())?;
        truth ^= connective == Connective::None;
    }
    Some((formula, truth))
}

impl From<Fluent> for Proposition {
    fn from(fluent: Fluent) -> Self {
        Self {
            faulty: (!fluent.is_particular()).then(|| fluent.clone()),
            term: fluent.into(),
        }
    }
}

impl From<&Fluent> for Proposition {
    fn from(fluent: &Fluent) -> Self {
        fluent.clone().into()
    }
}

impl From<&Self> for Proposition {
    fn from(proposition: &Self) -> Self {
        proposition.clone()
    }
}

impl From<bool> for Proposition {
    fn from(truth: bool) -> Self {
        let connective = if truth {
            Connective::All
        } else {
            Connective::Any
        };
        Self::join(connective, None::<Self>)
    }
}

macro_rules! operators {
    ($($operand:ty),*) => {$(
        impl ops::Not for $operand {
            type Output = Proposition;

            fn not(self) -> Proposition {
                Proposition::join(Connective::None, [self])
            }
        }

        impl<P: Into<Proposition>> ops::BitAnd<P> for $operand {
            type Output = Proposition;

            fn bitand(self, other: P) -> Proposition {
                Proposition::all([self.into(), other.into()] as [Proposition; 2])
            }
        }

        impl<P: Into<Proposition>> ops::BitOr<P> for $operand {
            type Output = Proposition;

            fn bitor(self, other: P) -> Proposition {
                Proposition::any([self.into(), other.into()] as [Proposition; 2])
            }
        }
    )*};
}

operators!(Fluent, &Fluent, Proposition, &Proposition);

impl fmt::Display for Proposition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.term, f)
    }
}

impl fmt::Debug for Proposition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
