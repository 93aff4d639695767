//! The real cave, which the agent never sees.

use std::collections::BTreeSet;
use std::fmt;

use flux_rules::Environment;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::domain::{Action, Percept};
use crate::grid::{Cell, ENTRANCE, Grid};

/// Where everything is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct World {
    pub grid: Grid,
    pub pits: BTreeSet<Cell>,
    pub wumpus: Cell,
    pub gold: Cell,
}

impl World {
    /// A cave of 4 or 5 cells a side, with a pit in one cell of eight. A seed gives the same cave
    /// on every platform.
    pub fn random(seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut below = |bound: usize| random.next_u32() as usize % bound;
        let [width, height] = [(); 2].map(|()| [4, 4, 4, 5][below(4)]);
        let grid = Grid { width, height };
        let cells: Vec<_> = grid.cells().filter(|cell| *cell != ENTRANCE).collect();
        Self {
            grid,
            wumpus: cells[below(cells.len())],
            gold: cells[below(cells.len())],
            pits: cells.into_iter().filter(|_| below(8) == 0).collect(),
        }
    }
}

/// In the format of a world file.
impl fmt::Display for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for y in (1..=self.grid.height).rev() {
            let row = (1..=self.grid.width).map(|x| {
                let cell = Cell { x, y };
                let marks = [
                    self.pits.contains(&cell).then_some('P'),
                    (self.wumpus == cell).then_some('W'),
                    (self.gold == cell).then_some('G'),
                ];
                let marks: String = marks.into_iter().flatten().collect();
                format!("{:3} ", if marks.is_empty() { "." } else { &marks })
            });
            writeln!(f, "{}", row.collect::<String>().trim_end())?;
        }
        Ok(())
    }
}

/// What goes wrong for an agent that acts on a guess.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Mishap {
    #[error("the agent fell into the pit at {0}")]
    Fell(Cell),
    #[error("the Wumpus ate the agent at {0}")]
    Eaten(Cell),
    #[error("it cannot be done here")]
    Impossible,
}

/// One visit to a world.
#[derive(Debug)]
pub struct Expedition {
    world: World,
    pub place: Option<Cell>,
    pub has_gold: bool,
    has_arrow: bool,
    is_wumpus_dead: bool,
    /// Each action, the cell that it ended in, and its percept.
    pub log: Vec<(Action, Option<Cell>, Percept)>,
}

impl Expedition {
    pub fn new(world: World) -> Self {
        Self {
            world,
            place: None,
            has_gold: false,
            has_arrow: true,
            is_wumpus_dead: false,
            log: Vec::new(),
        }
    }

    fn arrive(&mut self, cell: Cell) -> Result<Percept, Mishap> {
        let World {
            grid,
            pits,
            wumpus,
            gold,
        } = &self.world;
        if pits.contains(&cell) {
            return Err(Mishap::Fell(cell));
        }
        if cell == *wumpus && !self.is_wumpus_dead {
            return Err(Mishap::Eaten(cell));
        }
        self.place = Some(cell);
        Ok(Percept::Cell {
            breeze: grid.neighbours(cell).any(|next| pits.contains(&next)),
            stench: grid
                .neighbours(cell)
                .chain([cell])
                .any(|near| near == *wumpus),
            glitter: cell == *gold && !self.has_gold,
        })
    }
}

impl Environment for Expedition {
    type Action = Action;
    type Percept = Percept;
    type Error = Mishap;

    fn perform(&mut self, action: &Action) -> Result<Percept, Mishap> {
        let grid = self.world.grid;
        let percept = match (*action, self.place) {
            (Action::Enter, None) => self.arrive(ENTRANCE)?,
            (Action::Go(direction), Some(here)) => {
                self.arrive(grid.step(here, direction).ok_or(Mishap::Impossible)?)?
            }
            (Action::Shoot(direction), Some(here)) if self.has_arrow => {
                let scream = grid
                    .line(here, direction)
                    .any(|cell| cell == self.world.wumpus);
                (self.has_arrow, self.is_wumpus_dead) = (false, scream);
                Percept::Shot { scream }
            }
            (Action::Grab, Some(here)) if here == self.world.gold && !self.has_gold => {
                self.has_gold = true;
                Percept::Nothing
            }
            (Action::Leave, Some(ENTRANCE)) => {
                self.place = None;
                Percept::Nothing
            }
            _ => return Err(Mishap::Impossible),
        };
        self.log.push((*action, self.place, percept));
        Ok(percept)
    }
}
