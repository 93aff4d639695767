//! Atoms and their arguments, checked against the declarations.

use super::syntax::{Argument, Atom, Fact};
use super::tree::Tree;
use super::unsupported::refuse;
use super::vocabulary::{Type, Vocabulary};
use crate::Error;

/// The variables in scope, outermost first.
pub type Variables = [(String, Type)];

const CONNECTIVES: [&str; 10] = [
    "and", "or", "not", "imply", "forall", "exists", "when", "oneof", "unknown", "=",
];

impl Vocabulary {
    pub fn atom(&self, tree: &Tree, variables: &Variables) -> Result<Atom, Error> {
        let Some([head, rest @ ..]) = tree.items() else {
            return Err(tree.expected("an atom such as `(at home)`"));
        };
        let name = head.name("the name of a predicate")?;
        let Some(predicate) = self.predicate(name) else {
            return Err(refuse(head, name).unwrap_or_else(|| {
                head.mistake(if CONNECTIVES.contains(&name) {
                    format!("`{name}` cannot stand here")
                } else {
                    format!("the predicate `{name}` is not declared")
                })
            }));
        };
        let arguments = self.arguments(tree, name, rest, self.parameters(predicate), variables)?;
        Ok(Atom {
            predicate,
            arguments,
        })
    }

    /// `(atom)` or `(not (atom))`, without variables.
    pub fn literal(&self, tree: &Tree) -> Result<(Fact, bool), Error> {
        let (atom, value) = match tree.form() {
            Some(("not", _)) => (&tree.operands::<1>()?[0], false),
            _ => (tree, true),
        };
        Ok((self.atom(atom, &[])?.bound(&[]), value))
    }

    /// The arguments `given` to the predicate or action `name` in `tree`.
    pub fn arguments(
        &self,
        tree: &Tree,
        name: &str,
        given: &[Tree],
        parameters: &[Type],
        variables: &Variables,
    ) -> Result<Vec<Argument>, Error> {
        if let Some(list) = given.iter().find(|tree| tree.items().is_some()) {
            let cause = format!("`({name}` is not closed before this list: is a `)` missing?");
            return Err(list.mistake(cause));
        }
        if given.len() != parameters.len() {
            return Err(tree.wrong_arity(name, parameters.len(), given.len()));
        }
        let checked = |(tree, wanted): (&Tree, &Type)| {
            let argument = self.argument(tree, variables)?;
            let found = match argument {
                Argument::Object(object) if !self.has_type(object, wanted) => self.type_of(object),
                Argument::Variable(n) if !self.overlap(&variables[n].1, wanted) => {
                    variables[n].1.clone()
                }
                _ => return Ok(argument),
            };
            Err(tree.mistake(format!(
                "`{}` has the type {}, but `{name}` takes the type {} here",
                tree.word().unwrap_or_default(),
                self.type_name(&found),
                self.type_name(wanted),
            )))
        };
        given.iter().zip(parameters).map(checked).collect()
    }

    pub fn argument(&self, tree: &Tree, variables: &Variables) -> Result<Argument, Error> {
        let word = tree.word().ok_or_else(|| numbers(tree))?;
        if word.starts_with('?') {
            let position = variables.iter().rposition(|(name, _)| name == word);
            let undeclared = || tree.mistake(format!("the variable `{word}` is not declared"));
            return position.map(Argument::Variable).ok_or_else(undeclared);
        }
        let undeclared = || tree.mistake(format!("the object `{word}` is not declared"));
        self.object(word)
            .map(Argument::Object)
            .ok_or_else(undeclared)
    }
}

pub fn numbers(tree: &Tree) -> Error {
    tree.mistake("functions and numbers (numeric fluents) are not supported")
}
