//! Merge sort: the result is a chain of arrows from each number to the next.

use anyhow::Result;
use chr_runtime::{Solver, chr};

use crate::input::unsorted;

chr! {
    program MergeSort;

    constraint chain(rank: i64, first: i64);
    constraint arrow(from: i64, to: i64);

    order @ arrow(a, b) / arrow(a, c) <=> a < b, b < c | arrow(b, c);
    merge @ chain(rank, a), chain(rank, b) <=> a < b | chain(rank + 1, a), arrow(a, b);
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<MergeSort>::new();
    for number in unsorted(size) {
        solver.tell(MergeSort::chain(0, number))?;
    }
    Ok(solver.store().arrow().map(|(from, to)| from ^ to).sum())
}
