//! Every solution of each puzzle, by the built-in finite domains.

use anyhow::Result;
use chr_runtime::{Solver, Term, chr};

use crate::input::{checksum, puzzles};

chr! {
    program Sudoku;

    constraint digit(cell: Term), group(cells: Term), solve(cells: Term);

    digit(cell) <=> cell in 1..=9;
    group(cells) <=> all_different(cells);
    solve(cells) <=> label cells;
}

pub fn run(size: i64) -> Result<i64> {
    let mut sums = Vec::new();
    for puzzle in puzzles(size) {
        let mut solver = Solver::<Sudoku>::new();
        let cells = puzzle.map(|clue| match clue {
            0 => solver.fresh(),
            _ => Term::from(clue),
        });
        for cell in &cells {
            solver.tell(Sudoku::digit(cell))?;
        }
        for n in 0..9 {
            let row = (0..9).map(|i| &cells[9 * n + i]);
            let column = (0..9).map(|i| &cells[9 * i + n]);
            let block = (0..9).map(|i| &cells[n / 3 * 27 + n % 3 * 3 + i / 3 * 9 + i % 3]);
            let groups = [Term::list(row), Term::list(column), Term::list(block)];
            solver.tell(groups.map(Sudoku::group))?;
        }
        let read = |solver: &Solver<Sudoku>| {
            checksum(
                cells
                    .iter()
                    .filter_map(|cell| solver.resolve(cell).as_int()),
            )
        };
        for sum in solver.solutions(Sudoku::solve(Term::list(&cells)), read) {
            sums.push(sum?);
        }
    }
    Ok(checksum(sums))
}
