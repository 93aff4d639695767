//! Why a floor file was refused.

use std::{fmt, io};

use crate::Size;

const CELLS: &str = "a cell is `+` (hallway), `.` (empty office) or `X` (occupied office)";

/// A fault in a floor file, with its line and column where it has one.
#[derive(Debug)]
pub struct FloorError {
    position: Option<Position>,
    cause: Cause,
}

impl FloorError {
    /// The message in the usual form, `file:line:column: cause`.
    #[must_use]
    pub fn in_file(&self, name: &str) -> String {
        let gap = if self.position.is_some() { "" } else { " " };
        format!("{name}:{gap}{self}")
    }
}

impl fmt::Display for FloorError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Position { line, column }) = self.position {
            write!(f, "{line}:{column}: ")?;
        }
        self.cause.fmt(f)
    }
}

impl std::error::Error for FloorError {}

impl From<Cause> for FloorError {
    fn from(cause: Cause) -> Self {
        let position = None;
        Self { position, cause }
    }
}

/// A place in the text, counted in characters from 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    pub line: usize,
    pub column: usize,
}

impl Default for Position {
    fn default() -> Self {
        Self { line: 1, column: 1 }
    }
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Cause {
    #[error("{0}")]
    Unreadable(#[from] io::Error),
    #[error("the text is in UTF-32; save it as UTF-8 or UTF-16")]
    Utf32,
    #[error("the input is over {} MiB, more than any floor needs", super::decode::MAX_BYTES >> 20)]
    TooLong,
    #[error("the floor is empty: there is no row of cells")]
    Empty,
    #[error("unknown character {0:?}; {CELLS}")]
    UnknownCharacter(char),
    #[error("unknown character, which is not valid UTF-8 or UTF-16; {CELLS}")]
    Undecodable,
    #[error("a cell is missing before this separator; {CELLS}")]
    MissingCell,
    #[error("this quotation mark is not closed on its line")]
    OpenQuote,
    #[error(
        "ragged rows: this row has width {found}, but the row on line {line} has width {expected}"
    )]
    Ragged {
        found: usize,
        expected: usize,
        line: usize,
    },
    #[error("this row starts in another column than the row on line {line}; {CELLS}")]
    Shifted { line: usize },
    #[error("the floor is too wide: the limit is {} cells a side", Size::MAX_SIDE)]
    TooWide,
    #[error("the floor is too tall: the limit is {} cells a side", Size::MAX_SIDE)]
    TooTall,
    #[error("the robot's home (1,1), the first cell of the last row, is occupied")]
    OccupiedHome,
}

impl Cause {
    pub fn at(self, position: Position) -> FloorError {
        FloorError {
            position: Some(position),
            cause: self,
        }
    }
}
