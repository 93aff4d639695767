//! Learning something about the present state.

use chr_runtime::fd::{self, Formula};
use chr_runtime::{Goal, Term};

use super::{Reasoning, State};
use crate::{Error, Fluent, Kernel, Rules};

/// Assertions: initial knowledge, and what a percept tells.
///
/// Each fails with [`Error::Contradiction`] if the rules find that no possible state allows it.
#[expect(clippy::missing_errors_doc, reason = "said once, above")]
impl<R: Rules> State<R> {
    /// A new unknown value from `domain`, for use as an argument: `1..=5`, `["red", "green"]`,
    /// or `..` for any integer.
    pub fn variable(&mut self, domain: impl Into<fd::Domain>) -> Result<Term, Error> {
        let variable = self.solver.get_mut().fresh();
        let goal = Formula::within(&variable, domain).into();
        self.tell(goal, |_| "a variable with an empty domain".to_owned())?;
        if self.is_exact() {
            self.tell(Kernel::flux_variables().lift(), |_| "a variable".to_owned())?;
            self.reasoning = Reasoning::ExactWithVariables;
        }
        Ok(variable)
    }

    /// The variables satisfy `formula`, as in `state.post(fd!(x == 1 || x == 2))`.
    pub fn post(&mut self, formula: Formula) -> Result<(), Error> {
        let goal = Goal::from(formula.clone().searched()).and(Kernel::settle(&self.tail).lift());
        self.tell(goal, move |_| formula.to_string())
    }

    /// The fluent holds.
    pub fn holds(&mut self, fluent: Fluent) -> Result<(), Error> {
        let f = fluent.into_particular()?;
        self.tell(Kernel::assert_or([&f], &self.tail).lift(), |state| {
            state.print_call("holds", &[&f])
        })
    }

    /// The fluent holds, and no other instance of `pattern` does:
    /// `state.holds_only(at(1, 1), at(Any, Any))`.
    pub fn holds_only(&mut self, fluent: Fluent, pattern: Fluent) -> Result<(), Error> {
        let (f, pattern) = (fluent.into_particular()?, pattern.into_pattern()?);
        let goal = Kernel::assert_only(&f, &pattern, &self.tail).lift();
        self.tell(goal, |state| {
            state.print_call("holds_only", &[&f, &pattern])
        })
    }

    /// The fluent does not hold.
    pub fn not_holds(&mut self, fluent: Fluent) -> Result<(), Error> {
        let f = fluent.into_particular()?;
        self.tell(Kernel::assert_not(&f, &self.tail).lift(), |state| {
            state.print_call("not_holds", &[&f])
        })
    }

    /// No instance of the pattern holds.
    pub fn not_holds_all(&mut self, pattern: Fluent) -> Result<(), Error> {
        let f = pattern.into_pattern()?;
        self.tell(Kernel::assert_not_all(&f, &self.tail).lift(), |state| {
            state.print_call("not_holds_all", &[&f])
        })
    }

    /// At least one of the fluents holds.
    pub fn or_holds(&mut self, fluents: impl IntoIterator<Item = Fluent>) -> Result<(), Error> {
        let v = Fluent::list(fluents)?;
        self.tell(Kernel::assert_or(&v, &self.tail).lift(), |state| {
            state.print_call("or_holds", &[&v])
        })
    }

    /// The reading of a sensor that is on just if one of the fluents holds: [`or_holds`] if it is
    /// on, and otherwise [`not_holds`] of each.
    ///
    /// [`or_holds`]: Self::or_holds
    /// [`not_holds`]: Self::not_holds
    pub fn observe(
        &mut self,
        fluents: impl IntoIterator<Item = Fluent>,
        is_on: bool,
    ) -> Result<(), Error> {
        if is_on {
            self.or_holds(fluents)
        } else {
            self.transaction(|state| fluents.into_iter().try_for_each(|f| state.not_holds(f)))
        }
    }

    /// Nothing holds but the fluents that [`instances`](Self::instances) now gives.
    ///
    /// With variables, those can be fewer than were told. After `holds(f(x))` and `holds(f(1))`
    /// there is only `f(x)` while `x` may be 1, so closing the state says that it is.
    ///
    /// This is `not_holds_all` of every fluent. So the kernel drops it as a whole as soon as some
    /// fluent becomes unknown, and [`Exact`](crate::exact::Exact) makes an exception of that fluent.
    pub fn close(&mut self) -> Result<(), Error> {
        // The paper's closed list, `z = []`, would take a cancelled fluent to be false.
        let nothing_else = Kernel::not_holds_all(Term::wildcard(), &self.tail);
        let mut goal = nothing_else.and(Kernel::settle(&self.tail));
        if self.has_variables() {
            goal = goal.and(Kernel::flux_variables());
        }
        if self.is_exact() {
            self.decide(&Term::wildcard(), false)?;
        }
        self.tell(self.shared(goal.lift()), |_| "closing the state".to_owned())
    }

    /// Posts a constraint that the rules `R` add to the kernel.
    ///
    /// `constraint` gets the list of `fluents` and the state as a list, as in
    /// `state.constrain([a(), b()], MyRules::my_constraint)`. The constraint must be about those
    /// fluents alone, since that list leaves out all that cannot unify with one of them.
    /// A constraint with one argument for each fluent may ignore the first list, but `fluents` must
    /// still name them all.
    pub fn constrain(
        &mut self,
        fluents: impl IntoIterator<Item = Fluent>,
        constraint: impl FnOnce(Term, Term) -> Goal<R>,
    ) -> Result<(), Error> {
        let (v, list) = (Fluent::list(fluents)?, self.solver.get_mut().fresh());
        let view = Kernel::view(&v, &self.tail, &list).lift();
        let goals = [
            view,
            constraint(v.clone(), list),
            Kernel::settle(&self.tail).lift(),
        ];
        let mention = self
            .is_exact()
            .then(|| Kernel::flux_mention(&v, &self.tail).lift());
        self.tell(goals.into_iter().chain(mention).collect(), |state| {
            format!("the constraint on {}", state.resolve(&v).brief())
        })
    }
}
