//! Cave files: one row per line, north first, in any layout that the cleanbot's floors may have.
//!
//! A cell is `.`, or any of `P` for a pit, `W` for the Wumpus and `G` for the gold, in either
//! case. The entrance is at the bottom left.

use std::collections::BTreeSet;
use std::io::Read;
use std::str::FromStr;

use flux_text::Error;
use flux_text::grid::{self, Format, Mark};

use crate::grid::{Cell, ENTRANCE, Grid};
use crate::world::World;

const LONGEST_SIDE: u8 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Content {
    Nothing,
    Pit,
    Wumpus,
    Gold,
}

const FORMAT: Format<Content> = Format {
    noun: "cave",
    legend: "a cell is `.`, or any of `P` (pit), `W` (Wumpus) and `G` (gold)",
    // Only ends an endless input. A cell may have several marks, so its own limit comes later.
    longest_side: 1000,
    symbol: |symbol| match symbol.to_ascii_uppercase() {
        '.' => Some(Content::Nothing),
        'P' => Some(Content::Pit),
        'W' => Some(Content::Wumpus),
        'G' => Some(Content::Gold),
        _ => None,
    },
};

/// Letters that touch share a cell, unless the file has nothing between its cells. It shows that
/// by a mark that touches a `.` or the entrance, neither of which can hold two things.
fn cells(rows: &[Vec<Mark<Content>>]) -> Vec<Vec<&[Mark<Content>]>> {
    let is_compact = rows.iter().rev().enumerate().any(|(y, row)| {
        row.windows(2).enumerate().any(|(x, pair)| {
            let has_dot = pair.iter().any(|mark| mark.value == Content::Nothing);
            pair[1].is_joined && (has_dot || (x, y) == (0, 0))
        })
    });
    let cells = rows.iter().map(|row| {
        let cells = row.chunk_by(|_, next| next.is_joined && !is_compact);
        cells.collect()
    });
    cells.collect()
}

fn grid_of(width: usize, height: usize) -> Result<Grid, Error> {
    match (u8::try_from(width), u8::try_from(height)) {
        (Ok(width @ ..=LONGEST_SIDE), Ok(height @ ..=LONGEST_SIDE)) => Ok(Grid { width, height }),
        _ => Err(Error::new(format!(
            "the cave is {width} by {height} cells, but a side may have at most {LONGEST_SIDE}"
        ))),
    }
}

impl World {
    pub fn read(input: impl Read) -> Result<Self, Error> {
        let marks = FORMAT.read(input)?;
        let rows = cells(&marks);
        let grid = grid_of(grid::width(&rows, |cell| cell[0].position)?, rows.len())?;

        let (mut pits, mut wumpus, mut gold) = (BTreeSet::new(), None, None);
        for (y, row) in (1..=grid.height).rev().zip(rows) {
            for (x, marks) in (1..).zip(row) {
                let (cell, position) = (Cell { x, y }, marks[0].position);
                let only = |slot: &mut Option<Cell>, name| match slot.replace(cell) {
                    Some(_) => Err(format!("a second {name}, but a cave has just one")),
                    None => Ok(()),
                };
                for mark in marks {
                    let placed = match mark.value {
                        Content::Nothing => Ok(()),
                        Content::Pit | Content::Wumpus if cell == ENTRANCE => {
                            Err("the entrance, at the bottom left, must be safe".to_owned())
                        }
                        Content::Pit => {
                            pits.insert(cell);
                            Ok(())
                        }
                        Content::Wumpus => only(&mut wumpus, "Wumpus"),
                        Content::Gold => only(&mut gold, "heap of gold"),
                    };
                    placed.map_err(|cause| Error::at(position, cause))?;
                }
            }
        }
        Ok(Self {
            grid,
            pits,
            wumpus: wumpus.ok_or_else(|| Error::new("the cave has no Wumpus (`W`)"))?,
            gold: gold.ok_or_else(|| Error::new("the cave has no gold (`G`)"))?,
        })
    }
}

impl FromStr for World {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text.as_bytes())
    }
}
