//! What can go wrong with a state, and with an action.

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
    #[error(
        "{fluent} has a wildcard, but one particular fluent is needed here; `find` gives the instance that holds, and `knows_some`, `not_holds_all` and `cancel` take patterns"
    )]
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
    /// A fluent cannot have this name.
    #[error("`{name}` cannot be the name of a fluent")]
    #[non_exhaustive]
    Name {
        /// The name.
        name: String,
    },
    /// A [`Question`](crate::Question) does not use all its parameters.
    #[error("the question {fluent} does not use every parameter that it asks for")]
    #[non_exhaustive]
    Question {
        /// What it made of them.
        fluent: Fluent,
    },
    /// A known value does not fit the type that it was asked for as.
    #[error("the value {} cannot be read as `{wanted}`", value.brief())]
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
    /// In some possible state, [causal rules](crate::causal) may still fire in their last round.
    #[error("the causal rules have not settled after {rounds} rounds: {fluent} may still change")]
    #[non_exhaustive]
    Unsettled {
        /// How many rounds they had.
        rounds: usize,
        /// An effect of a rule that would fire next.
        fluent: Fluent,
    },
    /// The solver gave up: a limit, an overflow, or a variable of another state.
    #[error(transparent)]
    Solver(#[from] chr_runtime::Error),
}

/// Why an action did not go through. The state stays usable in every case.
///
/// `E` is the [`Environment::Error`](crate::Environment::Error). It need only be `Debug` and
/// `Display`, so a `String` or a boxed error will do. The message includes that of the cause, which
/// is therefore in the variant's `error` field and not also its `source`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExecuteError<E = std::convert::Infallible> {
    /// The action is not known to be possible. The world was not touched.
    #[error("{action} is not known to be possible")]
    #[non_exhaustive]
    NotPossible {
        /// The action, printed.
        action: String,
    },
    /// The environment did not carry out the action. The state is as it was.
    #[error("{action} could not be performed: {error}")]
    #[non_exhaustive]
    Environment {
        /// The action, printed.
        action: String,
        /// What the environment said.
        error: E,
    },
    /// The action was carried out, but its percept does not fit the model. The state has the
    /// action's effects, and nothing of the percept.
    #[error("the percept {percept} after {action} does not fit the model: {error}")]
    #[non_exhaustive]
    Percept {
        /// The action, printed.
        action: String,
        /// The percept, printed.
        percept: String,
        /// The assertion and the rule that failed.
        error: Error,
    },
    /// The environment reported an action that does not fit the model. The state has nothing of it,
    /// and all of the other reports.
    #[error("the exogenous action {action} does not fit the model: {error}")]
    #[non_exhaustive]
    Exogenous {
        /// The reported action, printed.
        action: String,
        /// Why its update failed.
        error: Error,
        /// Whether the agent's own action had been carried out. If so, the state has its effects
        /// and its percept.
        was_performed: bool,
    },
    /// A query or an update failed. The world was not touched.
    #[error(transparent)]
    State(#[from] Error),
}
