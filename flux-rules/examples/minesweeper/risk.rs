//! Which cell to guess when none is safe. A state says what is possible, not how likely it is.

use std::collections::BTreeMap;

use super::board::{Board, Cell, Square};

/// How many mines each number still lacks, and last how many are left in all.
type Lacking = Vec<u8>;

/// What a covered neighbour adds to a cell's risk. A cell with few is likelier to tell something.
const NEIGHBOUR_COST: f64 = 0.002;

/// The covered cell that has a mine in the smallest share of all layouts.
pub fn best_guess(board: &Board) -> Cell {
    let (risks, inner_risk) = risks(board);
    let cost = |cell: Cell| {
        let neighbours = board
            .level
            .around(cell)
            .filter(|other| board.is_covered(*other));
        risks.get(&cell).unwrap_or(&inner_risk) + neighbours.map(|_| NEIGHBOUR_COST).sum::<f64>()
    };
    let best = board.covered().min_by(|a, b| cost(*a).total_cmp(&cost(*b)));
    best.expect("a game that is not over has a covered cell")
}

/// The risk of each cell on the border, and of any other. It goes along the border and counts the
/// layouts so far by what they leave lacking, then back to count the ways to complete them.
fn risks(board: &Board) -> (BTreeMap<Cell, f64>, f64) {
    let (level, border) = (board.level, border(board));
    let flags = |cells: &mut dyn Iterator<Item = Cell>| {
        cells
            .filter(|cell| board.square(*cell) == Square::Flagged)
            .count()
    };
    let (mut numbers, mut start) = (Vec::new(), Lacking::new());
    for cell in level.cells() {
        let covered: Vec<_> = level
            .around(cell)
            .filter(|other| board.is_covered(*other))
            .collect();
        if let (Square::Open(n), false) = (board.square(cell), covered.is_empty()) {
            start.push(n - small(flags(&mut level.around(cell))));
            numbers.push(covered);
        }
    }
    start.push(small(level.mines - flags(&mut level.cells())));

    // For each cell, its numbers, with how many of their cells come later.
    let touched = |at: usize| {
        let later = |cells: &[Cell]| {
            small(
                cells
                    .iter()
                    .filter(|cell| border[at + 1..].contains(cell))
                    .count(),
            )
        };
        let own = numbers
            .iter()
            .enumerate()
            .filter(|(_, cells)| cells.contains(&border[at]));
        own.map(|(number, cells)| (number, later(cells)))
            .chain([(numbers.len(), u8::MAX)])
            .collect()
    };
    let touched: Vec<Vec<_>> = (0..border.len()).map(touched).collect();
    let after = |at: usize, lacking: &Lacking, mines: u8| {
        let mut lacking = lacking.clone();
        for &(number, later) in &touched[at] {
            lacking[number] = lacking[number]
                .checked_sub(mines)
                .filter(|left| *left <= later)?;
        }
        Some(lacking)
    };

    let mut layers = vec![BTreeMap::from([(start, 1.0)])];
    for at in 0..border.len() {
        let mut next = BTreeMap::new();
        for (lacking, layouts) in &layers[at] {
            for lacking in (0..=1).filter_map(|mines| after(at, lacking, mines)) {
                *next.entry(lacking).or_default() += layouts;
            }
        }
        layers.push(next);
    }

    let inner = board
        .covered()
        .filter(|cell| !board.is_on_border(*cell))
        .map(|_| 1.0)
        .sum::<f64>();
    let left = |lacking: &Lacking| lacking[numbers.len()];
    let ways = |lacking: &Lacking| {
        (0..left(lacking))
            .map(f64::from)
            .map(|k| (inner - k).max(0.0) / (k + 1.0))
            .product::<f64>()
    };
    let last = layers.pop().unwrap_or_default();
    let total: f64 = last
        .iter()
        .map(|(lacking, layouts)| layouts * ways(lacking))
        .sum();
    let inner_mines: f64 = last
        .iter()
        .map(|(lacking, layouts)| layouts * ways(lacking) * f64::from(left(lacking)))
        .sum();

    let mut completions: BTreeMap<_, _> = last
        .into_keys()
        .map(|lacking| (lacking.clone(), ways(&lacking)))
        .collect();
    let mut risks = BTreeMap::new();
    for (at, layer) in layers.into_iter().enumerate().rev() {
        let mut earlier = BTreeMap::new();
        for (lacking, layouts) in layer {
            let [without, with] = [0, 1]
                .map(|mines| after(at, &lacking, mines).map_or(0.0, |next| completions[&next]));
            *risks.entry(border[at]).or_default() += layouts * with / total;
            earlier.insert(lacking, without + with);
        }
        completions = earlier;
    }
    (risks, inner_mines / total / inner.max(1.0))
}

/// The covered cells beside a number, in an order that finishes each number soon after it begins.
fn border(board: &Board) -> Vec<Cell> {
    let level = board.level;
    let mut pending: Vec<_> = board
        .covered()
        .filter(|cell| board.is_on_border(*cell))
        .collect();
    let mut order = Vec::new();
    while let Some(first) = pending.pop() {
        let mut next = order.len();
        order.push(first);
        while let Some(&cell) = order.get(next) {
            for number in level
                .around(cell)
                .filter(|other| matches!(board.square(*other), Square::Open(_)))
            {
                order.extend(
                    pending.extract_if(.., |other| level.around(number).any(|near| near == *other)),
                );
            }
            next += 1;
        }
    }
    order
}

fn small(count: usize) -> u8 {
    u8::try_from(count).expect("no level has more than 255 mines")
}
