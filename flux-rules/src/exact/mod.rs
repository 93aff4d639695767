//! Exact knowledge: a state that knows all that follows from what it was told.
//!
//! On ground fluents, each query on a [`State<Exact>`] gives the answer of the possible worlds, and
//! an assertion is refused just if no world allows it, after any updates and cancels. With variables
//! it is sound, and knows at least what the [`Kernel`](crate::Kernel) does.
//!
//! ```
//! use flux_rules::exact::*;
//!
//! fluents! { acid(); red(); mine(cell); }
//!
//! let mut state = State::<Exact>::default();
//! state.not_holds(red())?;
//! state.update_if(acid(), Effects::new().plus(red()), Effects::new())?;
//! state.holds(red())?;
//! assert!(state.knows(acid())?);
//!
//! state.exactly(2, [mine(1), mine(2), mine(3)])?;
//! state.assert(!mine(1) | !mine(2))?;
//! assert_eq!(state.instances(mine(Any))?, [mine(3)]);
//! # Ok::<(), Error>(())
//! ```
//!
//! A question can take exponential time. With [`State::set_limits`] it ends in an error instead.

mod change;
pub(crate) mod proposition;
mod rules;
pub(crate) mod world;

pub use change::Change;
use chr_runtime::{Extends, Term, term};
pub use proposition::Proposition;
use rules::ALL;
pub use rules::Exact;
pub use world::World;

use crate::Rules;
pub use crate::exclusive::ExclusiveState;
pub use crate::implication::ImplicationState;
#[doc(no_inline)]
pub use crate::{Any, Effects, Error, Fluent, State, fluents};

/// What every [`State`] whose rules include [`Exact`] can do besides.
///
/// Each method fails if a fluent is not valid, or the solver gives up. An assertion also fails, with
/// [`Error::Contradiction`], if no world allows it.
///
/// It is sealed: no other crate can implement it.
#[expect(clippy::missing_errors_doc, reason = "said once, above")]
pub trait ExactState: sealed::Sealed {
    /// The formula is true.
    fn assert(&mut self, proposition: impl Into<Proposition>) -> Result<(), Error>;

    /// The reading of a sensor that is on just if the formula is true.
    fn observe_that(
        &mut self,
        proposition: impl Into<Proposition>,
        is_on: bool,
    ) -> Result<(), Error> {
        let proposition = proposition.into();
        self.assert(if is_on { proposition } else { !proposition })
    }

    /// Just `n` of the fluents or formulas are true. One that is there twice counts twice.
    fn exactly(
        &mut self,
        n: usize,
        items: impl IntoIterator<Item: Into<Proposition>>,
    ) -> Result<(), Error>;

    /// `n` or more of them are true.
    fn at_least(
        &mut self,
        n: usize,
        items: impl IntoIterator<Item: Into<Proposition>>,
    ) -> Result<(), Error>;

    /// No more than `n` of them are true.
    fn at_most(
        &mut self,
        n: usize,
        items: impl IntoIterator<Item: Into<Proposition>>,
    ) -> Result<(), Error>;

    /// Updates the state by an action with conditional effects.
    fn apply(&mut self, change: &Change) -> Result<(), Error>;

    /// Whether the formula is true in every possible world.
    fn entails(&self, proposition: impl Into<Proposition>) -> Result<bool, Error>;

    /// Whether the formula is true in some possible world.
    fn allows(&self, proposition: impl Into<Proposition>) -> Result<bool, Error> {
        Ok(!self.entails(!proposition.into())?)
    }

    /// The truth value that the formula has in every possible world, or `None` if they differ.
    fn truth(&self, proposition: impl Into<Proposition>) -> Result<Option<bool>, Error>;

    /// The instances of the pattern that hold in some worlds and not in others, sorted. Of the
    /// endlessly many that nothing is known of, it has those that [`world`](Self::world) draws.
    fn unknown_instances(&self, pattern: Fluent) -> Result<Vec<Fluent>, Error>;

    /// One possible world. The same history and seed give the same world, whatever was asked before.
    ///
    /// It draws the fluents that an assertion or a condition has mentioned since they were last
    /// cancelled, and those cancelled one by one out of a `not_holds_all`. Any other fluent that
    /// nothing is known of is false. Each world on the drawn fluents comes up for some seed, though not
    /// all equally often. A variable gets a value too, so it needs a finite domain.
    fn world(&self, seed: u64) -> Result<World, Error> {
        self.world_where(seed, true)?
            .ok_or_else(|| Error::Contradiction {
                assertion: "every world".to_owned(),
                rule: None,
            })
    }

    /// One possible world in which the formula is true, or `None` if there is none.
    fn world_where(
        &self,
        seed: u64,
        proposition: impl Into<Proposition>,
    ) -> Result<Option<World>, Error>;
}

impl<R: Rules + Extends<Exact>> ExactState for State<R> {
    fn assert(&mut self, proposition: impl Into<Proposition>) -> Result<(), Error> {
        let p = proposition.into().into_term()?;
        let goal = Exact::flux_assert(&p, self.tail()).lift();
        self.tell(goal, |state| state.print_call("assert", &[&p]))
    }

    fn exactly(
        &mut self,
        n: usize,
        items: impl IntoIterator<Item: Into<Proposition>>,
    ) -> Result<(), Error> {
        between(self, n, n, items)
    }

    fn at_least(
        &mut self,
        n: usize,
        items: impl IntoIterator<Item: Into<Proposition>>,
    ) -> Result<(), Error> {
        between(self, n, ALL, items)
    }

    fn at_most(
        &mut self,
        n: usize,
        items: impl IntoIterator<Item: Into<Proposition>>,
    ) -> Result<(), Error> {
        between(self, 0, n, items)
    }

    fn apply(&mut self, change: &Change) -> Result<(), Error> {
        let cases = change.to_term()?;
        let goal = Exact::flux_apply(&cases, self.is_mixed(), self.tail()).lift();
        self.tell_change(goal, |state| {
            let mut in_order: Vec<_> = cases.members().collect();
            in_order.reverse();
            state.print_call("apply", &[&Term::list(in_order)])
        })
    }

    fn entails(&self, proposition: impl Into<Proposition>) -> Result<bool, Error> {
        let p = proposition.into().into_term()?;
        if let Some((f, truth)) = proposition::as_literal(&p) {
            return self.knows_exactly(f, truth);
        }
        if !self.is_mixed() {
            return Ok(self.counted_truth(&p, Some(true))? == Some(true));
        }
        let opposite = Exact::flux_assert(term!(none([p])), self.tail());
        Ok(!self.admits_lifted(opposite.lift())?)
    }

    fn truth(&self, proposition: impl Into<Proposition>) -> Result<Option<bool>, Error> {
        let proposition = proposition.into();
        if !self.is_mixed() {
            let p = proposition.into_term()?;
            let (p, sign) = proposition::as_literal(&p).unwrap_or((&p, true));
            return Ok(self.counted_truth(p, None)?.map(|truth| truth == sign));
        }
        Ok(if self.entails(&proposition)? {
            Some(true)
        } else {
            self.entails(!proposition)?.then_some(false)
        })
    }

    fn unknown_instances(&self, pattern: Fluent) -> Result<Vec<Fluent>, Error> {
        let pattern = pattern.into_pattern()?;
        self.decide(&pattern, true)?;
        let list = self.aside(|solver| {
            let found = solver.fresh();
            solver.tell(Exact::flux_undecided(pattern, &found).lift())?;
            Ok(solver.resolve(&found))
        })?;
        let mut unknown = Vec::new();
        for f in list
            .iter()
            .flat_map(Term::members)
            .cloned()
            .map(Fluent::new)
        {
            if !self.is_mixed() || self.truth(&f)?.is_none() {
                unknown.push(f);
            }
        }
        unknown.sort_unstable();
        unknown.dedup();
        Ok(unknown)
    }

    fn world_where(
        &self,
        seed: u64,
        proposition: impl Into<Proposition>,
    ) -> Result<Option<World>, Error> {
        world::draw(self, seed, proposition.into().into_term()?)
    }
}

fn between<R: Rules + Extends<Exact>>(
    state: &mut State<R>,
    least: usize,
    most: usize,
    items: impl IntoIterator<Item: Into<Proposition>>,
) -> Result<(), Error> {
    let terms = items.into_iter().map(|item| item.into().into_term());
    let v: Term = terms.collect::<Result<_, _>>()?;
    let goal = Exact::flux_between(least, most, &v, state.tail()).lift();
    state.tell(goal, |state| {
        bounds_call(least, most, &state.resolve(&v).brief())
    })
}

/// The call that gives these bounds, as a user wrote it.
pub(crate) fn bounds_call(least: usize, most: usize, items: &dyn std::fmt::Display) -> String {
    match (least, most) {
        (n, ALL) => format!("at_least({n}, {items})"),
        (n, _) if n == most => format!("exactly({n}, {items})"),
        (_, n) => format!("at_most({n}, {items})"),
    }
}

mod sealed {
    pub trait Sealed {}

    impl<R: crate::Rules> Sealed for crate::State<R> {}
}
