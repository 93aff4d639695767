//! Sorts the intervals by their start. Each overlaps those that follow it and start before its end.

use crate::input::{count, intervals};

pub fn run(size: i64) -> i64 {
    let mut sorted: Vec<_> = intervals(size).zip(0_usize..).collect();
    sorted.sort_unstable();
    let mut overlaps = Vec::new();
    for (place, &((_, end), a)) in sorted.iter().enumerate() {
        let later = sorted[place + 1..].iter();
        let inside = later.take_while(|((start, _), _)| *start < end);
        overlaps.extend(inside.map(|&(_, b)| (a.min(b), a.max(b))));
    }
    count(overlaps)
}
