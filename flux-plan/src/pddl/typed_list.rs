//! Lists such as `a b - type c - (either one other) d`.

use super::tree::Tree;
use crate::Error;

/// Names of types, each with where it stands.
type Names<'t, 's> = Vec<(&'t Tree<'s>, &'t str)>;
type Group<'t, 's> = (&'t [Tree<'s>], Names<'t, 's>);

/// The groups of a typed list: some items, and the names of their types.
pub fn groups<'t, 's>(mut list: &'t [Tree<'s>]) -> Result<Vec<Group<'t, 's>>, Error> {
    let dash = |tree: &'t Tree<'s>| tree.word()?.strip_prefix('-');
    let mut groups = Vec::new();
    while !list.is_empty() {
        let count = list.iter().take_while(|tree| dash(tree).is_none()).count();
        let (items, rest) = list.split_at(count);
        let types;
        (types, list) = match rest {
            [] => (Vec::new(), rest),
            // `-type`, with no blank.
            [tree, rest @ ..] if tree.word() != Some("-") => {
                (vec![(tree, dash(tree).unwrap_or_default())], rest)
            }
            [tree] => return Err(tree.mistake("a type is missing after this `-`")),
            [_, tree, rest @ ..] => (names(tree)?, rest),
        };
        groups.push((items, types));
    }
    Ok(groups)
}

fn names<'t, 's>(tree: &'t Tree<'s>) -> Result<Names<'t, 's>, Error> {
    let named = |tree: &'t Tree<'s>| Ok((tree, tree.name("a type")?));
    match tree.form() {
        Some(("either", types @ [_, ..])) => types.iter().map(named).collect(),
        _ => Ok(vec![named(tree)?]),
    }
}
