//! Finds the objects for which an action's required atoms can hold.
//!
//! Each atom that can become true is joined once with those that came before it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::instantiate::Grounder;
use crate::Error;
use crate::condition::AtomId;
use crate::limits::GROUND_ACTIONS;
use crate::pddl::syntax::{Argument, Atom, Fact, Formula, Schema};
use crate::pddl::vocabulary::{ObjectId, PredicateId};
use crate::task::Operator;

/// A predicate, and perhaps the object at one of its positions.
type Key = (PredicateId, Option<(usize, ObjectId)>);
type Partial = Vec<Option<ObjectId>>;

/// One schema, and the atoms with parameters that its precondition cannot do without.
struct Rule<'d> {
    number: usize,
    schema: &'d Schema<'d>,
    required: Vec<&'d Atom>,
}

#[derive(Default)]
struct Found {
    tried: FxHashSet<(usize, Vec<ObjectId>)>,
    operators: Vec<Operator>,
    reached: FxHashSet<AtomId>,
    /// The reached atoms, in the order in which they are joined.
    queue: Vec<AtomId>,
}

struct Join<'j, 'd> {
    grounder: &'j mut Grounder<'d>,
    index: &'j FxHashMap<Key, Vec<AtomId>>,
    found: &'j mut Found,
    rule: &'j Rule<'d>,
}

pub fn operators<'d>(
    grounder: &mut Grounder<'d>,
    schemas: &'d [Schema<'d>],
) -> Result<Vec<Operator>, Error> {
    let rules: Vec<_> = schemas.iter().enumerate().map(Rule::new).collect();
    let mut triggers: FxHashMap<_, Vec<_>> = FxHashMap::default();
    let mut index: FxHashMap<Key, Vec<AtomId>> = FxHashMap::default();
    let mut found = Found::default();
    for (number, _) in grounder
        .initial
        .iter()
        .enumerate()
        .filter(|(_, value)| **value != Some(false))
    {
        found.reach(AtomId(number));
    }
    for rule in &rules {
        for &atom in &rule.required {
            triggers
                .entry(atom.predicate)
                .or_default()
                .push((rule, atom));
        }
        if rule.required.is_empty() {
            Join::new(grounder, &index, &mut found, rule).extend(&rule.unbound())?;
        }
    }
    let mut next = 0;
    while let Some(&id) = found.queue.get(next) {
        next += 1;
        let fact = grounder.facts[id.0].clone();
        let positions = fact.objects.iter().copied().enumerate().map(Some);
        for position in positions.chain([None]) {
            index
                .entry((fact.predicate, position))
                .or_default()
                .push(id);
        }
        for &(rule, atom) in triggers.get(&fact.predicate).into_iter().flatten() {
            let mut join = Join::new(grounder, &index, &mut found, rule);
            join.grounder.spend(1)?;
            if let Some(partial) = join.unify(atom, &fact, &rule.unbound()) {
                join.extend(&partial)?;
            }
        }
    }
    Ok(found.operators)
}

impl<'d> Rule<'d> {
    fn new((number, schema): (usize, &'d Schema<'d>)) -> Self {
        let mut required = Vec::new();
        let mut pending = vec![&schema.precondition];
        while let Some(formula) = pending.pop() {
            match formula {
                Formula::And(parts) => pending.extend(parts),
                Formula::Atom(atom) if atom.arguments.iter().any(is_variable) => {
                    required.push(atom);
                }
                _ => {}
            }
        }
        Self {
            number,
            schema,
            required,
        }
    }

    fn unbound(&self) -> Partial {
        vec![None; self.schema.parameters.len()]
    }
}

fn is_variable(argument: &Argument) -> bool {
    matches!(argument, Argument::Variable(_))
}

fn value(argument: Argument, partial: &Partial) -> Option<ObjectId> {
    match argument {
        Argument::Object(object) => Some(object),
        Argument::Variable(position) => partial[position],
    }
}

impl Found {
    fn reach(&mut self, atom: AtomId) {
        if self.reached.insert(atom) {
            self.queue.push(atom);
        }
    }
}

impl<'j, 'd> Join<'j, 'd> {
    fn new(
        grounder: &'j mut Grounder<'d>,
        index: &'j FxHashMap<Key, Vec<AtomId>>,
        found: &'j mut Found,
        rule: &'j Rule<'d>,
    ) -> Self {
        grounder.place = rule.schema.place;
        Self {
            grounder,
            index,
            found,
            rule,
        }
    }

    fn unify(&self, atom: &Atom, fact: &Fact, partial: &Partial) -> Option<Partial> {
        let mut partial = partial.clone();
        for (&argument, &object) in atom.arguments.iter().zip(&fact.objects) {
            match (value(argument, &partial), argument) {
                (None, Argument::Variable(position)) => {
                    let wanted = &self.rule.schema.parameters[position];
                    let fits = self.grounder.vocabulary.has_type(object, wanted);
                    partial[position] = Some(fits.then_some(object)?);
                }
                (bound, _) if bound == Some(object) => {}
                _ => return None,
            }
        }
        Some(partial)
    }

    /// The shortest list in the index that has every match of `atom`.
    fn candidates(&self, atom: &Atom, partial: &Partial) -> &'j [AtomId] {
        let bound = atom.arguments.iter().enumerate();
        let bound = bound.filter_map(|(position, &a)| Some((position, value(a, partial)?)));
        let lists = bound.map(Some).chain([None]).map(|position| {
            self.index
                .get(&(atom.predicate, position))
                .map_or(&[][..], Vec::as_slice)
        });
        lists.min_by_key(|list| list.len()).unwrap_or_default()
    }

    /// Binds at least one more parameter, so the depth is at most their number.
    fn extend(&mut self, partial: &Partial) -> Result<(), Error> {
        self.grounder.spend(1 + self.rule.required.len())?;
        let mut narrowest: Option<(&Atom, &[AtomId])> = None;
        for &atom in &self.rule.required {
            let objects = atom.arguments.iter().map(|&a| value(a, partial));
            if let Some(objects) = objects.collect() {
                let predicate = atom.predicate;
                let id = self.grounder.ids.get(&Fact { predicate, objects });
                if !id.is_some_and(|id| self.found.reached.contains(id)) {
                    return Ok(());
                }
                continue;
            }
            let candidates = self.candidates(atom, partial);
            if narrowest.is_none_or(|(_, others)| candidates.len() < others.len()) {
                narrowest = Some((atom, candidates));
            }
        }
        if let Some((atom, candidates)) = narrowest {
            self.grounder.spend(candidates.len())?;
            for id in candidates {
                if let Some(partial) = self.unify(atom, &self.grounder.facts[id.0], partial) {
                    self.extend(&partial)?;
                }
            }
        } else if let Some(free) = partial.iter().position(Option::is_none) {
            let mut partial = partial.clone();
            for &object in self
                .grounder
                .members(&self.rule.schema.parameters[free])?
                .iter()
            {
                partial[free] = Some(object);
                self.extend(&partial)?;
            }
        } else {
            self.add(partial.iter().flatten().copied().collect())?;
        }
        Ok(())
    }

    fn add(&mut self, bindings: Vec<ObjectId>) -> Result<(), Error> {
        let key = (self.rule.number, bindings.clone());
        if self.found.tried.contains(&key) {
            return Ok(());
        }
        let Some(operator) = self.grounder.operator(self.rule.schema, bindings)? else {
            return Ok(());
        };
        if self.found.operators.len() == GROUND_ACTIONS {
            return Err(self.grounder.too_large(GROUND_ACTIONS, "actions"));
        }
        let literals = operator.effects.iter().flat_map(|effect| &effect.literals);
        for literal in literals.filter(|literal| literal.value()) {
            self.found.reach(literal.atom());
        }
        self.found.tried.insert(key);
        self.found.operators.push(operator);
        Ok(())
    }
}
