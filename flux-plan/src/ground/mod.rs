//! From a definition to the ground actions and atoms that are reachable.

mod instantiate;
mod join;
mod prune;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::condition::Condition;
use crate::pddl::syntax::{Definition, Effect, Fact, Initial};
use crate::pddl::vocabulary::PredicateId;
use crate::source::Place;
use crate::task::{Constraint, Task};
use crate::{Budget, Error};
use instantiate::Grounder;
use prune::Renumbering;

pub struct Grounded<'s> {
    pub task: Task,
    /// Where each of the task's constraints stands.
    pub places: Vec<Place<'s>>,
    /// That the fact holds, in the task's terms. One that is not here never does.
    pub meanings: FxHashMap<Fact, Condition>,
}

pub fn ground<'d>(
    definition: &'d Definition<'d>,
    budget: &'d Budget,
) -> Result<Grounded<'d>, Error> {
    let vocabulary = &definition.vocabulary;
    let (goal_place, goal) = &definition.goal;
    let mut grounder = Grounder::new(vocabulary, *goal_place, budget);
    let (places, constraints): (_, Vec<_>) = initial_state(&mut grounder, &definition.init)?
        .into_iter()
        .unzip();

    grounder.closed = vocabulary.predicates().collect();
    for schema in &definition.schemas {
        remove_changed(&schema.effect, &mut grounder.closed);
    }
    let operators = join::operators(&mut grounder, &definition.schemas)?;
    grounder.place = *goal_place;
    let goal = grounder.condition(goal, true, &mut Vec::new())?;

    let renumbering = Renumbering::new(&mut grounder, &operators)?;
    let kept = renumbering.kept.iter();
    let constraint = |constraint: &Constraint| match constraint {
        Constraint::OneOf(parts) => Constraint::OneOf(
            parts
                .iter()
                .map(|part| renumbering.condition(part))
                .collect(),
        ),
        Constraint::Holds(condition) => Constraint::Holds(renumbering.condition(condition)),
    };
    let task = Task {
        atoms: kept
            .clone()
            .map(|atom| vocabulary.fact_name(&grounder.facts[atom.0]))
            .collect(),
        initial: kept.map(|atom| grounder.initial[atom.0]).collect(),
        constraints: constraints.iter().map(constraint).collect(),
        operators: operators
            .into_iter()
            .filter_map(|operator| renumbering.operator(operator))
            .collect(),
        goal: renumbering.condition(&goal),
    };
    Ok(Grounded {
        task,
        places,
        meanings: grounder
            .facts
            .into_iter()
            .zip(renumbering.meanings)
            .collect(),
    })
}

/// Gives the grounder each atom's first value, and returns the constraints on those that have none.
fn initial_state<'d>(
    grounder: &mut Grounder<'d>,
    init: &[(Place<'d>, Initial)],
) -> Result<Vec<(Place<'d>, Constraint)>, Error> {
    let mut constraints = Vec::new();
    let mut listed = FxHashMap::default();
    for (place, statement) in init {
        grounder.place = *place;
        let mut condition = |formula| grounder.condition(formula, true, &mut Vec::new());
        match statement {
            Initial::OneOf(parts) => {
                let parts = parts.iter().map(condition).collect::<Result<Vec<_>, _>>()?;
                // To name an atom twice is a slip, and does not make it false.
                let mut seen = FxHashSet::default();
                let parts = parts.into_iter().filter(|part| seen.insert(part.clone()));
                constraints.push((*place, Constraint::OneOf(parts.collect())));
            }
            Initial::Holds(formula) => {
                constraints.push((*place, Constraint::Holds(condition(formula)?)));
            }
            Initial::Unknown(fact) => drop(grounder.id(fact.clone())?),
            Initial::Listed(fact, value) => {
                if listed.insert(grounder.id(fact.clone())?, *value) == Some(!value) {
                    let name = grounder.vocabulary.fact_name(fact);
                    return Err(place.mistake(format!(
                        "no world satisfies the initial state: {name} is listed as both true and false"
                    )));
                }
            }
        }
    }
    grounder.initial.fill(None);
    for (atom, value) in listed {
        grounder.initial[atom.0] = Some(value);
    }
    Ok(constraints)
}

fn remove_changed(effect: &Effect, predicates: &mut FxHashSet<PredicateId>) {
    match effect {
        Effect::Set(atom, _) => drop(predicates.remove(&atom.predicate)),
        Effect::And(parts) => parts
            .iter()
            .for_each(|part| remove_changed(part, predicates)),
        Effect::When(_, body) | Effect::Forall(_, body) => remove_changed(body, predicates),
    }
}
