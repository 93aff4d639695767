//! A CYK parser over Rust enums and strings, which finds every reading of a sentence.

use chr_runtime::{Error, Solver, chr};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Category {
    Sentence,
    NounPhrase,
    VerbPhrase,
    PrepositionalPhrase,
    Determiner,
    Noun,
    Verb,
    Preposition,
}

chr! {
    program Cyk;

    /// The grammar says that `word` can be a `category`.
    constraint entry(category: Category, word: String);
    /// The grammar says that a `left` and then a `right` make a `whole`.
    constraint production(whole: Category, left: Category, right: Category);
    /// The words to parse.
    constraint input(text: String);
    /// The words `from..to` can be read as `tree`.
    constraint phrase(category: Category, from: usize, to: usize, tree: String);

    private constraint word(at: usize, word: String);

    split   @ input(text) <=> for (at, w) in text.split_whitespace().enumerate() { word(at, w.to_lowercase()) };
    look_up @ entry(c, w), word(at, w) ==> phrase(c, at, at + 1, w);
    unknown @ word(_, w) <=> absent entry(_, w) | fail;
    combine @ production(a, b, c), phrase(b, i, j, left), phrase(c, j, k, right)
              ==> phrase(a, i, k, format!("({left} {right})"));
}

fn english() -> Result<Solver<Cyk>, Error> {
    use Category::{
        Determiner, Noun, NounPhrase, Preposition, PrepositionalPhrase, Sentence, Verb, VerbPhrase,
    };

    let productions = [
        (Sentence, NounPhrase, VerbPhrase),
        (NounPhrase, Determiner, Noun),
        (NounPhrase, NounPhrase, PrepositionalPhrase),
        (VerbPhrase, Verb, NounPhrase),
        (VerbPhrase, VerbPhrase, PrepositionalPhrase),
        (PrepositionalPhrase, Preposition, NounPhrase),
    ];
    let entries = [
        (NounPhrase, "she"),
        (Determiner, "a"),
        (Noun, "fish"),
        (Noun, "fork"),
        (Verb, "eats"),
        (Preposition, "with"),
    ];
    let mut solver = Solver::new();
    solver.tell(productions.map(|(whole, left, right)| Cyk::production(whole, left, right)))?;
    solver.tell(entries.map(|(category, word)| Cyk::entry(category, word.to_owned())))?;
    Ok(solver)
}

/// Leaves the grammar as it was, ready for the next sentence.
fn readings(grammar: &mut Solver<Cyk>, text: &str) -> Result<Vec<String>, Error> {
    let whole = (Category::Sentence, 0, text.split_whitespace().count());
    grammar.hypothetically(|solver| {
        solver.tell(Cyk::input(text.to_owned()))?;
        let phrases = solver.store().phrase();
        let mut trees: Vec<_> = phrases
            .filter_map(|(category, from, to, tree)| {
                ((category, from, to) == whole).then_some(tree)
            })
            .collect();
        trees.sort();
        Ok(trees)
    })
}

fn main() -> Result<(), Error> {
    for tree in readings(&mut english()?, "She eats a fish with a fork")? {
        println!("{tree}");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ambiguous_sentence_has_both_readings() -> Result<(), Error> {
        assert_eq!(
            readings(&mut english()?, "She eats a fish with a fork")?,
            [
                "(she ((eats (a fish)) (with (a fork))))",
                "(she (eats ((a fish) (with (a fork)))))"
            ]
        );
        Ok(())
    }

    #[test]
    fn readings_grow_as_the_catalan_numbers() -> Result<(), Error> {
        let mut grammar = english()?;
        for (phrases, expected) in [1, 2, 5, 14, 42].into_iter().enumerate() {
            let text = format!("she eats a fish{}", " with a fork".repeat(phrases));
            assert_eq!(readings(&mut grammar, &text)?.len(), expected);
        }
        Ok(())
    }

    #[test]
    fn bad_order_has_no_reading_and_an_unknown_word_fails() -> Result<(), Error> {
        let mut grammar = english()?;
        assert!(readings(&mut grammar, "eats she a fish")?.is_empty());
        let error = readings(&mut grammar, "she eats a spoon").unwrap_err();
        assert_eq!(error.rule(), Some("unknown"));
        Ok(())
    }
}
