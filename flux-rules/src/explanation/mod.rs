//! Why a fluent is known, in the words of the calls that told it.

mod formulas;
mod printed;
mod wording;

use std::fmt;

use chr_runtime::trace::Derivation;

use crate::Fluent;
use crate::kernel::BOOKKEEPING;

/// Why a fluent is known to hold or not to hold, from [`State::why`](crate::State::why).
///
/// It prints the assertions and updates that the knowledge rests on, and the rules that lead
/// from those. The text is for people, and may change in any release.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    fluent: Fluent,
    holds: bool,
    premises: Vec<Premise>,
    derivation: Derivation,
    /// The rules of `Exact` are too many and too small to tell a reader anything.
    names_rules: bool,
}

impl Explanation {
    /// `derivation` is that of the failure of supposing the opposite.
    pub(crate) fn new(
        fluent: Fluent,
        holds: bool,
        derivation: Derivation,
        names_rules: bool,
    ) -> Self {
        Self {
            fluent,
            holds,
            premises: wording::premises(&derivation),
            derivation,
            names_rules,
        }
    }

    /// True if the fluent is known to hold, false if it is known not to.
    #[must_use]
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// What the knowledge rests on, in the order it was told.
    pub fn premises(&self) -> impl Iterator<Item = &Premise> {
        self.premises.iter()
    }

    /// Every step by which supposing the opposite fails, the kernel's internal ones too.
    #[must_use]
    pub fn derivation(&self) -> &Derivation {
        &self.derivation
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let claim = if self.holds { "holds" } else { "does not hold" };
        writeln!(f, "{} {claim}, because of", self.fluent)?;
        for premise in &self.premises {
            writeln!(f, "  {premise}")?;
        }
        let mut rules: Vec<_> = self.derivation.rules().collect();
        rules.retain(|rule| self.names_rules && !BOOKKEEPING.contains(rule));
        match rules[..] {
            [] => Ok(()),
            [rule] => writeln!(f, "by the rule {rule}"),
            _ => writeln!(f, "by the rules {}", rules.join(", ")),
        }
    }
}

/// An assertion or an update that an [`Explanation`] rests on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Premise {
    statement: String,
    note: Option<String>,
}

impl Premise {
    /// The call that told it, such as `not_holds(at(1,2))`, or a formula. What was known before the
    /// trace began is a line of the printed state.
    #[must_use]
    pub fn statement(&self) -> &str {
        &self.statement
    }

    /// The latest [`State::annotate`](crate::State::annotate) before it was told.
    #[must_use]
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }
}

impl fmt::Display for Premise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.note {
            Some(note) => write!(f, "{}  [{note}]", self.statement),
            None => f.write_str(&self.statement),
        }
    }
}
