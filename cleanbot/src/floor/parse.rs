//! Text to a floor, one character at a time.

use std::mem;

use super::error::{Cause, FloorError, Position};
use super::{Floor, Room};
use crate::Size;

const MAX_SIDE: usize = Size::MAX_SIDE as usize;

#[derive(Default)]
pub(super) struct Parser {
    /// Of the next character.
    position: Position,
    after_carriage_return: bool,
    line: Line,
    /// Northernmost first.
    rows: Vec<Row>,
}

struct Row {
    rooms: Vec<Room>,
    start: Position,
    /// The blank spreadsheet columns before the first cell.
    indent: usize,
}

/// What has been read of the current line.
#[derive(Default)]
struct Line {
    row: Option<Row>,
    /// Where the row ends, or first outgrows the rows above.
    edge: Position,
    /// Commas and semicolons since the last cell.
    separators: usize,
    /// The second of those: harmless at the end of a row, a hole before a further cell.
    hole: Option<Position>,
    open_quote: Option<Position>,
    slash: Option<Position>,
    in_comment: bool,
}

impl Parser {
    pub fn feed(&mut self, text: &str) -> Result<(), FloorError> {
        for character in text.chars() {
            match character {
                '\n' if self.after_carriage_return => {}
                '\n' | '\r' => self.end_line()?,
                _ if self.line.in_comment => {}
                _ => {
                    self.read(character)?;
                    self.position.column += 1;
                }
            }
            self.after_carriage_return = character == '\r';
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Floor, FloorError> {
        self.end_line()?;
        let rows = self.rows;
        let south = rows.last().ok_or(Cause::Empty)?;
        if south.rooms[0] == Room::Occupied {
            return Err(Cause::OccupiedHome.at(south.start));
        }
        let size = Size::new(south.rooms.len(), rows.len()).ok_or(Cause::Empty)?;
        Ok(Floor::from_fn(size, |cell| {
            rows[rows.len() - usize::from(cell.y)].rooms[usize::from(cell.x - 1)]
        }))
    }

    fn read(&mut self, character: char) -> Result<(), FloorError> {
        let (line, here) = (&mut self.line, self.position);
        if let Some(slash) = line.slash.take() {
            if character != '/' {
                return Err(Cause::UnknownCharacter('/').at(slash));
            }
            line.in_comment = true;
            // A spreadsheet quotes a comment that has a separator in it.
            line.open_quote = None;
            return Ok(());
        }
        match character {
            '/' => line.slash = Some(here),
            '"' => line.open_quote = line.open_quote.xor(Some(here)),
            ',' | ';' => {
                line.separators += 1;
                if line.separators == 2 {
                    line.hole = Some(here);
                }
            }
            char::REPLACEMENT_CHARACTER => return Err(Cause::Undecodable.at(here)),
            _ if is_blank(character) => {}
            _ => match Room::from_symbol(character) {
                Some(room) => self.add(room)?,
                None => return Err(Cause::UnknownCharacter(character).at(here)),
            },
        }
        Ok(())
    }

    fn add(&mut self, room: Room) -> Result<(), FloorError> {
        let (line, here) = (&mut self.line, self.position);
        if self.rows.len() == MAX_SIDE {
            return Err(Cause::TooTall.at(here));
        }
        if let (Some(hole), Some(_)) = (line.hole.take(), &line.row) {
            return Err(Cause::MissingCell.at(hole));
        }
        let indent = mem::take(&mut line.separators);
        let row = line.row.get_or_insert_with(|| Row {
            rooms: Vec::new(),
            start: here,
            indent,
        });
        if row.rooms.len() == MAX_SIDE {
            return Err(Cause::TooWide.at(here));
        }
        let width = self.rows.first().map_or(MAX_SIDE, |row| row.rooms.len());
        if row.rooms.len() <= width {
            line.edge = here;
            line.edge.column += usize::from(row.rooms.len() < width);
        }
        row.rooms.push(room);
        Ok(())
    }

    fn end_line(&mut self) -> Result<(), FloorError> {
        let line = mem::take(&mut self.line);
        self.position.line += 1;
        self.position.column = 1;
        if let Some(slash) = line.slash {
            return Err(Cause::UnknownCharacter('/').at(slash));
        }
        if let Some(quote) = line.open_quote {
            return Err(Cause::OpenQuote.at(quote));
        }
        if let Some(row) = line.row {
            if let Some(first) = self.rows.first() {
                row.check_against(first, line.edge)?;
            }
            self.rows.push(row);
        }
        Ok(())
    }
}

impl Row {
    fn check_against(&self, first: &Self, edge: Position) -> Result<(), FloorError> {
        let line = first.start.line;
        let (found, expected) = (self.rooms.len(), first.rooms.len());
        if found != expected {
            let ragged = Cause::Ragged {
                found,
                expected,
                line,
            };
            Err(ragged.at(edge))
        } else if self.indent != first.indent {
            Err(Cause::Shifted { line }.at(self.start))
        } else {
            Ok(())
        }
    }
}

/// White space, and what joining files, pasting from the web and DOS leave behind unseen.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{FEFF}' | '\u{200B}' | '\u{1A}')
}
