//! Why a file was refused, and where.

use std::fmt::{self, Display};

/// A place in a text, counted in characters from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// LF, CRLF and CR each end a line.
    pub line: u32,
    /// A tab is one character.
    pub column: u32,
}

impl Default for Position {
    fn default() -> Self {
        Self { line: 1, column: 1 }
    }
}

/// A fault in a file, with its line and column where it has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    position: Option<Position>,
    cause: String,
}

impl Error {
    /// A fault of the file as a whole.
    pub fn new(cause: impl Display) -> Self {
        Self {
            position: None,
            cause: cause.to_string(),
        }
    }

    /// A fault at one place.
    pub fn at(position: Position, cause: impl Display) -> Self {
        Self {
            position: Some(position),
            cause: cause.to_string(),
        }
    }

    /// The message in the usual form, `file:line:column: cause`.
    #[must_use]
    pub fn in_file(&self, name: &str) -> String {
        let gap = if self.position.is_some() { "" } else { " " };
        format!("{name}:{gap}{self}")
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Position { line, column }) = self.position {
            write!(f, "{line}:{column}: ")?;
        }
        self.cause.fmt(f)
    }
}

impl std::error::Error for Error {}
