//! The robot's knowledge as a map of characters.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use anstyle::{AnsiColor, Style};
use cleanbot::{Cell, Direction, Outcome, Pose, Size, Status};

/// The widest floor that fits 80 columns with a space between its cells.
const WIDEST_SPACED: u16 = 37;

const ROBOT: Style = AnsiColor::Cyan.on_default().bold();
const AXIS: Style = Style::new().dimmed();

/// Whether styles are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Palette {
    Colour,
    Plain,
}

impl Palette {
    fn apply(self, style: Style) -> Style {
        match self {
            Self::Colour => style,
            Self::Plain => Style::new(),
        }
    }
}

/// A part of a floor, and how to draw it.
pub struct Map {
    pub columns: RangeInclusive<u16>,
    pub rows: RangeInclusive<u16>,
    /// Whether cells have a space between them, which makes them about square.
    pub spaced: bool,
    pub palette: Palette,
}

/// Writes the whole final map and its legend.
pub fn write(out: &mut dyn Write, outcome: &Outcome, palette: Palette) -> io::Result<()> {
    let size = outcome.size();
    let map = Map {
        columns: 1..=size.width(),
        rows: 1..=size.height(),
        spaced: size.width() <= WIDEST_SPACED,
        palette,
    };
    map.write::<io::Error>(out, size, outcome.pose, |cell| Ok(outcome.status(cell)))?;
    writeln!(out)?;
    write_legend(out, outcome.pose.facing, palette)
}

pub fn write_legend(out: &mut dyn Write, facing: Direction, palette: Palette) -> io::Result<()> {
    let style = palette.apply(ROBOT);
    write!(out, "{style}{}{style:#} robot", arrow(facing))?;
    for status in Status::ALL {
        let (symbol, style) = glyph(status);
        let style = palette.apply(style);
        write!(out, "   {style}{symbol}{style:#} {}", meaning(status))?;
    }
    writeln!(out)
}

/// The columns that the row numbers take.
pub fn margin(size: Size) -> u16 {
    match size.height() {
        0..100 => 3,
        100..1000 => 4,
        _ => 5,
    }
}

pub fn meaning(status: Status) -> &'static str {
    match status {
        Status::Cleaned => "cleaned",
        Status::Occupied => "occupied",
        Status::Free => "free, not cleaned",
        Status::Unknown => "unknown",
    }
}

impl Map {
    /// Writes one line for each row, and one for the column numbers.
    pub fn write<E: From<io::Error>>(
        &self,
        out: &mut dyn Write,
        size: Size,
        robot: Pose,
        mut status: impl FnMut(Cell) -> Result<Status, E>,
    ) -> Result<(), E> {
        let axis = self.palette.apply(AXIS);
        let digits = usize::from(margin(size) - 1);
        for y in self.rows.clone().rev() {
            write!(out, "{axis}{y:digits$}{axis:#}")?;
            let mut current = Style::new();
            for x in self.columns.clone() {
                let (symbol, style) = match (Cell { x, y }) {
                    cell if cell == robot.at => (arrow(robot.facing), ROBOT),
                    cell => glyph(status(cell)?),
                };
                if self.spaced || x == *self.columns.start() {
                    write!(out, " ")?;
                }
                let style = self.palette.apply(style);
                if style != current {
                    write!(out, "{current:#}{style}")?;
                    current = style;
                }
                write!(out, "{symbol}")?;
            }
            writeln!(out, "{current:#}")?;
        }
        writeln!(out, "{:digits$} {axis}{}{axis:#}", "", self.ruler())?;
        Ok(())
    }

    /// Column numbers, each starting under its column, as many as have room.
    fn ruler(&self) -> String {
        let (pitch, every) = match (self.spaced, self.columns.end()) {
            (true, ..10) => (2, 1),
            (true, _) => (2, 5),
            (false, _) => (1, 10),
        };
        let mut ruler = String::new();
        for (index, x) in self.columns.clone().enumerate() {
            let (label, start) = (x.to_string(), index * pitch);
            let fits = start + label.len() <= self.columns.len() * pitch + 1;
            if (x == 1 || x % every == 0) && fits {
                ruler += &" ".repeat(start - ruler.len());
                ruler += &label;
            }
        }
        ruler
    }
}

fn glyph(status: Status) -> (char, Style) {
    match status {
        Status::Cleaned => ('o', AnsiColor::Green.on_default()),
        Status::Occupied => ('X', AnsiColor::Red.on_default().bold()),
        Status::Free => ('.', Style::new()),
        Status::Unknown => ('?', AnsiColor::Yellow.on_default()),
    }
}

fn arrow(facing: Direction) -> char {
    match facing {
        Direction::North => '^',
        Direction::East => '>',
        Direction::South => 'v',
        Direction::West => '<',
    }
}
