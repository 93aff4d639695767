//! Merge sort that merges two runs whenever they are equally long.

use crate::input::unsorted;

fn merge(left: &[i64], right: &[i64]) -> Vec<i64> {
    let mut merged = Vec::with_capacity(left.len() + right.len());
    let (mut i, mut j) = (0, 0);
    while i < left.len() && j < right.len() {
        if left[i] < right[j] {
            merged.push(left[i]);
            i += 1;
        } else {
            merged.push(right[j]);
            j += 1;
        }
    }
    merged.extend(&left[i..]);
    merged.extend(&right[j..]);
    merged
}

pub fn run(size: i64) -> i64 {
    let mut runs: Vec<Vec<i64>> = Vec::new();
    for number in unsorted(size) {
        let mut run = vec![number];
        while let Some(other) = runs.pop_if(|other| other.len() == run.len()) {
            run = merge(&other, &run);
        }
        runs.push(run);
    }
    let neighbours = runs.iter().flat_map(|run| run.windows(2));
    neighbours.map(|pair| pair[0] ^ pair[1]).sum()
}
