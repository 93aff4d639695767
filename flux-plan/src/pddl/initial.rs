//! What a problem says of the world at the start: `:init` and `:hidden`.

use super::atoms::numbers;
use super::formulas::{Scope, connective};
use super::sections::{Kind, Sections};
use super::syntax::{Hidden, Initial};
use super::tree::{self, Tree};
use super::vocabulary::Vocabulary;
use crate::source::Place;
use crate::{Error, Source};

/// The trees with each `(and ..)` replaced by its parts.
fn conjuncts<'t, 's>(trees: &'t [Tree<'s>]) -> Vec<&'t Tree<'s>> {
    let parts = |tree| match connective(tree) {
        ("and", parts) => conjuncts(parts),
        _ => vec![tree],
    };
    trees.iter().flat_map(parts).collect()
}

pub fn init<'s>(
    trees: &[Tree<'s>],
    vocabulary: &mut Vocabulary,
) -> Result<Vec<(Place<'s>, Initial)>, Error> {
    let read = |tree: &Tree<'s>| Ok((tree.place, statement(tree, vocabulary)?));
    conjuncts(trees).into_iter().map(read).collect()
}

fn statement(tree: &Tree, vocabulary: &mut Vocabulary) -> Result<Initial, Error> {
    let is_list = |tree: &Tree| tree.items().is_some();
    let is_compound = |tree: &Tree| connective(tree).1.iter().any(is_list);
    Ok(match connective(tree) {
        ("unknown", [first, ..]) if is_list(first) => {
            Initial::Unknown(vocabulary.literal(&tree.operands::<1>()?[0])?.0)
        }
        ("oneof", parts) => Initial::OneOf(Scope::new(vocabulary).each(parts, Scope::condition)?),
        ("or" | "imply", _) => Initial::Holds(Scope::new(vocabulary).condition(tree)?),
        ("not", [inner]) if is_compound(inner) => {
            Initial::Holds(Scope::new(vocabulary).condition(tree)?)
        }
        ("=", _) => return Err(numbers(tree)),
        ("at", [time, what]) if is_list(what) && time.word().is_some_and(is_number) => {
            return Err(tree.mistake("timed initial literals are not supported"));
        }
        _ => {
            let (fact, value) = vocabulary.literal(tree)?;
            Initial::Listed(fact, value)
        }
    })
}

fn is_number(word: &str) -> bool {
    word.parse::<f64>().is_ok()
}

pub fn hidden<'s>(
    section: &Tree<'s>,
    contents: &[Tree<'s>],
    vocabulary: &Vocabulary,
) -> Result<Hidden<'s>, Error> {
    let read = |tree: &Tree<'s>| {
        let (fact, value) = vocabulary.literal(tree)?;
        Ok((tree.place, fact, value))
    };
    Ok(Hidden {
        place: section.place,
        facts: conjuncts(contents)
            .into_iter()
            .map(read)
            .collect::<Result<_, Error>>()?,
    })
}

/// The worlds of a file that has `(:hidden ..)` sections, in a problem or by themselves.
pub fn hidden_file<'s>(
    source: &'s Source,
    vocabulary: &Vocabulary,
) -> Result<Vec<Hidden<'s>>, Error> {
    let trees = tree::parse(source)?;
    let sections: Vec<_> = if trees.iter().any(|tree| connective(tree).0 == "define") {
        Sections::find(source, &trees, Kind::Problem)?
            .all(":hidden")
            .collect()
    } else {
        let bare = trees.iter().map(|tree| match tree.form() {
            Some((":hidden", contents)) => Ok((tree, contents)),
            _ => Err(tree.expected("`(:hidden ..)`")),
        });
        bare.collect::<Result<_, _>>()?
    };
    if sections.is_empty() {
        return Err(source
            .place(0, 0)
            .mistake("this file has no `(:hidden ..)`"));
    }
    let read = |(section, contents)| hidden(section, contents, vocabulary);
    sections.into_iter().map(read).collect()
}
