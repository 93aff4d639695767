//! What can go wrong with a state.

use chr_runtime::Term;

use crate::Fluent;

/// Why an assertion, update or query did not go through. The state is as it was before the call.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No state that is possible allows the assertion.
    #[error("{assertion} contradicts what is known{}", rule.map(|rule| format!(" (rule `{rule}`)")).unwrap_or_default())]
    #[non_exhaustive]
    Contradiction {
        /// The assertion, printed.
        assertion: String,
        /// The rule that failed. `None` if a formula failed by itself.
        rule: Option<&'static str>,
    },
    /// A pattern was given where one particular fluent is needed.
    #[error("{fluent} has a wildcard, but one particular fluent is needed here")]
    #[non_exhaustive]
    Pattern {
        /// The pattern.
        fluent: Fluent,
    },
    /// A fluent has a list or a compound term as an argument.
    #[error("an argument of {fluent} is not an integer, a symbol or a variable")]
    #[non_exhaustive]
    Argument {
        /// The fluent.
        fluent: Fluent,
    },
    /// A [`Question`](crate::Question) does not use all its parameters.
    #[error("the question {fluent} does not use every parameter that it asks for")]
    #[non_exhaustive]
    Question {
        /// What it made of them.
        fluent: Fluent,
    },
    /// A known value does not fit the type that it was asked for as.
    #[error("the value {value} cannot be read as `{wanted}`")]
    #[non_exhaustive]
    Value {
        /// The value.
        value: Term,
        /// The name of the type.
        wanted: &'static str,
    },
    /// An explanation was asked of a state that records no trace.
    #[error("explanations need a trace; call `start_trace` before the first assertion")]
    NotTracing,
    /// The solver gave up: a limit, an overflow, or a variable of another state.
    #[error(transparent)]
    Solver(#[from] chr_runtime::Error),
}
