//! Takeuchi's function, tabled by a rule.

use anyhow::{Context, Result};
use chr_runtime::{Solver, Term, chr};

use crate::input::tak_arguments;

chr! {
    program Tak;

    constraint tak(x: i64, y: i64, z: i64, result: Term);

    tabled  @ tak(x, y, z, a) / tak(x, y, z, b) <=> a = b;
    base    @ tak(x, y, z, a) ==> x <= y | a = { z };
    recurse @ tak(x, y, z, a) ==> x > y |
              fresh (p, q, r),
              tak(x - 1, y, z, p), tak(y - 1, z, x, q), tak(z - 1, x, y, r),
              let (Some(i), Some(j), Some(k)) = (p.as_int(), q.as_int(), r.as_int()),
              tak(i, j, k, a);
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<Tak>::new();
    let (x, y, z) = tak_arguments(size);
    let result: Term = solver.fresh();
    solver.tell(Tak::tak(x, y, z, &result))?;
    solver
        .resolve(&result)
        .as_int()
        .context("the result is unbound")
}
