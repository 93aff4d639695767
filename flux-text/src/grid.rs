//! Rows of cells, as typed in an editor or saved from a spreadsheet.
//!
//! Between cells stands nothing, spaces, a tab, a comma or a semicolon. Cells may be quoted, `//`
//! starts a comment, and empty rows and empty columns around the grid are skipped.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;

use crate::scan::{Row, Scanner};
use crate::{Error, Position, decode};

/// A kind of file whose cells hold a `T`.
#[derive(Debug)]
pub struct Format<T> {
    /// What messages call the grid, such as "floor".
    pub noun: &'static str,
    /// Tells the user what a cell may hold.
    pub legend: &'static str,
    /// The most rows, and the most marks in a row.
    pub longest_side: usize,
    /// The meaning of a character.
    pub symbol: fn(char) -> Option<T>,
}

/// A character that has a meaning.
#[derive(Clone, Copy, Debug)]
pub struct Mark<T> {
    /// That meaning.
    pub value: T,
    /// Where it stands.
    pub position: Position,
    /// Whether it directly follows another mark.
    pub is_joined: bool,
}

impl<T> Format<T> {
    /// The marks of each row, from the top. There is at least one row, and none is empty.
    ///
    /// # Errors
    /// If the input cannot be read, is too large, has a stray character or lacks a cell inside a row.
    pub fn read(&self, input: impl Read) -> Result<Vec<Vec<Mark<T>>>, Error> {
        let mut scanner = Scanner::new(self);
        decode::stream(input, |text| scanner.feed(text))?;
        let rows = scanner.finish()?;
        let Some(first) = rows.first() else {
            let cause = format!("the {} is empty: there is no row of cells", self.noun);
            return Err(Error::new(cause));
        };
        if let Some(hole) = hole_between_tabs(&rows).or_else(|| hole_between_spaces(&rows)) {
            return Err(self.missing_cell(hole));
        }
        if let Some(row) = rows.iter().find(|row| row.indent != first.indent) {
            let line = first.marks[0].position.line;
            let cause = format!("this row starts in another column than the row on line {line}");
            return Err(self.with_legend(row.marks[0].position, &cause));
        }
        Ok(rows.into_iter().map(|row| row.marks).collect())
    }

    pub(crate) fn missing_cell(&self, position: Position) -> Error {
        self.with_legend(position, "a cell is missing here")
    }

    pub(crate) fn with_legend(&self, position: Position, cause: &str) -> Error {
        Error::at(position, format!("{cause}; {}", self.legend))
    }
}

/// The number of cells in a row.
///
/// # Errors
/// If the rows differ in it.
pub fn width<C>(rows: &[Vec<C>], position: impl Fn(&C) -> Position) -> Result<usize, Error> {
    let expected = rows.first().map_or(0, Vec::len);
    let Some(row) = rows.iter().find(|row| row.len() != expected) else {
        return Ok(expected);
    };
    let (found, line) = (row.len(), position(&rows[0][0]).line);
    let mut edge = position(&row[expected.min(found - 1)]);
    edge.column += u32::from(found < expected);
    let cause = format!(
        "ragged rows: this row has width {found}, but the row on line {line} has width {expected}"
    );
    Err(Error::at(edge, cause))
}

/// Two tabs enclose an empty cell, unless the file has as many between all of its cells.
fn hole_between_tabs<T>(rows: &[Row<T>]) -> Option<Position> {
    let spacings: BTreeSet<_> = rows.iter().flat_map(|row| &row.tab_counts).collect();
    let is_even = spacings.len() == 1 && rows.iter().all(|row| row.marks.len() > 2);
    rows.iter()
        .find_map(|row| row.second_tab)
        .filter(|_| !is_even)
}

/// Any number of spaces may part two cells. They hide an empty cell only where the rows line up:
/// another row has a cell in the middle of the gap, and another ends where this one does.
fn hole_between_spaces<T>(rows: &[Row<T>]) -> Option<Position> {
    fn starts<T>(row: &Row<T>) -> impl DoubleEndedIterator<Item = u32> {
        let words = row.marks.iter().filter(|mark| !mark.is_joined);
        words.map(|mark| mark.position.column)
    }
    let spaced = || rows.iter().filter(|row| !row.has_separators);
    let mut rows_at = BTreeMap::<u32, usize>::new();
    for column in spaced().flat_map(starts) {
        *rows_at.entry(column).or_default() += 1;
    }
    let aligned =
        spaced().filter(|row| starts(row).next_back().is_some_and(|end| rows_at[&end] > 1));
    aligned
        .flat_map(|row| row.marks.windows(2))
        .find_map(|pair| {
            let (left, right) = (pair[0].position, pair[1].position);
            let (&column, _) = rows_at.range(left.column + 2..).next()?;
            (column + 2 <= right.column).then_some(Position { column, ..left })
        })
}
