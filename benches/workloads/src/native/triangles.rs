//! Each new edge closes the triangles that are found from the end with fewer neighbours.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::input::{count, network};

pub fn run(size: i64) -> i64 {
    let mut edges = FxHashSet::default();
    let mut out_of: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    let mut into: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    let mut triangles = Vec::new();
    for (a, b) in network(size) {
        if a == b || !edges.insert((a, b)) {
            continue;
        }
        let after = out_of.get(&b).map_or(&[][..], Vec::as_slice);
        let before = into.get(&a).map_or(&[][..], Vec::as_slice);
        if after.len() < before.len() {
            let closing = after.iter().filter(|&&c| edges.contains(&(c, a)));
            triangles.extend(closing.map(|&c| (a, b, c)));
        } else {
            let closing = before.iter().filter(|&&c| edges.contains(&(b, c)));
            triangles.extend(closing.map(|&c| (a, b, c)));
        }
        out_of.entry(a).or_default().push(b);
        into.entry(b).or_default().push(a);
    }
    count(triangles)
}
