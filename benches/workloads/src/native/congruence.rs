//! Congruence closure with a table of signatures. A merge moves the class with fewer uses.

use std::mem;

use rustc_hash::FxHashMap;

use crate::input::{count, equations};

fn find(parent: &[usize], mut node: usize) -> usize {
    while parent[node] != node {
        node = parent[node];
    }
    node
}

pub fn run(size: i64) -> i64 {
    let input = equations(size);
    let mut parent: Vec<_> = (0..input.nodes).collect();
    let mut uses = vec![Vec::new(); input.nodes];
    let mut results = FxHashMap::default();
    let (mut moved, mut merges) = (input.applications, input.equalities);
    loop {
        for [f, a, result] in moved.drain(..) {
            let signature = [f, a].map(|node| find(&parent, node));
            if let Some(&other) = results.get(&signature) {
                merges.push([result, other]);
            } else {
                results.insert(signature, result);
                for node in signature {
                    uses[node].push(signature);
                }
            }
        }
        let Some(pair) = merges.pop() else {
            return count(results);
        };
        let mut classes = pair.map(|node| find(&parent, node));
        classes.sort_by_key(|&class| uses[class].len());
        let [less, more] = classes;
        if less != more {
            parent[less] = more;
            for [f, a] in mem::take(&mut uses[less]) {
                moved.extend(results.remove(&[f, a]).map(|result| [f, a, result]));
            }
        }
    }
}
