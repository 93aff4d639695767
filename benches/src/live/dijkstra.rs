//! The dijkstra workload, with the nearest offer taken from an ordered index.

use anyhow::Result;
use chr_runtime::{Solver, chr};
use chr_workloads::input::roads;

chr! {
    program Paths;

    constraint edge(from: usize, to: usize, weight: i64);
    constraint offer(node: usize, distance: i64);
    constraint settled(node: usize, distance: i64);
    constraint next;

    late   @ settled(v, _) / offer(v, _) <=> true;
    worse  @ offer(v, d) / offer(v, e) <=> d <= e | true;
    settle @ next, #[min(d)] offer(v, d) <=> settled(v, d), next;
    relax  @ settled(v, d), edge(v, u, w) ==> offer(u, d + w);
    done   @ next <=> true;
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<Paths>::new();
    for (from, to, weight) in roads(size) {
        solver.tell(Paths::edge(from, to, weight))?;
    }
    solver.tell([Paths::offer(0, 0), Paths::next()])?;
    Ok(solver.store().settled().map(|(_, distance)| distance).sum())
}
