//! Asking what is known.

use chr_runtime::fd::{self, Formula};
use chr_runtime::{Goal, Solver, Term, term};

use super::State;
use super::exact::unless_failed;
use crate::question::{all_some, pose};
use crate::{Error, Fluent, Kernel, Question, Rules, Value};

/// Queries. `false` and `None` mean "not known", not "known to be otherwise".
///
/// Each fails if a fluent is not valid, or the solver gives up.
#[expect(clippy::missing_errors_doc, reason = "said once, above")]
impl<R: Rules> State<R> {
    #[inline]
    pub(super) fn admits(&self, goal: Goal<Kernel>) -> Result<bool, Error> {
        self.admits_lifted(goal.lift())
    }

    #[inline]
    pub(crate) fn admits_lifted(&self, goal: Goal<R>) -> Result<bool, Error> {
        Ok(self.solver.borrow_mut().admits(self.shared(goal))?)
    }

    /// Whether the fluent holds in every possible state.
    pub fn knows(&self, fluent: Fluent) -> Result<bool, Error> {
        let f = fluent.into_particular()?;
        if self.is_exact() {
            return self.knows_exactly(&f, true);
        }
        self.admits(Kernel::knows(f, &self.tail))
    }

    /// Whether the fluent holds in no possible state.
    pub fn knows_not(&self, fluent: Fluent) -> Result<bool, Error> {
        let f = fluent.into_particular()?;
        if self.is_exact() {
            return self.knows_exactly(&f, false);
        }
        self.admits(Kernel::knows_not(f, &self.tail))
    }

    /// Whether one of the fluents holds in every possible state, though not always the same.
    pub fn knows_or(&self, fluents: impl IntoIterator<Item = Fluent>) -> Result<bool, Error> {
        let v = Fluent::list(fluents)?;
        if self.is_mixed() {
            self.admits(Kernel::knows_or(v, &self.tail))
        } else {
            Ok(self.counted_truth(&term!(any(v)), Some(true))? == Some(true))
        }
    }

    /// Whether some instance of the pattern holds in every possible state.
    pub fn knows_some(&self, pattern: Fluent) -> Result<bool, Error> {
        self.admits(Kernel::knows_some(pattern.into_pattern()?, &self.tail))
    }

    /// Whether the variables satisfy `formula` in every possible state.
    pub fn knows_that(&self, formula: Formula) -> Result<bool, Error> {
        Ok(!self.admits(Goal::from((!formula).searched()).and(Kernel::settle(&self.tail)))?)
    }

    /// The values for which the fluent in `question` is known to hold. If several instances are
    /// known, they are those of any one.
    ///
    /// ```
    /// # use flux_rules::{Any, State};
    /// flux_rules::fluents! { at(x, y); }
    ///
    /// let mut state = State::new();
    /// let x = state.variable(1..=2)?;
    /// state.holds(at(x, 2))?;
    /// assert_eq!(state.knows_val(|y| at(Any, y))?, Some([2]));
    /// assert_eq!(state.knows_val(at)?, None::<[i64; 2]>);
    /// # Ok::<(), flux_rules::Error>(())
    /// ```
    pub fn knows_val<T: Value, const N: usize>(
        &self,
        question: impl Question<N>,
    ) -> Result<Option<[T; N]>, Error> {
        let Some(terms) = self.arguments(question, Kernel::knows_val)? else {
            return Ok(None);
        };
        if let Some(value) = terms.iter().find(|term| T::read(term).is_none()) {
            return Err(Error::Value {
                value: value.clone(),
                wanted: std::any::type_name::<T>(),
            });
        }
        Ok(all_some(terms.each_ref().map(T::read)))
    }

    /// As [`knows_val`](Self::knows_val), but an argument whose value is unknown comes back as its
    /// variable. An update can then speak of it: `state.find(at)` gives the robot's place, even
    /// if that is uncertain.
    pub fn find<const N: usize>(
        &self,
        question: impl Question<N>,
    ) -> Result<Option<[Term; N]>, Error> {
        self.arguments(question, Kernel::find)
    }

    /// The instances of the pattern that are known to hold, sorted. An argument whose value is
    /// unknown is a variable.
    pub fn instances(&self, pattern: Fluent) -> Result<Vec<Fluent>, Error> {
        let pattern = pattern.into_pattern()?;
        if self.is_exact() {
            self.decide(&pattern, false)?;
        }
        let list = self.answer(pattern, Kernel::instances)?;
        let mut instances: Vec<_> = list
            .iter()
            .flat_map(Term::members)
            .cloned()
            .map(Fluent::new)
            .collect();
        instances.sort_unstable();
        Ok(instances)
    }

    /// `term` with each variable whose value is known replaced by that value.
    #[must_use]
    pub fn resolve(&self, term: &Term) -> Term {
        self.solver.borrow().resolve(term)
    }

    /// The values that an argument may still have. `None` if nothing limits it.
    #[must_use]
    pub fn domain(&self, argument: &Term) -> Option<fd::Domain> {
        self.solver.borrow().domain(argument)
    }

    /// What `query` binds its second argument to, or `None` if it fails.
    fn answer(
        &self,
        pattern: Term,
        query: impl FnOnce(Term, Term) -> Goal<Kernel>,
    ) -> Result<Option<Term>, Error> {
        let ask = |solver: &mut Solver<R>| {
            let found = solver.fresh();
            let outcome = solver.tell(self.shared(query(pattern, found.clone()).lift()));
            Ok(unless_failed(outcome)?.map(|()| solver.resolve(&found)))
        };
        let mut solver = self.solver.borrow_mut();
        if solver.is_tracing() || self.has_variables() {
            // A binding that stood would count among the reasons for the variables in the answer.
            solver.hypothetically(ask)
        } else {
            ask(&mut solver)
        }
    }

    fn arguments<const N: usize>(
        &self,
        question: impl Question<N>,
        query: fn(Term, Term) -> Goal<Kernel>,
    ) -> Result<Option<[Term; N]>, Error> {
        let (pattern, positions) = pose(question)?;
        let mut found = self.answer(pattern.term().clone(), query)?;
        if found.is_none() && self.is_exact() {
            self.decide(pattern.term(), false)?;
            found = self.answer(pattern.term().clone(), query)?;
            if found.is_none() {
                let projected = |pattern, found| Kernel::flux_find(pattern, &self.tail, found);
                found = self.answer(pattern.into(), projected)?;
            }
        }
        Ok(found.and_then(|found| {
            all_some(positions.map(|position| found.args().get(position).cloned()))
        }))
    }
}
