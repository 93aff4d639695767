//! What can go wrong.

use std::fmt;
use std::io;
use std::ops::Range;
use std::path::PathBuf;
use std::time::Duration;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

/// Why a problem was not loaded, planned for or checked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read as text.
    #[error("cannot read {}: {error}", path.display())]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// The cause.
        error: io::Error,
    },
    /// A file has a mistake, a feature that is not supported, or is beyond a limit on size.
    #[error(transparent)]
    Mistake(Box<Mistake>),
    /// The [`Budget`](crate::Budget) ran out. That says nothing of whether there is a way.
    #[error("gave up at the time limit of {0:?}")]
    TimeLimit(Duration),
    /// A search outgrew its memory. That says nothing of whether there is a way.
    #[error("gave up at the limit of {} MiB for one search", crate::limits::SEARCH_BYTES >> 20)]
    MemoryLimit,
    /// The environment's answer has the wrong length, or no possible world would give it.
    #[error("the reply {percept:?} to {action} {cause}")]
    #[non_exhaustive]
    Percept {
        /// The action, printed.
        action: String,
        /// The answer.
        percept: Vec<bool>,
        /// What is wrong with it.
        cause: String,
    },
    /// The agent's state could not answer or be updated.
    #[error(transparent)]
    State(#[from] flux_rules::Error),
}

/// Why a game did not reach its end. `E` is the [`Environment::Error`](crate::Environment::Error).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PlayError<E> {
    /// The environment did not carry out an action. The game is as it was, and can go on.
    #[error("{action} could not be performed: {error}")]
    #[non_exhaustive]
    Environment {
        /// The action, printed.
        action: String,
        /// What the environment said.
        error: E,
    },
    /// The agent could not go on.
    #[error(transparent)]
    Agent(#[from] Error),
}

/// What is wrong at a place in a file. It prints as `file:line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Mistake {
    pub(crate) file: String,
    pub(crate) line: usize,
    pub(crate) text: String,
    /// The bytes of `text` that are meant.
    pub(crate) marked: Range<usize>,
    pub(crate) cause: String,
}

impl Mistake {
    /// The name of the [`Source`](crate::Source).
    #[must_use]
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.line
    }

    /// The character in that line, from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.text[..self.marked.start].chars().count() + 1
    }

    /// What is wrong there.
    #[must_use]
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The cause and the line with the place marked, as a compiler shows them.
    #[must_use]
    pub fn excerpt(&self) -> String {
        let snippet = Snippet::source(&self.text)
            .line_start(self.line)
            .path(&self.file)
            .annotation(AnnotationKind::Primary.span(self.marked.clone()));
        Renderer::plain().render(&[Level::ERROR.primary_title(&self.cause).element(snippet)])
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let column = self.column();
        write!(f, "{}:{}:{column}: {}", self.file, self.line, self.cause)
    }
}
