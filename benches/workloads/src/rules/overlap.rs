//! The pairs of intervals that overlap.

use anyhow::Result;
use chr_runtime::{Solver, chr};

use crate::input::{count, intervals};

chr! {
    program Overlaps;

    constraint interval(id: usize, start: i64, end: i64);
    constraint overlap(a: usize, b: usize);

    interval(a, start_a, end_a), interval(b, start_b, end_b) ==>
        a < b, start_a < end_b, start_b < end_a | overlap(a, b);
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<Overlaps>::new();
    for (id, (start, end)) in intervals(size).enumerate() {
        solver.tell(Overlaps::interval(id, start, end))?;
    }
    Ok(count(solver.store().overlap()))
}
