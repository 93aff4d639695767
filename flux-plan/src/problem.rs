//! A loaded problem, and all that can be done with it.

use std::fmt;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use flux_rules::chr_runtime::trace::Trace;
use flux_rules::{Environment, State};
use rustc_hash::FxHashMap;

use crate::condition::{Condition, Valuation};
use crate::factors::Factors;
use crate::knowledge::Knowledge;
use crate::pddl::syntax::Fact;
use crate::pddl::vocabulary::{Type, Vocabulary};
use crate::search::{self, Relaxation, Sample};
use crate::task::{OperatorId, Task};
use crate::{Action, Budget, Error, Failure, Game, Outcome, Plan, PlayError, Source, World};
use crate::{check, ground, pddl, world};

/// The worlds that each factor has in the first sample for a whole plan, unless it has no more.
const PLAN_LANES: u32 = 256;

/// A domain and a problem in contingent PDDL, checked and grounded.
pub struct Problem {
    name: String,
    pub(crate) task: Task,
    pub(crate) factors: Factors,
    pub(crate) relaxation: Relaxation,
    pub(crate) vocabulary: Vocabulary,
    /// The parameters of each action in the domain.
    pub(crate) signatures: FxHashMap<String, Vec<Type>>,
    operator_ids: FxHashMap<String, OperatorId>,
    meanings: FxHashMap<Fact, Condition>,
    /// Only ever cloned. The lock lets threads share the problem.
    initial: Mutex<Knowledge>,
    hidden: Vec<Valuation>,
}

impl Problem {
    /// Reads the two files, with no time limit.
    ///
    /// # Errors
    /// Those of [`Source::read`] and [`parse`](Self::parse).
    pub fn load(domain: impl AsRef<Path>, problem: impl AsRef<Path>) -> Result<Self, Error> {
        Self::parse(
            &Source::read(domain)?,
            &Source::read(problem)?,
            &Budget::unlimited(),
        )
    }

    /// Reads the two texts.
    ///
    /// # Errors
    /// If one has a [`Mistake`](crate::Mistake), or the time runs out.
    pub fn parse(domain: &Source, problem: &Source, budget: &Budget) -> Result<Self, Error> {
        let definition = pddl::read(domain, problem)?;
        let ground::Grounded {
            task,
            places,
            meanings,
        } = ground::ground(&definition, budget)?;
        let mut knowledge = Knowledge::new(State::default(), &task, budget)?;
        for (constraint, place) in task.constraints.iter().zip(places) {
            if !knowledge.constrain(constraint)? {
                return Err(place.mistake(
                    "no world satisfies the initial state: this contradicts the listed atoms and the constraints before it",
                ));
            }
        }
        let factors = Factors::new(&task);
        let operator_ids = task
            .operator_ids()
            .map(|id| (task.operator(id).action.to_string(), id));
        let mut problem = Self {
            name: definition.name,
            relaxation: Relaxation::new(&task, &factors),
            factors,
            vocabulary: definition.vocabulary,
            signatures: definition
                .schemas
                .into_iter()
                .map(|schema| (schema.name, schema.parameters))
                .collect(),
            operator_ids: operator_ids.collect(),
            meanings,
            initial: Mutex::new(knowledge),
            hidden: Vec::new(),
            task,
        };
        let hidden = definition
            .hidden
            .iter()
            .map(|hidden| world::resolve(&problem, hidden, budget));
        problem.hidden = hidden.collect::<Result<_, _>>()?;
        Ok(problem)
    }

    /// Its name in the file.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The ground actions that may become possible.
    #[must_use]
    pub fn actions(&self) -> impl ExactSizeIterator<Item = &Action> {
        self.task.operators.iter().map(|operator| &operator.action)
    }

    /// Plays one game, with no time limit.
    ///
    /// # Errors
    /// Those of [`Game::turn`].
    pub fn play<E>(&self, environment: E) -> Result<Outcome, PlayError<E::Error>>
    where
        E: Environment<Action = Action, Percept = Vec<bool>>,
    {
        self.game(&Budget::unlimited())?.play(environment)
    }

    /// Starts a game, to be played turn by turn.
    ///
    /// # Errors
    /// If the time runs out.
    pub fn game(&self, budget: &Budget) -> Result<Game<'_>, Error> {
        Game::new(self, budget)
    }

    /// One of the worlds that the initial state allows. The same seed gives the same world.
    ///
    /// # Errors
    /// If the time runs out.
    pub fn draw_world(&self, seed: u64, budget: &Budget) -> Result<World<'_>, Error> {
        Ok(self.world(self.knowledge(budget).any_world(seed)?))
    }

    /// The worlds of the problem's own `(:hidden ..)` sections.
    #[must_use]
    pub fn hidden_worlds(&self) -> Vec<World<'_>> {
        self.hidden
            .iter()
            .map(|values| self.world(values.clone()))
            .collect()
    }

    /// The worlds of the `(:hidden ..)` sections in another file.
    ///
    /// # Errors
    /// If it has none or a mistake, a world does not fit the initial state, or the time runs out.
    pub fn read_worlds(&self, source: &Source, budget: &Budget) -> Result<Vec<World<'_>>, Error> {
        let sections = pddl::hidden_file(source, &self.vocabulary)?;
        sections
            .iter()
            .map(|hidden| Ok(self.world(world::resolve(self, hidden, budget)?)))
            .collect()
    }

    /// A plan that has passed [`check`](Self::check), or `None` if there is no such plan.
    ///
    /// # Errors
    /// If the time or the memory runs out.
    pub fn plan(&self, budget: &Budget) -> Result<Option<Plan>, Error> {
        let knowledge = self.knowledge(budget);
        let mut sample = Sample::new(&self.factors, &knowledge)?;
        sample.refill(&knowledge, PLAN_LANES)?;
        while let Some(plan) = search::whole_plan(self, &sample, budget)? {
            let failures = check::failures(self, &plan, budget, plan.steps().len() + 1)?;
            if failures.is_empty() {
                return Ok(Some(plan));
            }
            let worlds: Vec<_> = failures
                .into_iter()
                .map(|failure| failure.world.values)
                .collect();
            sample.add(&worlds);
        }
        Ok(None)
    }

    /// A world in which the plan fails, or `None` if it reaches the goal in every world.
    ///
    /// # Errors
    /// If the time runs out.
    pub fn check(&self, plan: &Plan, budget: &Budget) -> Result<Option<Failure<'_>>, Error> {
        Ok(check::failures(self, plan, budget, 1)?.into_iter().next())
    }

    /// The reasoning in a game, from the initial state through each of its `turns`, without the
    /// search. Recording stops with the turn that brings it past `firings`.
    ///
    /// # Errors
    /// If the time runs out.
    #[doc(hidden)]
    pub fn trace(
        &self,
        turns: &[(Action, Vec<bool>)],
        firings: usize,
        budget: &Budget,
    ) -> Result<Trace, Error> {
        let mut state = State::default();
        state.start_trace();
        state.annotate("the initial state");
        let mut knowledge = Knowledge::new(state, &self.task, budget)?;
        for constraint in &self.task.constraints {
            knowledge.constrain(constraint)?;
        }
        for ((action, percept), number) in turns.iter().zip(1_usize..) {
            let has_room = knowledge.state.trace().firings().nth(firings).is_none();
            let Some(id) = self.operator_id(action.printed()).filter(|_| has_room) else {
                break;
            };
            let operator = self.task.operator(id);
            knowledge.state.annotate(format_args!(
                "action {number}: {action} {}",
                action.describe(percept)
            ));
            knowledge.apply(operator)?;
            knowledge.assume(&operator.observation(percept))?;
        }
        Ok(knowledge.state.stop_trace())
    }

    pub(crate) fn knowledge(&self, budget: &Budget) -> Knowledge {
        let initial = self.initial.lock().unwrap_or_else(PoisonError::into_inner);
        initial.clone().under(budget)
    }

    pub(crate) fn world(&self, values: Valuation) -> World<'_> {
        World {
            problem: self,
            values,
        }
    }

    pub(crate) fn operator_id(&self, action: &str) -> Option<OperatorId> {
        self.operator_ids.get(action).copied()
    }

    pub(crate) fn meaning(&self, fact: &Fact) -> Condition {
        self.meanings
            .get(fact)
            .cloned()
            .unwrap_or(Condition::constant(false))
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Problem")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}
