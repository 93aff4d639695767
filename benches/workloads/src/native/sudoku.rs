//! Backtracking on the cell with the fewest digits left, with a bit set for each group.

use crate::input::{checksum, puzzles};

/// The digits that are taken in each row, column and block.
type Taken = [u16; 27];

fn groups(cell: usize) -> [usize; 3] {
    [cell / 9, 9 + cell % 9, 18 + cell / 27 * 3 + cell % 9 / 3]
}

fn with(mut taken: Taken, cell: usize, digit: i64) -> Taken {
    for group in groups(cell) {
        taken[group] |= 1 << digit;
    }
    taken
}

fn solve(cells: &mut [i64; 81], taken: Taken, sums: &mut Vec<i64>) {
    let left = |cell| groups(cell).iter().fold(0x3FE, |left, &g| left & !taken[g]);
    let blanks = (0..81).filter(|&cell| cells[cell] == 0);
    let Some(cell) = blanks.min_by_key(|&cell| u16::count_ones(left(cell))) else {
        return sums.push(checksum(*cells));
    };
    for digit in (1..=9).filter(|digit| left(cell) & (1 << digit) != 0) {
        cells[cell] = digit;
        solve(cells, with(taken, cell, digit), sums);
    }
    cells[cell] = 0;
}

pub fn run(size: i64) -> i64 {
    let mut sums = Vec::new();
    for mut cells in puzzles(size) {
        let taken = (0..81).fold([0; 27], |taken, cell| with(taken, cell, cells[cell]));
        solve(&mut cells, taken, &mut sums);
    }
    checksum(sums)
}
