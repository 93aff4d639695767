//! What the agent knows: a `State<Exact>`, spoken to in the task's terms.

use std::borrow::Cow;
use std::sync::Arc;

use flux_rules::exact::{Change, Exact, ExactState, Proposition};
use flux_rules::{Any, Effects, Fluent, State, fluents};

use crate::condition::{AtomId, Condition, Valuation};
use crate::task::{Constraint, Operator, Task};
use crate::{Budget, Error};

fluents! {
    /// The atom, as it is printed, holds.
    now(atom);
    /// It held when the state was told to [`remember`](Knowledge::remember).
    then(atom);
}

#[derive(Clone)]
pub struct Knowledge {
    pub state: State<Exact>,
    /// The `now` of each atom.
    fluents: Arc<[Fluent]>,
    budget: Budget,
}

impl Knowledge {
    /// Tells an empty `state` the task's initial values, but not yet its constraints.
    pub fn new(state: State<Exact>, task: &Task, budget: &Budget) -> Result<Self, Error> {
        let fluents: Arc<[_]> = task.atoms.iter().map(|atom| now(atom.as_str())).collect();
        let with = |wanted| {
            let atoms = fluents.iter().zip(&task.initial);
            atoms
                .filter(move |(_, value)| **value == wanted)
                .map(|(fluent, _)| fluent.clone())
        };
        let mut knowledge = Self {
            state,
            fluents: Arc::clone(&fluents),
            budget: budget.clone(),
        }
        .under(budget);
        let result = knowledge.state.transaction(|state| {
            state.not_holds_all(now(Any))?;
            state.update(with(Some(true)), [])?;
            with(None).try_for_each(|open| state.cancel(open))
        });
        knowledge.answer(result).map(|()| knowledge)
    }

    fn now(&self, atom: AtomId) -> Fluent {
        self.fluents[atom.0].clone()
    }

    fn then(&self, atom: AtomId) -> Fluent {
        then(self.fluents[atom.0].args()[0].clone())
    }

    fn proposition(&self, condition: &Condition) -> Proposition {
        let of = |part| self.proposition(part);
        match condition {
            Condition::Literal(literal) if literal.value() => self.now(literal.atom()).into(),
            Condition::Literal(literal) => !self.now(literal.atom()),
            Condition::All(parts) => Proposition::all(parts.iter().map(of)),
            Condition::Any(parts) => Proposition::any(parts.iter().map(of)),
        }
    }

    pub fn under(mut self, budget: &Budget) -> Self {
        self.state.set_limits(budget.limits());
        self.budget = budget.clone();
        self
    }

    fn answer<T>(&self, result: Result<T, flux_rules::Error>) -> Result<T, Error> {
        result.map_err(|error| self.budget.explain(error))
    }

    fn consistent(&self, result: Result<(), flux_rules::Error>) -> Result<bool, Error> {
        match result {
            Err(flux_rules::Error::Contradiction { .. }) => Ok(false),
            other => self.answer(other).map(|()| true),
        }
    }

    /// Keeps the worlds that satisfy `condition`. If there are none, it is false and changes nothing.
    pub fn assume(&mut self, condition: &Condition) -> Result<bool, Error> {
        let result = self.state.assert(self.proposition(condition));
        self.consistent(result)
    }

    /// As [`assume`](Self::assume).
    pub fn constrain(&mut self, constraint: &Constraint) -> Result<bool, Error> {
        match constraint {
            Constraint::Holds(condition) => self.assume(condition),
            Constraint::OneOf(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.proposition(part)).collect();
                let result = self.state.exactly(1, parts);
                self.consistent(result)
            }
        }
    }

    pub fn apply(&mut self, operator: &Operator) -> Result<(), Error> {
        if operator.effects.is_empty() {
            return Ok(());
        }
        let change = operator
            .effects
            .iter()
            .fold(Change::new(), |change, effect| {
                let effects = effect
                    .literals
                    .iter()
                    .fold(Effects::new(), |effects, literal| {
                        let fluent = self.now(literal.atom());
                        if literal.value() {
                            effects.plus(fluent)
                        } else {
                            effects.minus(fluent)
                        }
                    });
                change.when(self.proposition(&effect.condition), effects)
            });
        let result = self.state.apply(&change);
        self.answer(result)
    }

    pub fn knows(&self, condition: &Condition) -> Result<bool, Error> {
        self.answer(self.state.entails(self.proposition(condition)))
    }

    pub fn truth(&self, atom: AtomId) -> Result<Option<bool>, Error> {
        self.answer(self.state.truth(self.now(atom)))
    }

    /// A possible world that satisfies `condition`.
    pub fn world(&self, seed: u64, condition: &Condition) -> Result<Option<Valuation>, Error> {
        self.budget.check()?;
        let world = self.answer(self.state.world_where(seed, self.proposition(condition)))?;
        let atoms = (0..self.fluents.len()).map(AtomId);
        Ok(world.map(|world| Valuation(atoms.map(|atom| world.holds(&self.now(atom))).collect())))
    }

    pub fn any_world(&self, seed: u64) -> Result<Valuation, Error> {
        let world = self.world(seed, &Condition::constant(true))?;
        Ok(world.expect("a state refuses what no world allows"))
    }

    /// From here on [`origin`](Self::origin) can tell what the unknown atoms are now.
    /// Returns the values of the others.
    pub fn remember(&mut self) -> Result<Vec<Option<bool>>, Error> {
        let truths = (0..self.fluents.len()).map(|atom| self.truth(AtomId(atom)));
        let truths = truths.collect::<Result<Vec<_>, _>>()?;
        let unknown = (0..self.fluents.len())
            .filter(|&atom| truths[atom].is_none())
            .map(AtomId);
        let copy = unknown.fold(Change::new(), |change, atom| {
            let (now, then) = (self.now(atom), self.then(atom));
            change
                .when(true, Effects::new().minus(then.clone()))
                .when(now, Effects::new().plus(then))
        });
        let result = self.state.apply(&copy);
        self.answer(result).map(|()| truths)
    }

    /// What a possible world that satisfies `condition` was, when the state `remembered`.
    pub fn origin(
        &self,
        remembered: &[Option<bool>],
        seed: u64,
        condition: &Condition,
    ) -> Result<Option<Valuation>, Error> {
        let world = self.answer(self.state.world_where(seed, self.proposition(condition)))?;
        Ok(world.map(|world| {
            let value = |atom: usize| {
                remembered[atom].unwrap_or_else(|| world.holds(&self.then(AtomId(atom))))
            };
            Valuation((0..self.fluents.len()).map(value).collect())
        }))
    }

    /// A possible world in which one of `operators` will not be possible, or `end` false after them.
    pub fn refute(
        &self,
        operators: &[&Operator],
        end: &Condition,
        seed: u64,
    ) -> Result<Option<Valuation>, Error> {
        if Self::first_doubt(&mut Cow::Borrowed(self), operators, end)?.is_none() {
            return Ok(None);
        }
        let mut copy = Cow::Borrowed(self);
        let remembered = copy.to_mut().remember()?;
        match Self::first_doubt(&mut copy, operators, end)? {
            Some(claim) => copy.origin(&remembered, seed, &claim.is(false)),
            None => Ok(None),
        }
    }

    /// Applies `operators` until it comes to a precondition, or at last to `end`, that is not known.
    fn first_doubt<'c>(
        knowledge: &mut Cow<Self>,
        operators: &[&'c Operator],
        end: &'c Condition,
    ) -> Result<Option<&'c Condition>, Error> {
        for operator in operators {
            if !knowledge.knows(&operator.precondition)? {
                return Ok(Some(&operator.precondition));
            }
            if !operator.effects.is_empty() {
                knowledge.to_mut().apply(operator)?;
            }
        }
        Ok((!knowledge.knows(end)?).then_some(end))
    }
}
