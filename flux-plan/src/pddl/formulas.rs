//! Conditions, effects and observations.

use super::syntax::{Effect, Formula};
use super::tree::Tree;
use super::vocabulary::{Type, Vocabulary, too_many_variables};
use crate::Error;
use crate::limits::VARIABLES;

/// Reads formulas, and knows which variables they may use.
pub struct Scope<'v> {
    vocabulary: &'v mut Vocabulary,
    variables: Vec<(String, Type)>,
}

impl<'v> Scope<'v> {
    pub fn new(vocabulary: &'v mut Vocabulary) -> Self {
        Self {
            vocabulary,
            variables: Vec::new(),
        }
    }

    /// Brings the variables in `list` into scope.
    pub fn declare(&mut self, list: &Tree) -> Result<Vec<Type>, Error> {
        let items = list
            .items()
            .ok_or_else(|| list.expected("a list of variables"))?;
        let outer = self.variables.len();
        let mut types = Vec::new();
        for (tree, declared) in self.vocabulary.variables(items)? {
            let name = tree.word().unwrap_or_default();
            if self.variables[outer..]
                .iter()
                .any(|(other, _)| other == name)
            {
                return Err(tree.mistake(format!("the variable `{name}` is declared twice")));
            }
            if self.variables.len() == VARIABLES {
                return Err(too_many_variables(tree));
            }
            self.variables.push((name.to_owned(), declared.clone()));
            types.push(declared);
        }
        Ok(types)
    }

    fn quantified<T>(
        &mut self,
        tree: &Tree,
        read: fn(&mut Self, &Tree) -> Result<T, Error>,
    ) -> Result<(Vec<Type>, Box<T>), Error> {
        let [list, body] = tree.operands()?;
        let outer = self.variables.len();
        let types = self.declare(list)?;
        let body = read(self, body)?;
        self.variables.truncate(outer);
        Ok((types, Box::new(body)))
    }

    pub fn each<T>(
        &mut self,
        trees: &[Tree],
        read: fn(&mut Self, &Tree) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        trees.iter().map(|tree| read(self, tree)).collect()
    }

    pub fn condition(&mut self, tree: &Tree) -> Result<Formula, Error> {
        Ok(match connective(tree) {
            ("and", parts) => Formula::And(self.each(parts, Self::condition)?),
            ("or", parts) => Formula::Or(self.each(parts, Self::condition)?),
            ("not", _) => Formula::Not(Box::new(self.condition(&tree.operands::<1>()?[0])?)),
            ("imply", _) => {
                let [premise, conclusion] = tree.operands()?;
                let denial = Formula::Not(Box::new(self.condition(premise)?));
                Formula::Or(vec![denial, self.condition(conclusion)?])
            }
            ("forall", _) => {
                let (types, body) = self.quantified(tree, Self::condition)?;
                Formula::Forall(types, body)
            }
            ("exists", [first, ..]) if first.items().is_some() => {
                let (types, body) = self.quantified(tree, Self::condition)?;
                Formula::Exists(types, body)
            }
            ("=", _) => {
                let [left, right] = tree.operands()?;
                let argument = |tree| self.vocabulary.argument(tree, &self.variables);
                Formula::Equal(argument(left)?, argument(right)?)
            }
            _ => Formula::Atom(self.vocabulary.atom(tree, &self.variables)?),
        })
    }

    pub fn effect(&mut self, tree: &Tree) -> Result<Effect, Error> {
        Ok(match connective(tree) {
            ("and", parts) => Effect::And(self.each(parts, Self::effect)?),
            ("not", _) => {
                let [atom] = tree.operands()?;
                Effect::Set(self.vocabulary.atom(atom, &self.variables)?, false)
            }
            ("when", _) => {
                let [condition, effect] = tree.operands()?;
                Effect::When(self.condition(condition)?, Box::new(self.effect(effect)?))
            }
            ("forall", _) => {
                let (types, body) = self.quantified(tree, Self::effect)?;
                Effect::Forall(types, body)
            }
            (word @ ("oneof" | "or"), _) => {
                let cause = format!("`{word}`: nondeterministic effects are not supported");
                return Err(tree.mistake(cause));
            }
            _ => Effect::Set(self.vocabulary.atom(tree, &self.variables)?, true),
        })
    }

    pub fn observed(&mut self, tree: &Tree) -> Result<Formula, Error> {
        Ok(match connective(tree) {
            ("and", parts) => Formula::And(self.each(parts, Self::observed)?),
            ("forall", _) => {
                let (types, body) = self.quantified(tree, Self::observed)?;
                Formula::Forall(types, body)
            }
            (word @ ("or" | "not" | "imply" | "when"), _) => {
                let cause = format!("`{word}`: observing anything but atoms is not supported");
                return Err(tree.mistake(cause));
            }
            _ => Formula::Atom(self.vocabulary.atom(tree, &self.variables)?),
        })
    }
}

/// The first word of a list and the rest, where `()` counts as `(and)`.
pub fn connective<'t, 's>(tree: &'t Tree<'s>) -> (&'t str, &'t [Tree<'s>]) {
    match tree.items() {
        Some([]) => ("and", &[]),
        _ => tree.form().unwrap_or_default(),
    }
}
