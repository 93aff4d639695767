//! The game: where the mines are, and what a player may see.

use std::fmt;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// Cells are numbered row by row.
pub type Cell = u16;

#[derive(Clone, Copy, Debug)]
pub struct Level {
    pub width: Cell,
    pub height: Cell,
    pub mines: usize,
}

impl Level {
    pub const EXPERT: Self = Self {
        width: 30,
        height: 16,
        mines: 99,
    };

    pub fn cells(self) -> std::ops::Range<Cell> {
        0..self.width * self.height
    }

    pub fn around(self, cell: Cell) -> impl Iterator<Item = Cell> {
        let near = |n: Cell, end: Cell| n.saturating_sub(1)..end.min(n + 2);
        let row = move |y| near(cell % self.width, self.width).map(move |x| y * self.width + x);
        near(cell / self.width, self.height)
            .flat_map(row)
            .filter(move |other| *other != cell)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Square {
    Covered,
    Flagged,
    /// With the number of mines around it.
    Open(u8),
    Exploded,
}

pub struct Board {
    pub level: Level,
    squares: Vec<Square>,
    seed: u64,
    /// Empty until the first click, which is always safe.
    is_mine: Vec<bool>,
}

impl Board {
    pub fn new(level: Level, seed: u64) -> Self {
        Self {
            level,
            squares: vec![Square::Covered; level.cells().len()],
            seed,
            is_mine: Vec::new(),
        }
    }

    pub fn square(&self, cell: Cell) -> Square {
        self.squares[usize::from(cell)]
    }

    pub fn is_covered(&self, cell: Cell) -> bool {
        self.square(cell) == Square::Covered
    }

    pub fn covered(&self) -> impl Iterator<Item = Cell> {
        self.level.cells().filter(|cell| self.is_covered(*cell))
    }

    /// Whether a number beside the cell says something of it.
    pub fn is_on_border(&self, cell: Cell) -> bool {
        self.level
            .around(cell)
            .any(|other| matches!(self.square(other), Square::Open(_)))
    }

    pub fn flag(&mut self, cell: Cell) {
        self.squares[usize::from(cell)] = Square::Flagged;
    }

    /// The number of mines around the cell, or `None` if it has one itself.
    pub fn click(&mut self, cell: Cell) -> Option<u8> {
        if self.is_mine.is_empty() {
            self.lay_mines(cell);
        }
        let is_mine = |cell| self.is_mine[usize::from(cell)];
        let number = (!is_mine(cell)).then(|| {
            self.level
                .around(cell)
                .map(|other| u8::from(is_mine(other)))
                .sum()
        });
        self.squares[usize::from(cell)] = number.map_or(Square::Exploded, Square::Open);
        number
    }

    fn lay_mines(&mut self, spared: Cell) {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        let mut free: Vec<_> = self.level.cells().filter(|cell| *cell != spared).collect();
        self.is_mine = vec![false; self.squares.len()];
        for _ in 0..self.level.mines {
            let cell = free.swap_remove(rng.next_u32() as usize % free.len());
            self.is_mine[usize::from(cell)] = true;
        }
    }
}

/// With `{:#}`, in colour.
impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for row in self.squares.chunks(self.level.width.into()) {
            for square in row {
                let (symbol, colour) = match *square {
                    Square::Covered => ('#', 90),
                    Square::Flagged => ('F', 91),
                    Square::Exploded => ('*', 41),
                    Square::Open(0) => ('.', 90),
                    Square::Open(n) => (
                        char::from(b'0' + n),
                        [94, 32, 33, 35][usize::from(n - 1) % 4],
                    ),
                };
                if f.alternate() {
                    write!(f, " \x1b[{colour}m{symbol}\x1b[0m")?;
                } else {
                    write!(f, " {symbol}")?;
                }
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
