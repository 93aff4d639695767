//! What an environment is asked to do.

use std::fmt;
use std::sync::Arc;

/// An action with objects for its parameters. It prints as PDDL, in lower case: `(move a b)`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Action(Arc<Names>);

#[derive(PartialEq, Eq, Hash)]
struct Names {
    printed: String,
    observed: Vec<String>,
}

impl Action {
    pub(crate) fn new(printed: String, observed: Vec<String>) -> Self {
        Self(Arc::new(Names { printed, observed }))
    }

    pub(crate) fn printed(&self) -> &str {
        &self.0.printed
    }

    fn words(&self) -> impl Iterator<Item = &str> {
        self.printed().trim_matches(['(', ')']).split(' ')
    }

    /// Its name in the domain.
    #[must_use]
    pub fn name(&self) -> &str {
        self.words().next().unwrap_or_default()
    }

    /// The objects, in the order of the parameters.
    pub fn arguments(&self) -> impl Iterator<Item = &str> {
        self.words().skip(1)
    }

    /// The atoms that it observes, printed. Its percept has one value for each.
    #[must_use]
    pub fn observed(&self) -> &[String] {
        &self.0.observed
    }

    /// What a percept says, as PDDL literals with a blank between them.
    #[must_use]
    pub fn describe(&self, percept: &[bool]) -> String {
        let literals = self.observed().iter().zip(percept);
        let literals = literals.map(|(atom, &value)| crate::task::print_literal(atom, value));
        literals.collect::<Vec<_>>().join(" ")
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.printed())
    }
}

impl fmt::Debug for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
