//! Every way to place N queens, row by row.

use anyhow::Result;
use chr_runtime::{Solver, chr};

chr! {
    program Queens;

    constraint place(row: i64, size: i64);
    constraint queen(row: i64, column: i64);

    attack @ queen(r1, c1), #[passive] queen(r2, c2) ==> c1 == c2 || r1 - r2 == (c1 - c2).abs() | fail;
    done   @ place(row, n) <=> row > n | true;
    pick   @ place(row, n) <=> choose column in 1..=n, queen(row, column), place(row + 1, n);
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<Queens>::new();
    let mut found = 0;
    for solution in solver.solutions(Queens::place(1, size), |_| ()) {
        solution?;
        found += 1;
    }
    Ok(found)
}
