//! Fluents, and how they are declared.

use std::fmt;

use chr_runtime::Term;

use crate::Error;
use crate::exact::Proposition;
use crate::kernel::is_equation;

/// Declares fluents. Each becomes a function, so a wrong name or arity does not compile.
///
/// An argument is an integer, a symbol (a string), a variable from
/// [`State::variable`](crate::State::variable), or, in a pattern, [`Any`].
///
/// ```
/// flux_rules::fluents! {
///     /// The robot is in this cell.
///     pub at(x, y);
///     hungry();
/// }
///
/// assert_eq!(at(1, 2).to_string(), "at(1,2)");
/// assert_eq!(hungry().name(), "hungry");
/// ```
///
/// ```compile_fail
/// flux_rules::fluents! { at(x, y); }
/// at(1);
/// ```
#[macro_export]
macro_rules! fluents {
    ($($(#[$attribute:meta])* $visibility:vis $name:ident($($argument:ident),* $(,)?);)*) => {$(
        $(#[$attribute])*
        #[inline]
        $visibility fn $name($($argument: impl ::core::convert::Into<$crate::Term>),*) -> $crate::Fluent {
            $crate::__private::fluent($crate::term!($name($({ $argument }),*)))
        }
    )*};
    ($($mistake:tt)*) => {
        ::core::compile_error!(
            "declare each fluent as `name(arguments);`, without types: `at(x, y); hungry();`"
        );
    };
}

/// A property of the world that can change, such as `at(1, 2)`. Declare them with
/// [`fluents!`](crate::fluents). With [`Any`] among its arguments it is a *pattern*.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(transparent))]
#[must_use]
pub struct Fluent(Term);

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Fluent {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let term = Some(Term::deserialize(from)?)
            .filter(|term| term.name().is_some() && !is_equation(term));
        term.map(Self)
            .ok_or_else(|| serde::de::Error::custom("a saved term is not a fluent"))
    }
}

/// In a pattern, stands for every value: `occupied(Any, 0)`.
///
/// To stand for the same value twice, use [`Term::numbered_wildcard`]. The numbers from 250 up
/// are taken by a [`Question`](crate::Question).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Any;

impl From<Any> for Term {
    fn from(_: Any) -> Self {
        Self::wildcard()
    }
}

/// For [`fluents!`](crate::fluents) alone.
#[inline]
pub fn fluent(term: Term) -> Fluent {
    Fluent(term)
}

impl Fluent {
    pub(crate) fn new(term: Term) -> Self {
        Self(term)
    }

    /// The fluent `name(args)`, for names that are not known until the program runs.
    ///
    /// # Errors
    /// [`Error::Name`] for `=` and the names of lists, which the kernel keeps for itself.
    pub fn named(name: &str, args: impl IntoIterator<Item: Into<Term>>) -> Result<Self, Error> {
        let term = Term::compound(name, args);
        if term.name().is_none() || is_equation(&term) {
            return Err(Error::Name {
                name: name.to_owned(),
            });
        }
        Ok(Self(term))
    }

    pub(crate) fn term(&self) -> &Term {
        &self.0
    }

    /// If this holds, `conclusion` is true.
    pub fn implies(self, conclusion: impl Into<Proposition>) -> Proposition {
        !self | conclusion
    }

    /// Its declared name.
    #[must_use]
    pub fn name(&self) -> &str {
        self.0.name().unwrap_or_default()
    }

    /// Its arguments.
    #[inline]
    #[must_use]
    pub fn args(&self) -> &[Term] {
        self.0.args()
    }

    /// The term, for where one particular fluent is needed.
    #[inline]
    pub(crate) fn into_particular(self) -> Result<Term, Error> {
        if self.args().iter().any(Term::is_wildcard) {
            Err(Error::Pattern { fluent: self })
        } else {
            self.into_pattern()
        }
    }

    #[inline]
    pub(crate) fn is_particular(&self) -> bool {
        self.is_flat() && !self.args().iter().any(Term::is_wildcard)
    }

    /// Whether no argument is a list or a compound term.
    #[inline]
    pub(crate) fn is_flat(&self) -> bool {
        self.args().iter().all(|arg| arg.args().is_empty())
    }

    #[inline]
    pub(crate) fn into_pattern(self) -> Result<Term, Error> {
        if self.is_flat() {
            Ok(self.0)
        } else {
            Err(Error::Argument { fluent: self })
        }
    }

    /// The list of `fluents`, none of them a pattern.
    #[inline]
    pub(crate) fn list(fluents: impl IntoIterator<Item = Self>) -> Result<Term, Error> {
        fluents.into_iter().map(Self::into_particular).collect()
    }
}

impl From<Fluent> for Term {
    fn from(fluent: Fluent) -> Self {
        fluent.0
    }
}

impl From<&Fluent> for Term {
    fn from(fluent: &Fluent) -> Self {
        fluent.0.clone()
    }
}

impl fmt::Display for Fluent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0.brief(), f)
    }
}

impl fmt::Debug for Fluent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}
