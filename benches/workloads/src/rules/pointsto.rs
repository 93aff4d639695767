//! Andersen's points-to analysis.

use anyhow::Result;
use chr_runtime::{Solver, chr};

use crate::input::{Statement, count, statements};

chr! {
    program Andersen;

    constraint points_to(p: usize, x: usize);
    constraint copy(p: usize, q: usize), load(p: usize, q: usize), save(p: usize, q: usize);

    points_to(p, x) / points_to(p, x) <=> true;
    copy(p, q) / copy(p, q) <=> true;

    copy(p, q), points_to(q, x) ==> points_to(p, x);
    load(p, q), points_to(q, x) ==> copy(p, x);
    save(p, q), points_to(p, x) ==> copy(x, q);
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<Andersen>::new();
    for (statement, p, q) in statements(size) {
        solver.tell(match statement {
            Statement::Address => Andersen::points_to(p, q),
            Statement::Copy => Andersen::copy(p, q),
            Statement::Load => Andersen::load(p, q),
            Statement::Store => Andersen::save(p, q),
        })?;
    }
    Ok(count(solver.store().points_to()))
}
