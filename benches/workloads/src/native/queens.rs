//! Every way to place N queens, row by row.

fn solutions(queens: &mut Vec<(i64, i64)>, row: i64, size: i64) -> i64 {
    if row > size {
        return 1;
    }
    let mut found = 0;
    for column in 1..=size {
        let attacks = |&(r, c): &(i64, i64)| c == column || row - r == (column - c).abs();
        if !queens.iter().any(attacks) {
            queens.push((row, column));
            found += solutions(queens, row + 1, size);
            queens.pop();
        }
    }
    found
}

pub fn run(size: i64) -> i64 {
    solutions(&mut Vec::new(), 1, size)
}
