//! Chart parsing from left to right, with an agenda of the spans that end at the last word.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::input::{GRAMMAR, LEXICON, count, sentence};

pub fn run(size: i64) -> i64 {
    // The starts of the spans with a category and an end.
    let mut starts: FxHashMap<(&str, usize), FxHashSet<usize>> = FxHashMap::default();
    for (position, text) in sentence(size).into_iter().enumerate() {
        let entries = LEXICON.iter().filter(|[word, _]| *word == text);
        let mut agenda: Vec<_> = entries.map(|&[_, kind]| (kind, position)).collect();
        while let Some((kind, from)) = agenda.pop() {
            if starts.entry((kind, position + 1)).or_default().insert(from) {
                for &[whole, left, _] in GRAMMAR.iter().filter(|[.., right]| *right == kind) {
                    let before = starts.get(&(left, from)).into_iter().flatten();
                    agenda.extend(before.map(|&start| (whole, start)));
                }
            }
        }
    }
    starts.values().map(count).sum()
}
