//! Dijkstra's algorithm with a binary heap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::input::{roads, unsigned};

pub fn run(size: i64) -> i64 {
    let mut edges = vec![Vec::new(); unsigned(size)];
    for (from, to, weight) in roads(size) {
        edges[from].push((to, weight));
    }
    let mut best = vec![i64::MAX; edges.len()];
    best[0] = 0;
    let mut offers = BinaryHeap::from([Reverse((0, 0))]);
    let mut sum = 0;
    while let Some(Reverse((distance, node))) = offers.pop() {
        if distance > best[node] {
            continue;
        }
        sum += distance;
        for &(to, weight) in &edges[node] {
            if distance + weight < best[to] {
                best[to] = distance + weight;
                offers.push(Reverse((best[to], to)));
            }
        }
    }
    sum
}
