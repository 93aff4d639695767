//! Every way to place N queens, row by row.

#[derive(Default)]
struct Search {
    queens: Vec<(i64, i64)>,
    solutions: i64,
    comparisons: i64,
}

impl Search {
    fn place(&mut self, row: i64, size: i64) {
        if row > size {
            self.solutions += 1;
            return;
        }
        self.comparisons += size * (row - 1);
        for column in 1..=size {
            let attacks = |&(r, c): &(i64, i64)| c == column || row - r == (column - c).abs();
            if !self.queens.iter().any(attacks) {
                self.queens.push((row, column));
                self.place(row + 1, size);
                self.queens.pop();
            }
        }
    }
}

fn search(size: i64) -> Search {
    let mut search = Search::default();
    search.place(1, size);
    search
}

pub fn run(size: i64) -> i64 {
    search(size).solutions
}

/// The pairs of a tried square and a placed queen.
pub fn comparisons(size: i64) -> i64 {
    search(size).comparisons
}
