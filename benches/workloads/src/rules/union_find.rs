//! Union-find with ranks and path compression.

use anyhow::Result;
use chr_runtime::{Solver, Term, chr};

use crate::input::{count, unions};

chr! {
    program UnionFind;

    constraint make(node: i64);
    constraint union(a: i64, b: i64);
    constraint find(node: i64, root: Term);
    constraint link(a: i64, b: i64);
    constraint root(node: i64, rank: i64);
    constraint arrow(child: i64, parent: i64);

    make       @ make(a) <=> root(a, 0);
    unite      @ union(a, b) <=> fresh (x, y), find(a, x), find(b, y),
                 let (Some(left), Some(right)) = (x.as_int(), y.as_int()), link(left, right);
    find_node  @ #[passive] arrow(a, b), find(a, x) <=> find(b, x),
                 let Some(top) = x.as_int(), arrow(a, top);
    find_root  @ #[passive] root(a, _) / find(a, x) <=> x = { a };
    link_same  @ link(a, a) <=> true;
    link_left  @ link(a, b), #[passive] root(a, n), #[passive] root(b, m) <=> n >= m |
                 arrow(b, a), root(a, n.max(m + 1));
    link_right @ link(b, a), #[passive] root(a, n), #[passive] root(b, m) <=> n >= m |
                 arrow(b, a), root(a, n.max(m + 1));
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<UnionFind>::new();
    for node in 0..size {
        solver.tell(UnionFind::make(node))?;
    }
    for (a, b) in unions(size) {
        solver.tell(UnionFind::union(a, b))?;
    }
    Ok(count(solver.store().root()))
}
