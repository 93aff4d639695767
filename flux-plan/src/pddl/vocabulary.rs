//! The declared names: types, objects and predicates.

use rustc_hash::FxHashMap;

use super::syntax::Fact;
use super::tree::Tree;
use super::typed_list::groups;
use crate::Error;
use crate::limits::{TYPES, VARIABLES};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ObjectId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PredicateId(usize);

/// One type, or the members of an `either`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type(Vec<TypeId>);

const OBJECT: TypeId = TypeId(0);

/// Named things, numbered in the order of their declarations.
#[derive(Debug, Default)]
struct Table<T> {
    entries: Vec<(String, T)>,
    numbers: FxHashMap<String, usize>,
}

impl<T: Default> Table<T> {
    fn find(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    fn declare(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| {
            self.numbers.insert(name.to_owned(), self.entries.len());
            self.entries.push((name.to_owned(), T::default()));
            self.entries.len() - 1
        })
    }
}

#[derive(Debug, Default)]
pub struct Vocabulary {
    /// Each with the types above it, `object` aside.
    types: Table<Vec<TypeId>>,
    /// Without `:types`, a type is declared by its use.
    types_are_declared: bool,
    objects: Table<Vec<TypeId>>,
    predicates: Table<Vec<Type>>,
}

impl Vocabulary {
    pub fn new() -> Self {
        let mut vocabulary = Self::default();
        vocabulary.types.declare("object");
        vocabulary
    }

    pub fn declare_types(&mut self, list: &[Tree]) -> Result<(), Error> {
        for (items, parents) in groups(list)? {
            for tree in items {
                let child = self.add_type(tree, tree.name("a type")?)?;
                for &(tree, name) in &parents {
                    let parent = self.add_type(tree, name)?;
                    self.make_subtype(tree, child, parent)?;
                }
            }
        }
        self.types_are_declared = true;
        Ok(())
    }

    fn add_type(&mut self, tree: &Tree, name: &str) -> Result<TypeId, Error> {
        match self.types.declare(name) {
            TYPES.. => Err(tree.mistake(format!("more types than the limit of {TYPES}"))),
            number => Ok(TypeId(number)),
        }
    }

    fn make_subtype(&mut self, tree: &Tree, child: TypeId, parent: TypeId) -> Result<(), Error> {
        if self.is_subtype(child, parent) {
            return Ok(());
        }
        if child != OBJECT && self.is_subtype(parent, child) {
            let name = &self.types.entries[child.0].0;
            return Err(tree.mistake(format!("this makes `{name}` a subtype of itself")));
        }
        let mut above = self.types.entries[parent.0].1.clone();
        above.push(parent);
        for (number, (_, supertypes)) in self.types.entries.iter_mut().enumerate() {
            if number == child.0 || supertypes.contains(&child) {
                supertypes.extend(&above);
                supertypes.sort_by_key(|id| id.0);
                supertypes.dedup();
            }
        }
        Ok(())
    }

    fn resolve(&mut self, names: &[(&Tree, &str)]) -> Result<Type, Error> {
        let mut ids = Vec::new();
        for &(tree, name) in names {
            if self.types_are_declared && self.types.find(name).is_none() {
                return Err(tree.mistake(format!("the type `{name}` is not declared")));
            }
            ids.push(self.add_type(tree, name)?);
        }
        if ids.is_empty() {
            ids.push(OBJECT);
        }
        ids.sort_by_key(|id| id.0);
        ids.dedup();
        Ok(Type(ids))
    }

    /// An object that is declared twice has both types.
    pub fn declare_objects(&mut self, list: &[Tree]) -> Result<(), Error> {
        for (items, names) in groups(list)? {
            let Type(ids) = self.resolve(&names)?;
            for tree in items {
                let number = self.objects.declare(tree.name("an object")?);
                let types = &mut self.objects.entries[number].1;
                types.retain(|id| !ids.contains(id));
                types.extend(&ids);
            }
        }
        Ok(())
    }

    pub fn declare_predicates(&mut self, list: &[Tree]) -> Result<(), Error> {
        for tree in list {
            let Some([head, rest @ ..]) = tree.items() else {
                return Err(tree.expected("a predicate such as `(at ?x - place)`"));
            };
            let name = head.name("the name of a predicate")?;
            let types: Vec<_> = self.variables(rest)?.into_iter().map(|(_, t)| t).collect();
            if self
                .predicate(name)
                .is_some_and(|id| self.parameters(id) != types)
            {
                return Err(head.mistake(format!("the predicate `{name}` is declared twice")));
            }
            let number = self.predicates.declare(name);
            self.predicates.entries[number].1 = types;
        }
        Ok(())
    }

    /// Reads `?a ?b - type ..`.
    pub fn variables<'t, 's>(
        &mut self,
        list: &'t [Tree<'s>],
    ) -> Result<Vec<(&'t Tree<'s>, Type)>, Error> {
        let mut variables = Vec::new();
        for (items, names) in groups(list)? {
            let declared = self.resolve(&names)?;
            for tree in items {
                if !tree
                    .word()
                    .is_some_and(|w| w.len() > 1 && w.starts_with('?'))
                {
                    return Err(tree.expected("a variable such as `?x`"));
                }
                if variables.len() == VARIABLES {
                    return Err(too_many_variables(tree));
                }
                variables.push((tree, declared.clone()));
            }
        }
        Ok(variables)
    }

    pub fn object(&self, name: &str) -> Option<ObjectId> {
        self.objects.find(name).map(ObjectId)
    }

    pub fn predicate(&self, name: &str) -> Option<PredicateId> {
        self.predicates.find(name).map(PredicateId)
    }

    pub fn parameters(&self, predicate: PredicateId) -> &[Type] {
        &self.predicates.entries[predicate.0].1
    }

    fn is_subtype(&self, child: TypeId, parent: TypeId) -> bool {
        child == parent || parent == OBJECT || self.types.entries[child.0].1.contains(&parent)
    }

    fn includes(&self, wanted: &Type, id: TypeId) -> bool {
        wanted.0.iter().any(|&parent| self.is_subtype(id, parent))
    }

    pub fn has_type(&self, object: ObjectId, wanted: &Type) -> bool {
        let types = &self.objects.entries[object.0].1;
        types.iter().any(|&id| self.includes(wanted, id))
    }

    /// Whether an object can be of both types.
    pub fn overlap(&self, a: &Type, b: &Type) -> bool {
        let mut types = (0..self.types.entries.len()).map(TypeId);
        a == b
            || types.any(|id| self.includes(a, id) && self.includes(b, id))
            || self
                .objects()
                .any(|o| self.has_type(o, a) && self.has_type(o, b))
    }

    pub fn objects(&self) -> impl ExactSizeIterator<Item = ObjectId> + use<> {
        (0..self.objects.entries.len()).map(ObjectId)
    }

    pub fn predicates(&self) -> impl Iterator<Item = PredicateId> + use<> {
        (0..self.predicates.entries.len()).map(PredicateId)
    }

    fn object_name(&self, object: ObjectId) -> &str {
        &self.objects.entries[object.0].0
    }

    pub fn type_of(&self, object: ObjectId) -> Type {
        Type(self.objects.entries[object.0].1.clone())
    }

    pub fn type_name(&self, Type(ids): &Type) -> String {
        let names = ids
            .iter()
            .map(|id| format!("`{}`", self.types.entries[id.0].0));
        names.collect::<Vec<_>>().join(" or ")
    }

    /// `(name object ..)`.
    pub fn print(&self, name: &str, objects: &[ObjectId]) -> String {
        let mut text = format!("({name}");
        for &object in objects {
            text.extend([" ", self.object_name(object)]);
        }
        text + ")"
    }

    pub fn fact_name(&self, fact: &Fact) -> String {
        self.print(&self.predicates.entries[fact.predicate.0].0, &fact.objects)
    }
}

pub fn too_many_variables(tree: &Tree) -> Error {
    tree.mistake(format!("more variables than the limit of {VARIABLES}"))
}
