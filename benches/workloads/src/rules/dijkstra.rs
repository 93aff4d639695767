//! The sum of the shortest distances from one node. A clock settles the nodes in their order.

use anyhow::Result;
use chr_runtime::{Solver, chr};

use crate::input::roads;

chr! {
    program Paths;

    constraint edge(from: usize, to: usize, weight: i64);
    constraint offer(node: usize, distance: i64);
    constraint settled(node: usize, distance: i64);
    constraint now(distance: i64);

    late   @ settled(v, _) / offer(v, _) <=> true;
    worse  @ offer(v, d) / offer(v, e) <=> d <= e | true;
    settle @ now(d) / offer(v, d) <=> settled(v, d);
    relax  @ settled(v, d), edge(v, u, w) ==> offer(u, d + w);
    done   @ now(_) <=> absent offer(_, _) | true;
    tick   @ now(d) <=> now(d + 1);
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<Paths>::new();
    for (from, to, weight) in roads(size) {
        solver.tell(Paths::edge(from, to, weight))?;
    }
    solver.tell([Paths::offer(0, 0), Paths::now(0)])?;
    Ok(solver.store().settled().map(|(_, distance)| distance).sum())
}
