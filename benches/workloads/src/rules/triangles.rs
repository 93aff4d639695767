//! The directed triangles of a network with hubs.

use anyhow::Result;
use chr_runtime::{Solver, chr};

use crate::input::{count, network};

chr! {
    program Triangles;

    constraint edge(from: usize, to: usize);
    constraint triangle(a: usize, b: usize, c: usize);

    duplicate @ edge(a, b) / edge(a, b) <=> true;
    close     @ edge(a, b), edge(b, c), edge(c, a) ==> a < b, a < c, b != c | triangle(a, b, c);
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<Triangles>::new();
    for (from, to) in network(size) {
        solver.tell(Triangles::edge(from, to))?;
    }
    Ok(count(solver.store().triangle()))
}
