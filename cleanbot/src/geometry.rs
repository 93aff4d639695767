//! Cells, directions and the bounds of a floor.

use std::fmt;

use crate::Action;

/// A place on a floor. Both coordinates count from 1, at the south-west corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell {
    /// Grows to the east.
    pub x: u16,
    /// Grows to the north.
    pub y: u16,
}

impl Cell {
    /// Where the robot starts and ends.
    pub const HOME: Self = Self { x: 1, y: 1 };

    /// The moves that it takes to `other` on an open floor.
    pub(crate) fn distance(self, other: Self) -> u16 {
        self.x.abs_diff(other.x) + self.y.abs_diff(other.y)
    }

    /// The next cell in a direction. From the edge of a floor, that is a cell of its border.
    #[must_use]
    pub fn towards(self, direction: Direction) -> Self {
        let (dx, dy) = direction.offset();
        Self {
            x: self.x.saturating_add_signed(dx),
            y: self.y.saturating_add_signed(dy),
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({},{})", self.x, self.y)
    }
}

/// A point of the compass, numbered as in the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    /// Towards greater `y`.
    North = 1,
    /// Towards greater `x`.
    East,
    /// Towards smaller `y`.
    South,
    /// Towards smaller `x`.
    West,
}

impl Direction {
    /// Clockwise from north.
    pub const ALL: [Self; 4] = [Self::North, Self::East, Self::South, Self::West];

    /// From 1 for north to 4 for west.
    #[must_use]
    pub fn number(self) -> u8 {
        self as u8
    }

    /// The inverse of [`Direction::number`].
    pub(crate) fn from_number(number: u8) -> Option<Self> {
        Self::ALL.into_iter().find(|side| side.number() == number)
    }

    /// The direction after one turn.
    pub(crate) fn clockwise(self) -> Self {
        Self::ALL[usize::from(self.number() % 4)]
    }

    /// The direction after two turns.
    #[must_use]
    pub fn reverse(self) -> Self {
        self.clockwise().clockwise()
    }

    /// What one move adds to `x` and to `y`.
    #[must_use]
    pub fn offset(self) -> (i16, i16) {
        match self {
            Self::North => (0, 1),
            Self::East => (1, 0),
            Self::South => (0, -1),
            Self::West => (-1, 0),
        }
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::North => "north",
            Self::East => "east",
            Self::South => "south",
            Self::West => "west",
        })
    }
}

/// Where the robot is and which way it looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pose {
    /// The robot's cell.
    pub at: Cell,
    /// The direction of its next move.
    pub facing: Direction,
}

impl Pose {
    /// At home, facing north.
    pub const START: Self = Self {
        at: Cell::HOME,
        facing: Direction::North,
    };

    /// The pose after an action, walls aside.
    #[must_use]
    pub fn after(mut self, action: Action) -> Self {
        match action {
            Action::Clean => {}
            Action::Turn => self.facing = self.facing.clockwise(),
            Action::Go => self.at = self.at.towards(self.facing),
        }
        self
    }
}

/// The extent of a floor: from 1 to [`Size::MAX_SIDE`] cells each way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    width: u16,
    height: u16,
}

impl Size {
    /// The most cells a floor may have in a row or a column.
    pub const MAX_SIDE: u16 = 2000;

    /// `None` if a side is zero or over [`Size::MAX_SIDE`].
    #[must_use]
    pub fn new(width: usize, height: usize) -> Option<Self> {
        let side = |cells| {
            let cells = u16::try_from(cells).ok()?;
            (1..=Self::MAX_SIDE).contains(&cells).then_some(cells)
        };
        Some(Self {
            width: side(width)?,
            height: side(height)?,
        })
    }

    /// Cells from west to east.
    #[must_use]
    pub fn width(self) -> u16 {
        self.width
    }

    /// Cells from south to north.
    #[must_use]
    pub fn height(self) -> u16 {
        self.height
    }

    /// The number of cells.
    #[must_use]
    pub fn area(self) -> usize {
        usize::from(self.width) * usize::from(self.height)
    }

    /// Whether the cell is inside the walls.
    #[must_use]
    pub fn contains(self, cell: Cell) -> bool {
        (1..=self.width).contains(&cell.x) && (1..=self.height).contains(&cell.y)
    }

    /// The next cell in a direction, unless a wall is in the way.
    #[must_use]
    pub fn adjacent(self, cell: Cell, direction: Direction) -> Option<Cell> {
        Some(cell.towards(direction)).filter(|&next| self.contains(next))
    }

    /// Every cell, by `x` and then by `y`.
    pub fn cells(self) -> impl Iterator<Item = Cell> {
        (1..=self.width).flat_map(move |x| (1..=self.height).map(move |y| Cell { x, y }))
    }

    /// The cell's position in [`Size::cells`].
    pub(crate) fn index(self, cell: Cell) -> usize {
        usize::from(cell.x - 1) * usize::from(self.height) + usize::from(cell.y - 1)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}
