//! Congruence closure: how many applications stay distinct.

use anyhow::Result;
use chr_runtime::{Solver, Term, chr};

use crate::input::{count, equations};

chr! {
    program Congruence;

    constraint app(function: Term, argument: Term, result: Term);
    constraint equal(x: Term, y: Term);

    app(f, a, r) / app(f, a, s) <=> r = s;
    equal(x, y) <=> x = y;
}

pub fn run(size: i64) -> Result<i64> {
    let input = equations(size);
    let mut solver = Solver::<Congruence>::new();
    let nodes: Vec<Term> = (0..input.nodes).map(|_| solver.fresh()).collect();
    for [f, a, r] in input.applications {
        solver.tell(Congruence::app(&nodes[f], &nodes[a], &nodes[r]))?;
    }
    for [x, y] in input.equalities {
        solver.tell(Congruence::equal(&nodes[x], &nodes[y]))?;
    }
    Ok(count(solver.store().app()))
}
