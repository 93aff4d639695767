//! One `(:action ..)`.

use super::formulas::Scope;
use super::syntax::{Effect, Formula, Schema};
use super::tree::Tree;
use super::unsupported::refuse;
use super::vocabulary::Vocabulary;
use crate::Error;

const KEYWORDS: [&str; 4] = [":parameters", ":precondition", ":effect", ":observe"];

pub fn read<'s>(
    section: &Tree<'s>,
    contents: &[Tree<'s>],
    vocabulary: &mut Vocabulary,
) -> Result<Schema<'s>, Error> {
    let [name, fields @ ..] = contents else {
        return Err(section.mistake("this action has no name"));
    };
    let place = name.place;
    let name = name.name("the name of the action")?.to_owned();
    let [parameters, precondition, effect, observed] = values(fields)?;
    let mut scope = Scope::new(vocabulary);
    Ok(Schema {
        place,
        name,
        parameters: match parameters {
            [list] => scope.declare(list)?,
            _ => Vec::new(),
        },
        precondition: Formula::And(scope.each(precondition, Scope::condition)?),
        effect: Effect::And(scope.each(effect, Scope::effect)?),
        observed: Formula::And(scope.each(observed, Scope::observed)?),
    })
}

/// What stands after each of the [`KEYWORDS`].
fn values<'t, 's>(fields: &'t [Tree<'s>]) -> Result<[&'t [Tree<'s>]; 4], Error> {
    let mut values: [&[Tree]; 4] = [&[]; 4];
    let is_value = |tree: &Tree| !tree.word().is_some_and(|word| word.starts_with(':'));
    for field in fields.chunk_by(|_, next| is_value(next)) {
        let (key, value) = (&field[0], &field[1..]);
        let word = key.word().unwrap_or_default();
        let Some(position) = KEYWORDS.iter().position(|&keyword| keyword == word) else {
            let unknown = || key.expected(&format!("one of `{}`", KEYWORDS.join("`, `")));
            return Err(refuse(key, word).unwrap_or_else(unknown));
        };
        match value {
            _ if !values[position].is_empty() => {
                return Err(key.mistake(format!("`{word}` is given twice")));
            }
            [] => return Err(key.mistake(format!("nothing follows `{word}`"))),
            [_, second, ..] if word != ":observe" => {
                return Err(second.mistake(format!(
                    "`{word}` takes one list, and this is a second: is an `(and` missing, or is there a `)` too many?"
                )));
            }
            _ => values[position] = value,
        }
    }
    Ok(values)
}
