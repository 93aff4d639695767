//! Cells and directions.

use std::fmt;

/// `x` counts from 1 in the west, and `y` from 1 in the south.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    pub x: u8,
    pub y: u8,
}

/// The way in and out. Nothing dangerous is there.
pub const ENTRANCE: Cell = Cell { x: 1, y: 1 };

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({},{})", self.x, self.y)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    North,
    East,
    South,
    West,
}

/// The size of a cave, which the agent is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid {
    pub width: u8,
    pub height: u8,
}

impl Grid {
    pub fn cells(self) -> impl Iterator<Item = Cell> {
        (1..=self.height).flat_map(move |y| (1..=self.width).map(move |x| Cell { x, y }))
    }

    /// The next cell in `direction`, or `None` at a wall.
    pub fn step(self, Cell { x, y }: Cell, direction: Direction) -> Option<Cell> {
        match direction {
            Direction::North => (y < self.height).then(|| Cell { x, y: y + 1 }),
            Direction::East => (x < self.width).then(|| Cell { x: x + 1, y }),
            Direction::South => (y > 1).then(|| Cell { x, y: y - 1 }),
            Direction::West => (x > 1).then(|| Cell { x: x - 1, y }),
        }
    }

    pub fn exits(self, from: Cell) -> impl Iterator<Item = (Direction, Cell)> {
        use Direction::{East, North, South, West};
        [North, East, South, West]
            .into_iter()
            .filter_map(move |direction| Some((direction, self.step(from, direction)?)))
    }

    pub fn neighbours(self, of: Cell) -> impl Iterator<Item = Cell> {
        self.exits(of).map(|(_, cell)| cell)
    }

    /// The cells that an arrow passes on its way to the wall.
    pub fn line(self, from: Cell, direction: Direction) -> impl Iterator<Item = Cell> {
        let next = move |cell: &Cell| self.step(*cell, direction);
        std::iter::successors(next(&from), next)
    }
}
