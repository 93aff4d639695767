//! Chart parsing with an ambiguous grammar: how many spans have a category.

use anyhow::Result;
use chr_runtime::{Solver, chr};

use crate::input::{GRAMMAR, LEXICON, count, sentence};

chr! {
    program Chart;

    constraint production(whole: &str, left: &str, right: &str);
    constraint entry(word: &str, category: &str);
    constraint word(position: usize, text: &str);
    constraint span(category: &str, from: usize, to: usize);

    duplicate @ span(a, i, j) / span(a, i, j) <=> true;
    scan      @ word(i, text), entry(text, a) ==> span(a, i, i + 1);
    combine   @ production(a, b, c), span(b, i, j), span(c, j, k) ==> span(a, i, k);
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<Chart>::new();
    solver.tell(GRAMMAR.map(|[whole, left, right]| Chart::production(whole, left, right)))?;
    solver.tell(LEXICON.map(|[word, category]| Chart::entry(word, category)))?;
    for (position, text) in sentence(size).into_iter().enumerate() {
        solver.tell(Chart::word(position, text))?;
    }
    Ok(count(solver.store().span()))
}
