//! Text to rows of marks, one character at a time.

use std::collections::BTreeSet;
use std::mem;

use crate::grid::{Format, Mark};
use crate::{Error, Position};

pub(crate) struct Scanner<'a, T> {
    format: &'a Format<T>,
    /// Of the next character.
    position: Position,
    after_carriage_return: bool,
    line: Line<T>,
    rows: Vec<Row<T>>,
}

pub(crate) struct Row<T> {
    pub marks: Vec<Mark<T>>,
    /// The blank spreadsheet columns before the first cell.
    pub indent: usize,
    /// Whether anything but spaces parts its cells.
    pub has_separators: bool,
    /// How many tabs stand between two cells, for all pairs that have no comma or semicolon.
    pub tab_counts: BTreeSet<usize>,
    /// Where such a pair first has a second tab.
    pub second_tab: Option<Position>,
}

/// What has been read of the current line.
struct Line<T> {
    row: Row<T>,
    leading_tabs: usize,
    gap: Gap,
    /// With the number of marks before it.
    open_quote: Option<(Position, usize)>,
    slash: Option<Position>,
    in_comment: bool,
}

/// What has been read since the last mark.
#[derive(Default)]
struct Gap {
    /// Commas and semicolons. Tabs beside them only pad.
    punctuation: Separators,
    tabs: Separators,
    empty_quotes: Option<Position>,
}

#[derive(Default)]
struct Separators {
    count: usize,
    /// Harmless at either end of a row, and a hole between two cells.
    second: Option<Position>,
}

impl Separators {
    fn add(&mut self, here: Position) {
        self.count += 1;
        if self.count == 2 {
            self.second = Some(here);
        }
    }
}

impl<T> Line<T> {
    fn new() -> Self {
        Self {
            row: Row {
                marks: Vec::new(),
                indent: 0,
                has_separators: false,
                tab_counts: BTreeSet::new(),
                second_tab: None,
            },
            leading_tabs: 0,
            gap: Gap::default(),
            open_quote: None,
            slash: None,
            in_comment: false,
        }
    }
}

impl<'a, T> Scanner<'a, T> {
    pub fn new(format: &'a Format<T>) -> Self {
        Self {
            format,
            position: Position::default(),
            after_carriage_return: false,
            line: Line::new(),
            rows: Vec::new(),
        }
    }

    pub fn feed(&mut self, text: &str) -> Result<(), Error> {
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

    pub fn finish(mut self) -> Result<Vec<Row<T>>, Error> {
        self.end_line()?;
        Ok(self.rows)
    }

    fn read(&mut self, character: char) -> Result<(), Error> {
        let (line, here) = (&mut self.line, self.position);
        if let Some(slash) = line.slash.take() {
            if character != '/' {
                return Err(self.unknown('/', slash));
            }
            line.in_comment = true;
            // A spreadsheet quotes a comment that has a separator in it.
            line.open_quote = None;
            return Ok(());
        }
        match character {
            '/' => line.slash = Some(here),
            '"' => match line.open_quote.take() {
                None => line.open_quote = Some((here, line.row.marks.len())),
                Some((_, marks)) if marks < line.row.marks.len() => {}
                Some((quote, _)) => line.gap.empty_quotes = line.gap.empty_quotes.or(Some(quote)),
            },
            ',' | ';' => line.gap.punctuation.add(here),
            '\t' => line.gap.tabs.add(here),
            _ if is_blank(character) => {}
            _ => match (self.format.symbol)(character) {
                Some(value) => self.add(value)?,
                None => return Err(self.unknown(character, here)),
            },
        }
        Ok(())
    }

    fn add(&mut self, value: T) -> Result<(), Error> {
        let (row, position) = (&mut self.line.row, self.position);
        let (noun, limit) = (self.format.noun, self.format.longest_side);
        for (count, too) in [(self.rows.len(), "tall"), (row.marks.len(), "wide")] {
            if count == limit {
                let cause = format!("the {noun} is too {too}: the limit is {limit} cells a side");
                return Err(Error::at(position, cause));
            }
        }
        let gap = mem::take(&mut self.line.gap);
        let before = row.marks.last().map(|mark| mark.position.column);
        if before.is_none() {
            (row.indent, self.line.leading_tabs) = (gap.punctuation.count, gap.tabs.count);
        } else if let Some(hole) = gap.punctuation.second.or(gap.empty_quotes) {
            return Err(self.format.missing_cell(hole));
        } else {
            row.has_separators |= gap.punctuation.count + gap.tabs.count > 0;
            if gap.punctuation.count == 0 && gap.tabs.count > 0 {
                row.tab_counts.insert(gap.tabs.count);
                row.second_tab = row.second_tab.or(gap.tabs.second);
            }
        }
        row.marks.push(Mark {
            value,
            position,
            is_joined: before == Some(position.column - 1),
        });
        Ok(())
    }

    fn end_line(&mut self) -> Result<(), Error> {
        let mut line = mem::replace(&mut self.line, Line::new());
        self.position.line += 1;
        self.position.column = 1;
        if let Some(slash) = line.slash {
            return Err(self.unknown('/', slash));
        }
        if let Some((quote, _)) = line.open_quote {
            let cause = "this quotation mark is not closed on its line";
            return Err(Error::at(quote, cause));
        }
        // Before cells that tabs do not part, a tab only indents.
        if line.row.marks.len() == 1 || !line.row.tab_counts.is_empty() {
            line.row.indent += line.leading_tabs;
        }
        if !line.row.marks.is_empty() {
            self.rows.push(line.row);
        }
        Ok(())
    }

    fn unknown(&self, character: char, position: Position) -> Error {
        let cause = match character {
            char::REPLACEMENT_CHARACTER => {
                "unknown character, which is not valid UTF-8 or UTF-16".to_owned()
            }
            _ => format!("unknown character {character:?}"),
        };
        self.format.with_legend(position, &cause)
    }
}

/// White space, and what joining files, pasting from the web and DOS leave behind unseen.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{FEFF}' | '\u{200B}' | '\u{1A}')
}
