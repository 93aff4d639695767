//! Transitive closure, brought up to date after each edge.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::input::{chain, count};

pub fn run(size: i64) -> i64 {
    let mut edges_into: FxHashMap<i64, Vec<i64>> = FxHashMap::default();
    let mut paths_from: FxHashMap<i64, FxHashSet<i64>> = FxHashMap::default();
    let mut pending = Vec::new();
    for (from, to) in chain(size) {
        edges_into.entry(to).or_default().push(from);
        pending.push((from, to));
        pending.extend(
            paths_from
                .get(&to)
                .into_iter()
                .flatten()
                .map(|&z| (from, z)),
        );
        while let Some((y, z)) = pending.pop() {
            if paths_from.entry(y).or_default().insert(z) {
                pending.extend(edges_into.get(&y).into_iter().flatten().map(|&x| (x, z)));
            }
        }
    }
    paths_from.values().map(count).sum()
}
