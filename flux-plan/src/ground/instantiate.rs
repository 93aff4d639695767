//! Formulas and effects with objects for their variables.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::condition::{AtomId, Condition};
use crate::limits::{GROUND_SIZE, GROUNDING_STEPS};
use crate::pddl::syntax::{self, Fact, Formula, Schema};
use crate::pddl::vocabulary::{ObjectId, PredicateId, Type, Vocabulary};
use crate::source::Place;
use crate::task::{Effect, Operator};
use crate::{Action, Budget, Error};

pub struct Grounder<'d> {
    pub vocabulary: &'d Vocabulary,
    budget: &'d Budget,
    /// What is blamed if a limit is reached.
    pub place: Place<'d>,
    steps: usize,
    size: usize,
    members: FxHashMap<Type, Rc<[ObjectId]>>,
    /// The predicates whose atoms are false unless they have an id by now.
    pub closed: FxHashSet<PredicateId>,
    pub ids: FxHashMap<Fact, AtomId>,
    pub facts: Vec<Fact>,
    pub initial: Vec<Option<bool>>,
}

type Visit<'v, 'd> = &'v mut dyn FnMut(&mut Grounder<'d>, &mut Vec<ObjectId>) -> Result<(), Error>;

impl<'d> Grounder<'d> {
    pub fn new(vocabulary: &'d Vocabulary, place: Place<'d>, budget: &'d Budget) -> Self {
        Self {
            vocabulary,
            budget,
            place,
            steps: 0,
            size: 0,
            members: FxHashMap::default(),
            closed: FxHashSet::default(),
            ids: FxHashMap::default(),
            facts: Vec::new(),
            initial: Vec::new(),
        }
    }

    pub fn too_large(&self, most: usize, what: &str) -> Error {
        self.place.mistake(format!(
            "the problem is too large: grounding this exceeds the limit of {most} {what}"
        ))
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.steps += steps;
        if self.steps > GROUNDING_STEPS {
            return Err(self.too_large(GROUNDING_STEPS, "steps"));
        }
        self.budget.check()
    }

    fn grow(&mut self) -> Result<(), Error> {
        self.size += 1;
        if self.size > GROUND_SIZE {
            return Err(self.too_large(GROUND_SIZE, "atoms"));
        }
        Ok(())
    }

    /// A new atom is false at the start.
    pub fn id(&mut self, fact: Fact) -> Result<AtomId, Error> {
        self.grow()?;
        Ok(*self.ids.entry(fact).or_insert_with_key(|fact| {
            self.facts.push(fact.clone());
            self.initial.push(Some(false));
            AtomId(self.facts.len() - 1)
        }))
    }

    pub fn members(&mut self, wanted: &Type) -> Result<Rc<[ObjectId]>, Error> {
        if !self.members.contains_key(wanted) {
            let objects = self.vocabulary.objects();
            self.spend(objects.len())?;
            let members = objects.filter(|&object| self.vocabulary.has_type(object, wanted));
            self.members.insert(wanted.clone(), members.collect());
        }
        Ok(Rc::clone(&self.members[wanted]))
    }

    /// Calls `visit` with `bindings` extended by each choice of objects of those types.
    fn each_binding(
        &mut self,
        types: &[Type],
        bindings: &mut Vec<ObjectId>,
        visit: Visit<'_, 'd>,
    ) -> Result<(), Error> {
        self.spend(1)?;
        let Some((first, rest)) = types.split_first() else {
            return visit(self, bindings);
        };
        for &object in self.members(first)?.iter() {
            bindings.push(object);
            self.each_binding(rest, bindings, visit)?;
            bindings.pop();
        }
        Ok(())
    }

    fn literal(&mut self, fact: Fact, value: bool) -> Result<Condition, Error> {
        if self.closed.contains(&fact.predicate) {
            let initial = self
                .ids
                .get(&fact)
                .map_or(Some(false), |id| self.initial[id.0]);
            if let Some(constant) = initial {
                return Ok(Condition::constant(constant == value));
            }
        }
        Ok(self.id(fact)?.is(value).into())
    }

    /// That `formula` has the truth value `value`.
    pub fn condition(
        &mut self,
        formula: &Formula,
        value: bool,
        bindings: &mut Vec<ObjectId>,
    ) -> Result<Condition, Error> {
        self.spend(1)?;
        let all = matches!(formula, Formula::And(_) | Formula::Forall(..)) == value;
        let mut parts = Vec::new();
        match formula {
            Formula::Atom(atom) => return self.literal(atom.bound(bindings), value),
            Formula::Equal(a, b) => {
                let equal = a.bound(bindings) == b.bound(bindings);
                return Ok(Condition::constant(equal == value));
            }
            Formula::Not(inner) => return self.condition(inner, !value, bindings),
            Formula::And(formulas) | Formula::Or(formulas) => {
                for formula in formulas {
                    let part = self.condition(formula, value, bindings)?;
                    if part.as_constant() == Some(!all) {
                        return Ok(part);
                    }
                    parts.push(part);
                }
            }
            Formula::Forall(types, body) | Formula::Exists(types, body) => {
                self.each_binding(types, bindings, &mut |grounder, bindings| {
                    match grounder.condition(body, value, bindings)? {
                        part if part.as_constant().is_none() => parts.push(part),
                        part if part.as_constant() == Some(!all) => parts = vec![part],
                        _ => {}
                    }
                    Ok(())
                })?;
            }
        }
        Ok(Condition::junction(all, parts))
    }

    /// Adds the literals of `effect` to `effects[within]`, and a new effect for each `when`.
    fn effect(
        &mut self,
        effect: &syntax::Effect,
        within: usize,
        bindings: &mut Vec<ObjectId>,
        effects: &mut Vec<Effect>,
    ) -> Result<(), Error> {
        self.spend(1)?;
        match effect {
            syntax::Effect::Set(atom, value) => {
                let atom = self.id(atom.bound(bindings))?;
                effects[within].literals.push(atom.is(*value));
            }
            syntax::Effect::And(parts) => {
                for part in parts {
                    self.effect(part, within, bindings, effects)?;
                }
            }
            syntax::Effect::Forall(types, body) => {
                self.each_binding(types, bindings, &mut |grounder, bindings| {
                    grounder.effect(body, within, bindings, effects)
                })?;
            }
            syntax::Effect::When(condition, body) => {
                let condition = self.condition(condition, true, bindings)?;
                match condition.as_constant() {
                    Some(false) => {}
                    Some(true) => self.effect(body, within, bindings, effects)?,
                    None => {
                        let outer = effects[within].condition.clone();
                        outer.atoms().try_for_each(|_| self.grow())?;
                        effects.push(Effect {
                            condition: Condition::all([outer, condition]),
                            literals: Vec::new(),
                        });
                        self.effect(body, effects.len() - 1, bindings, effects)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn observed(
        &mut self,
        formula: &Formula,
        bindings: &mut Vec<ObjectId>,
        facts: &mut Vec<Fact>,
    ) -> Result<(), Error> {
        match formula {
            Formula::Atom(atom) => {
                facts.push(atom.bound(bindings));
                self.grow()
            }
            Formula::And(parts) => parts
                .iter()
                .try_for_each(|part| self.observed(part, bindings, facts)),
            Formula::Forall(types, body) => {
                self.each_binding(types, bindings, &mut |grounder, bindings| {
                    grounder.observed(body, bindings, facts)
                })
            }
            _ => unreachable!("the reader lets nothing else be observed"),
        }
    }

    /// `None` if the precondition cannot hold.
    pub fn operator(
        &mut self,
        schema: &Schema,
        mut bindings: Vec<ObjectId>,
    ) -> Result<Option<Operator>, Error> {
        let precondition = self.condition(&schema.precondition, true, &mut bindings)?;
        if precondition.as_constant() == Some(false) {
            return Ok(None);
        }
        let mut effects = vec![Effect {
            condition: Condition::constant(true),
            literals: Vec::new(),
        }];
        self.effect(&schema.effect, 0, &mut bindings, &mut effects)?;
        let mut facts = Vec::new();
        self.observed(&schema.observed, &mut bindings, &mut facts)?;
        let names = facts.iter().map(|fact| self.vocabulary.fact_name(fact));
        let action = Action::new(
            self.vocabulary.print(&schema.name, &bindings),
            names.collect(),
        );
        let observed = facts.into_iter().map(|fact| self.literal(fact, true));
        Ok(Some(Operator {
            action,
            precondition,
            effects,
            observed: observed.collect::<Result<_, _>>()?,
        }))
    }
}
