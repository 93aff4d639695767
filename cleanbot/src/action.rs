//! What the robot can do and sense.

use std::fmt;

/// One of the robot's three actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Empties the waste bin of the current cell.
    Clean,
    /// Turns a quarter clockwise.
    Turn,
    /// Moves one cell ahead and reads the light sensor.
    Go,
}

impl Action {
    /// The paper's abbreviation.
    #[must_use]
    pub fn letter(self) -> char {
        match self {
            Self::Clean => 'C',
            Self::Turn => 'T',
            Self::Go => 'G',
        }
    }

    /// A sequence of actions as a word of their letters.
    #[must_use]
    pub fn spell(actions: &[Self]) -> String {
        actions.iter().copied().map(Self::letter).collect()
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Clean => "clean",
            Self::Turn => "turn",
            Self::Go => "go",
        })
    }
}

/// What the light sensor says after an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Percept {
    /// It is read only after a [`Action::Go`].
    Nothing,
    /// No office next to the robot is occupied.
    Dark,
    /// At least one is.
    Light,
}
