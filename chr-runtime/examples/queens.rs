//! The n queens: one rule relates every two of them, and labelling searches their finite domains.

use chr_runtime::{Error, Solver, Term, chr};

chr! {
    /// Queens that do not attack each other.
    pub program Queens;

    /// Places `size` queens on a board of that size.
    constraint board(size: i64);
    /// The queen in `row` stands in `column`.
    constraint queen(row: i64, column: Term);

    private constraint place(row: i64, size: i64, columns: Term);

    start  @ board(size) <=> place(size, size, []);
    search @ place(0, _, columns) <=> label columns;
    next   @ place(row, size, columns) <=>
             fresh c, c in 1..=size, queen(row, c), place(row - 1, size, [c | columns]);
    safe   @ queen(r, c), queen(s, d) ==> r < s | c != d, c + r != d + s, c - r != d - s;
}

/// The column of each queen, row by row.
fn columns(solver: &Solver<Queens>) -> Vec<i64> {
    let mut queens: Vec<_> = solver.store().queen().collect();
    queens.sort();
    queens.iter().filter_map(|(_, c)| c.as_int()).collect()
}

fn main() -> Result<(), Error> {
    let mut solver = Solver::<Queens>::new();
    let count = solver
        .solutions(Queens::board(8), columns)
        .try_fold(0, |count, solution| solution.map(|_| count + 1))?;
    println!("The first of {count} solutions:");
    solver.tell(Queens::board(8))?;
    for column in columns(&solver) {
        let row = (1..=8).map(|at| if at == column { " Q" } else { " ." });
        println!("{}", row.collect::<String>());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all(size: i64) -> Result<Vec<Vec<i64>>, Error> {
        Solver::new()
            .solutions(Queens::board(size), columns)
            .collect()
    }

    #[test]
    fn every_solution_is_found_once() -> Result<(), Error> {
        assert_eq!(all(4)?, [[2, 4, 1, 3], [3, 1, 4, 2]]);
        for (size, expected) in (1..).zip([1, 0, 0, 2, 10, 4, 40, 92]) {
            assert_eq!(all(size)?.len(), expected);
        }
        Ok(())
    }
}
