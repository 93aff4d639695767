//! World files: one row per line, north first, with spaces between the cells.
//!
//! A cell is `.`, or any of `P` for a pit, `W` for the Wumpus and `G` for the gold, in either
//! case. Blank lines and `//` comments are skipped. The entrance is at the bottom left.

use std::collections::BTreeSet;
use std::str::FromStr;

use crate::grid::{Cell, ENTRANCE, Grid};
use crate::world::World;

const LONGEST_SIDE: u8 = 16;

/// A place in the file. Both count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    line: usize,
    column: usize,
}

impl std::fmt::Display for Position {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum ReadError {
    #[error("there are no cells")]
    Empty,
    #[error("the cave is {0} by {1} cells, but a side may have at most {LONGEST_SIDE}")]
    TooLarge(usize, usize),
    #[error("line {line}: this row is {found} wide, but the first is {expected} wide")]
    Ragged {
        line: usize,
        found: usize,
        expected: usize,
    },
    #[error("{0}: {1:?} is not a cell; write `.`, or any of `P`, `W` and `G`, then a space")]
    Unknown(Position, String),
    #[error("{0}: a second {1}, but a cave has just one")]
    Second(Position, &'static str),
    #[error("the cave has no {0}")]
    Missing(&'static str),
    #[error("{0}: the entrance, at the bottom left, must be safe")]
    Entrance(Position),
}

/// The cells of one line, each with its position.
fn words(line: usize, text: &str) -> Vec<(Position, &str)> {
    let text = text.split_once("//").map_or(text, |(cells, _)| cells);
    let mut next_column = 1;
    let words = text.split(char::is_whitespace).map(|word| {
        let column = next_column;
        next_column += word.chars().count() + 1;
        (Position { line, column }, word)
    });
    words.filter(|(_, word)| !word.is_empty()).collect()
}

fn grid_of(rows: &[Vec<(Position, &str)>]) -> Result<Grid, ReadError> {
    let expected = rows.first().ok_or(ReadError::Empty)?.len();
    if let Some(row) = rows.iter().find(|row| row.len() != expected) {
        return Err(ReadError::Ragged {
            line: row[0].0.line,
            found: row.len(),
            expected,
        });
    }
    let side = |cells| {
        u8::try_from(cells)
            .ok()
            .filter(|side| *side <= LONGEST_SIDE)
    };
    let (width, height) = side(expected)
        .zip(side(rows.len()))
        .ok_or(ReadError::TooLarge(expected, rows.len()))?;
    Ok(Grid { width, height })
}

impl FromStr for World {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines());
        let mut rows: Vec<_> = lines.map(|(line, text)| words(line, text)).collect();
        rows.retain(|row| !row.is_empty());
        let grid = grid_of(&rows)?;

        let (mut pits, mut wumpus, mut gold) = (BTreeSet::new(), None, None);
        for (y, row) in (1..=grid.height).rev().zip(rows) {
            for (x, (position, word)) in (1..).zip(row).filter(|(_, (_, word))| *word != ".") {
                let cell = Cell { x, y };
                let only = |slot: &mut Option<Cell>, name| match slot.replace(cell) {
                    Some(_) => Err(ReadError::Second(position, name)),
                    None => Ok(()),
                };
                for mark in word.chars() {
                    match mark.to_ascii_uppercase() {
                        'P' | 'W' if cell == ENTRANCE => return Err(ReadError::Entrance(position)),
                        'P' => drop(pits.insert(cell)),
                        'W' => only(&mut wumpus, "Wumpus")?,
                        'G' => only(&mut gold, "heap of gold")?,
                        _ => return Err(ReadError::Unknown(position, word.to_owned())),
                    }
                }
            }
        }
        Ok(Self {
            grid,
            pits,
            wumpus: wumpus.ok_or(ReadError::Missing("Wumpus (`W`)"))?,
            gold: gold.ok_or(ReadError::Missing("gold (`G`)"))?,
        })
    }
}
