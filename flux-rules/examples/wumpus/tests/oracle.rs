//! What is provably safe, by trying every placement. It uses neither FLUX nor the agent's model.

use std::collections::BTreeSet;

use crate::grid::{Cell, Direction, ENTRANCE};
use crate::world::World;

/// Where the arrow was shot from, and which way.
pub type Shot = (Cell, Direction);

fn distance(a: Cell, b: Cell) -> u8 {
    a.x.abs_diff(b.x) + a.y.abs_diff(b.y)
}

fn hits((from, direction): Shot, target: Cell) -> bool {
    match direction {
        Direction::North => target.x == from.x && target.y > from.y,
        Direction::East => target.y == from.y && target.x > from.x,
        Direction::South => target.x == from.x && target.y < from.y,
        Direction::West => target.y == from.y && target.x < from.x,
    }
}

/// The cells in which the Wumpus would have caused the same percepts, and no death.
pub fn lairs(world: &World, visited: &BTreeSet<Cell>, shot: Option<Shot>) -> Vec<Cell> {
    let is_dead = |lair| shot.is_some_and(|shot| hits(shot, lair));
    let stinks = |lair, cell: &Cell| distance(lair, *cell) <= 1;
    let fits = |lair: &Cell| {
        *lair != ENTRANCE
            && is_dead(*lair) == is_dead(world.wumpus)
            && (is_dead(*lair) || !visited.contains(lair))
            && (visited.iter()).all(|cell| stinks(*lair, cell) == stinks(world.wumpus, cell))
    };
    world.grid.cells().filter(fits).collect()
}

/// The cells next to the visited ones that are safe in every placement that fits the percepts.
pub fn safe_frontier(world: &World, visited: &BTreeSet<Cell>, shot: Option<Shot>) -> Vec<Cell> {
    let is_frontier = |cell: &Cell| {
        !visited.contains(cell) && visited.iter().any(|other| distance(*cell, *other) == 1)
    };
    // A pit that is further away makes no difference to any percept.
    let frontier: Vec<_> = world.grid.cells().filter(is_frontier).collect();
    let breezes: Vec<_> = (visited.iter())
        .map(|cell| {
            let is_next = |other: &Cell| distance(*cell, *other) == 1;
            let bits = (0..).zip(&frontier).filter(|(_, other)| is_next(other));
            let around: u32 = bits.map(|(bit, _)| 1 << bit).sum();
            (around, world.pits.iter().any(is_next))
        })
        .collect();
    let may_be_pits = (0..1_u32 << frontier.len())
        .filter(|pits| (breezes.iter()).all(|(around, felt)| (pits & around != 0) == *felt))
        .fold(0, |union, pits| union | pits);

    let is_dead = shot.is_some_and(|shot| hits(shot, world.wumpus));
    let lairs = lairs(world, visited, shot);
    (0..)
        .zip(frontier)
        .filter(|(bit, cell)| may_be_pits >> bit & 1 == 0 && (is_dead || !lairs.contains(cell)))
        .map(|(_, cell)| cell)
        .collect()
}

/// All cells that a path of provably safe cells leads to, without the arrow.
pub fn reachable(world: &World) -> BTreeSet<Cell> {
    let mut visited = BTreeSet::from([ENTRANCE]);
    loop {
        let safe = safe_frontier(world, &visited, None);
        if safe.is_empty() {
            return visited;
        }
        visited.extend(safe);
    }
}
