//! The transitive closure of a chain of edges.

use anyhow::Result;
use chr_runtime::{Solver, chr};

use crate::input::{chain, count};

chr! {
    program Closure;

    constraint edge(from: i64, to: i64);
    constraint path(from: i64, to: i64);

    duplicate @ path(x, y) / path(x, y) <=> true;
    base      @ edge(x, y) ==> path(x, y);
    step      @ edge(x, y), path(y, z) ==> path(x, z);
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<Closure>::new();
    for (from, to) in chain(size) {
        solver.tell(Closure::edge(from, to))?;
    }
    Ok(count(solver.store().path()))
}
