//! Union-find with ranks and path compression.

use crate::input::{count, unions};

fn find(parent: &mut [usize], node: usize) -> usize {
    if parent[node] != node {
        parent[node] = find(parent, parent[node]);
    }
    parent[node]
}

pub fn run(size: i64) -> i64 {
    let index = |node| usize::try_from(node).expect("nodes are not negative");
    let mut parent: Vec<_> = (0..index(size)).collect();
    let mut rank = vec![0_u8; parent.len()];
    for (a, b) in unions(size) {
        let (a, b) = (find(&mut parent, index(a)), find(&mut parent, index(b)));
        if a != b {
            let (high, low) = if rank[a] >= rank[b] { (a, b) } else { (b, a) };
            parent[low] = high;
            rank[high] = rank[high].max(rank[low] + 1);
        }
    }
    count((0..parent.len()).filter(|&node| parent[node] == node))
}
