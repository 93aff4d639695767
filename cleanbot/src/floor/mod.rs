//! The floor as it really is, and the ways to get one.

mod random;

use std::fmt::{self, Write};
use std::io::Read;
use std::str::FromStr;

pub use flux_text::Error as FloorError;
use flux_text::grid::{self, Format};
pub use random::Density;

use crate::{Cell, Direction, Size};

const FORMAT: Format<Room> = Format {
    noun: "floor",
    legend: "a cell is `+` (hallway), `.` (empty office) or `X` (occupied office)",
    longest_side: Size::MAX_SIDE as usize,
    symbol: Room::from_symbol,
};

/// What is in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Room {
    /// The robot knows from the start that nobody is there.
    Hallway,
    /// An office with nobody in it; the robot is not told.
    Empty,
    /// An office with somebody in it; the robot is not told.
    Occupied,
}

impl Room {
    fn from_symbol(symbol: char) -> Option<Self> {
        match symbol {
            '+' => Some(Self::Hallway),
            '.' => Some(Self::Empty),
            'X' | 'x' => Some(Self::Occupied),
            _ => None,
        }
    }

    fn symbol(self) -> char {
        match self {
            Self::Hallway => '+',
            Self::Empty => '.',
            Self::Occupied => 'X',
        }
    }
}

/// A rectangle of rooms whose home cell is not occupied. It prints as a floor file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Floor {
    size: Size,
    /// In the order of [`Size::cells`].
    rooms: Vec<Room>,
}

impl Floor {
    /// The floor of the paper's Figure 1.
    #[must_use]
    pub fn paper() -> Self {
        let text = include_str!("../../floors/paper.txt");
        text.parse().expect("the paper's floor is well formed")
    }

    /// Reads a floor file.
    pub fn read(input: impl Read) -> Result<Self, FloorError> {
        let rows = FORMAT.read(input)?;
        let size = Size::new(grid::width(&rows, |mark| mark.position)?, rows.len());
        let size = size.expect("the format limits both sides");
        let home = rows[rows.len() - 1][0];
        if home.value == Room::Occupied {
            let cause = "the robot's home (1,1), the first cell of the last row, is occupied";
            return Err(FloorError::at(home.position, cause));
        }
        Ok(Self::from_fn(size, |cell| {
            rows[rows.len() - usize::from(cell.y)][usize::from(cell.x - 1)].value
        }))
    }

    fn from_fn(size: Size, room: impl FnMut(Cell) -> Room) -> Self {
        let rooms = size.cells().map(room).collect();
        Self { size, rooms }
    }

    /// The floor's extent.
    #[must_use]
    pub fn size(&self) -> Size {
        self.size
    }

    /// `None` outside the walls.
    #[must_use]
    pub fn room(&self, cell: Cell) -> Option<Room> {
        let inside = self.size.contains(cell);
        inside.then(|| self.rooms[self.size.index(cell)])
    }

    /// Whether an office next to the cell is occupied.
    pub(crate) fn has_light(&self, cell: Cell) -> bool {
        let occupied = |side| self.room(cell.towards(side)) == Some(Room::Occupied);
        Direction::ALL.into_iter().any(occupied)
    }

    /// The cells with one kind of room, by `x` and then by `y`.
    pub fn cells(&self, kind: Room) -> impl Iterator<Item = Cell> {
        let rooms = self.size.cells().zip(&self.rooms);
        rooms.filter_map(move |(cell, &room)| (room == kind).then_some(cell))
    }
}

impl FromStr for Floor {
    type Err = FloorError;

    fn from_str(text: &str) -> Result<Self, FloorError> {
        Self::read(text.as_bytes())
    }
}

impl fmt::Display for Floor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for y in (1..=self.size.height()).rev() {
            for x in 1..=self.size.width() {
                f.write_char(self.rooms[self.size.index(Cell { x, y })].symbol())?;
            }
            f.write_char('\n')?;
        }
        Ok(())
    }
}
