//! A simulator of contingent PDDL that judges the `flux` command, and shares no code with it.
//!
//! It keeps the hidden world, and in a SAT solver all worlds that fit the observations so far.

mod circuit;
mod semantics;
mod start;
mod tree;

use anyhow::{Context, Result, ensure};

use circuit::Circuit;
use semantics::{Bindings, Evaluator, State, Universe};
use tree::{Tree, typed};

/// The files of a problem.
pub struct Rules {
    domain: Tree,
    problem: Tree,
    universe: Universe,
}

/// One game in a hidden world.
pub struct Referee<'r> {
    rules: &'r Rules,
    circuit: Circuit,
    possible: State,
    hidden: State,
}

impl Rules {
    /// # Errors
    /// If the brackets do not match.
    pub fn new(domain: &str, problem: &str) -> Result<Self> {
        let (domain, problem) = (Tree::parse(domain)?, Tree::parse(problem)?);
        let universe = Universe::new(&domain, &problem);
        Ok(Self {
            domain,
            problem,
            universe,
        })
    }

    /// A game in the world that `seed` draws.
    #[must_use]
    pub fn referee(&self, seed: u64) -> Referee<'_> {
        let mut circuit = Circuit::new();
        let init = self.problem.sections(":init").next().unwrap_or_default();
        let (possible, choices) = start::allowed(init, &self.universe, &mut circuit);
        Referee {
            rules: self,
            hidden: start::draw(&possible, choices, &mut circuit, seed),
            circuit,
            possible,
        }
    }
}

impl Referee<'_> {
    fn knows(&mut self, formula: &Tree, bindings: &Bindings) -> bool {
        let mut evaluator = Evaluator {
            universe: &self.rules.universe,
            circuit: &mut self.circuit,
            state: &self.possible,
        };
        let claim = evaluator.formula(formula, bindings);
        self.circuit.entails(claim)
    }

    /// Whether the goal holds in every world that fits the observations.
    pub fn is_won(&mut self) -> bool {
        let goal = self.rules.problem.sections(":goal").flatten().next();
        goal.is_some_and(|goal| self.knows(goal, &Bindings::new()))
    }

    /// Does `action` in the hidden world, and returns the observed atoms with their values.
    ///
    /// # Errors
    /// If there is no such action, or its precondition fails in a world that fits the observations.
    pub fn perform(&mut self, action: &str) -> Result<Vec<(String, bool)>> {
        let Rules {
            domain, universe, ..
        } = self.rules;
        let call = Tree::parse(action)?;
        let schema = domain
            .sections(":action")
            .find(|schema| schema[0].word == call.head());
        let schema = schema.with_context(|| format!("there is no action {action}"))?;
        let nothing = Tree::default();
        let field = |key| {
            schema
                .iter()
                .skip_while(|item| item.word != key)
                .nth(1)
                .unwrap_or(&nothing)
        };

        let parameters = typed(&field(":parameters").items);
        let fits = |((_, kind), given): (&(String, String), &Tree)| {
            universe.members(kind).any(|o| *o == given.word)
        };
        ensure!(
            parameters.len() == call.rest().len() && parameters.iter().zip(call.rest()).all(fits),
            "{action} has wrong arguments"
        );
        let names = parameters.into_iter().map(|(name, _)| name);
        let bindings = names
            .zip(call.rest().iter().map(|given| given.word.clone()))
            .collect();
        ensure!(
            self.knows(field(":precondition"), &bindings),
            "the precondition of {action} is not known"
        );

        for state in [&mut self.possible, &mut self.hidden] {
            let circuit = &mut self.circuit;
            let changes = Evaluator {
                universe,
                circuit,
                state,
            }
            .changes(field(":effect"), &bindings);
            state.extend(changes);
        }
        let observe = |atom: String| {
            let value = self.hidden.get(&atom) == Some(&self.circuit.constant(true));
            if let Some(&possible) = self.possible.get(&atom) {
                self.circuit.require_any(vec![possible ^ !value]);
            }
            (atom, value)
        };
        Ok(universe
            .observed(field(":observe"), &bindings)
            .into_iter()
            .map(observe)
            .collect())
    }
}

#[cfg(test)]
mod tests {
    use super::Rules;

    const DOMAIN: &str = "(define (domain d) (:predicates (under ?m) (inside))
        (:action lift :parameters (?m) :observe (under ?m))
        (:action try :parameters (?m) :effect (when (under ?m) (inside)))
        (:action unlock :parameters (?m) :precondition (under ?m) :effect (inside)))";
    const PROBLEM: &str = "(define (problem p) (:objects a b)
        (:init (oneof (under a) (under b))) (:goal (inside)))";

    #[test]
    fn luck_is_not_knowledge() {
        let rules = Rules::new(DOMAIN, PROBLEM).unwrap();
        let mut found = Vec::new();
        for seed in 0..8 {
            let mut referee = rules.referee(seed);
            assert!(
                referee.perform("(unlock a)").is_err() && referee.perform("(unlock b)").is_err()
            );
            assert!(referee.perform("(lift c)").is_err());
            referee.perform("(try a)").unwrap();
            assert!(!referee.is_won());

            let under_a = referee.perform("(lift a)").unwrap()[0].1;
            assert_eq!(referee.is_won(), under_a);
            assert_eq!(referee.perform("(unlock b)").is_ok(), !under_a);
            assert!(referee.is_won());
            found.push(under_a);
        }
        assert!(found.contains(&true) && found.contains(&false));
    }
}
