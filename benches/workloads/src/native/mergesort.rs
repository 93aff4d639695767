//! Merge sort on chains of arrows, each from a number to the next larger one.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::input::unsorted;

#[derive(Default)]
struct Chains {
    /// The rank and the first number of each chain, the highest rank first.
    firsts: Vec<(u32, i64)>,
    arrows: FxHashMap<i64, i64>,
}

impl Chains {
    fn of(size: i64) -> Self {
        let mut chains = Self::default();
        unsorted(size).for_each(|number| chains.chain(0, number));
        chains
    }

    fn chain(&mut self, rank: u32, first: i64) {
        match self.firsts.pop_if(|(other, _)| *other == rank) {
            Some((_, other)) => {
                self.chain(rank + 1, first.min(other));
                self.arrow(first.min(other), first.max(other));
            }
            None => self.firsts.push((rank, first)),
        }
    }

    fn arrow(&mut self, mut from: i64, mut to: i64) {
        while let Entry::Occupied(mut arrow) = self.arrows.entry(from) {
            let other = *arrow.get();
            (from, to) = (to.min(other), to.max(other));
            arrow.insert(from);
        }
        self.arrows.insert(from, to);
    }
}

pub fn run(size: i64) -> i64 {
    let arrows = Chains::of(size).arrows;
    arrows.iter().map(|(from, to)| from ^ to).sum()
}
