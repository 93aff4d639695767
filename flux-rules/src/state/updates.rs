//! Changing the world.

use chr_runtime::{Term, term};

use super::State;
use crate::{Error, Fluent, Kernel, Rules};

/// What an action, one of its cases or a causal rule makes true and false.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Effects {
    positive: Vec<Fluent>,
    negative: Vec<Fluent>,
}

impl Effects {
    /// No effects.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also makes `fluent` true.
    pub fn plus(mut self, fluent: Fluent) -> Self {
        self.positive.push(fluent);
        self
    }

    /// Also makes `fluent` false. Negative effects come first.
    pub fn minus(mut self, fluent: Fluent) -> Self {
        self.negative.push(fluent);
        self
    }

    /// The positive and the negative fluents.
    pub(crate) fn into_lists(mut self) -> Result<(Term, Term), Error> {
        // A fluent that is removed and added again is never false, so nothing of it is in doubt.
        self.negative.retain(|f| !self.positive.contains(f));
        Ok((Fluent::list(self.positive)?, Fluent::list(self.negative)?))
    }

    fn into_term(self) -> Result<Term, Error> {
        let (positive, negative) = self.into_lists()?;
        Ok(term!(effects(positive, negative)))
    }
}

/// Updates: the effects of actions.
///
/// Each fails if a fluent is not valid, or the solver gives up. It may also be the first to
/// notice that earlier assertions contradict each other.
#[expect(clippy::missing_errors_doc, reason = "said once, above")]
impl<R: Rules> State<R> {
    /// Makes the `negative` fluents false, then the `positive` ones true.
    ///
    /// If it is not known whether such a fluent held, the kernel first drops every constraint that
    /// mentions it. [`Exact`](crate::exact::Exact) keeps what they say of other fluents.
    pub fn update(
        &mut self,
        positive: impl IntoIterator<Item = Fluent>,
        negative: impl IntoIterator<Item = Fluent>,
    ) -> Result<(), Error> {
        let (positive, negative) = (Fluent::list(positive)?, Fluent::list(negative)?);
        let update = if self.is_exact() {
            Kernel::flux_update
        } else {
            Kernel::update
        };
        self.tell(update(&positive, &negative, &self.tail).lift(), |state| {
            state.print_call("update", &[&positive, &negative])
        })
    }

    /// Conditional effects: `then` if `condition` holds, else `otherwise`. If it is not known
    /// which, the fluents on which the two may differ become unknown. Only
    /// [`Exact`](crate::exact::Exact) keeps how they depend on the condition.
    pub fn update_if(
        &mut self,
        condition: Fluent,
        then: Effects,
        otherwise: Effects,
    ) -> Result<(), Error> {
        let f = condition.into_particular()?;
        let (then, otherwise) = (then.into_term()?, otherwise.into_term()?);
        let goal = if self.is_exact() {
            Kernel::flux_update_if(&f, then, otherwise, self.is_mixed(), &self.tail)
        } else {
            Kernel::update_if(&f, then, otherwise, &self.tail)
        };
        self.tell_change(goal.lift(), |state| {
            format!("the update on condition {}", state.resolve(&f).brief())
        })
    }

    /// The fluent, or any instance of the pattern, may have changed: nothing is known of it now.
    pub fn cancel(&mut self, pattern: Fluent) -> Result<(), Error> {
        let f = pattern.into_pattern()?;
        self.tell(Kernel::cancel_3(&f, &self.tail).lift(), |state| {
            state.print_call("cancel", &[&f])
        })
    }
}
