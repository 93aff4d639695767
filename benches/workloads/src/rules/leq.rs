//! A partial order, told a cycle of variables.

use anyhow::Result;
use chr_runtime::{Solver, Term, chr};

use crate::input::count;

chr! {
    program Order;

    constraint leq(x: Term, y: Term);

    reflexive     @ leq(x, x) <=> true;
    antisymmetric @ leq(x, y), leq(y, x) <=> x = y;
    idempotent    @ leq(x, y) / leq(x, y) <=> true;
    transitive    @ leq(x, y), leq(y, z) ==> leq(x, z);
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<Order>::new();
    let variables: Vec<Term> = (0..size).map(|_| solver.fresh()).collect();
    for (x, y) in variables.iter().zip(variables.iter().cycle().skip(1)) {
        solver.tell(Order::leq(x, y))?;
    }
    let first = solver.resolve(&variables[0]);
    Ok(count(
        variables.iter().filter(|x| solver.resolve(x) == first),
    ))
}
