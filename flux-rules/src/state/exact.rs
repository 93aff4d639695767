//! What the methods of a state tell in addition if its rules include `Exact`.

use std::any::TypeId;

use chr_runtime::{Goal, Solver, Term, fd};

use super::State;
use crate::exact::Exact;
use crate::{Error, Kernel, Rules};

/// A listed fluent with variables is taken for one of its instances, if there are no more than these.
const MOST_INSTANCES: u64 = 1024;

/// What decides a state's answers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reasoning {
    Kernel,
    Exact,
    ExactWithVariables,
}

impl Reasoning {
    pub(super) fn of<R: Rules>(solver: &mut Solver<R>) -> Self {
        let mut fails = |for_variables| {
            solver.admits(Kernel::flux_probe(for_variables).lift::<R>()) == Ok(false)
        };
        match (fails(false), fails(true)) {
            (false, _) => Self::Kernel,
            (true, false) => Self::Exact,
            (true, true) => Self::ExactWithVariables,
        }
    }
}

impl<R: Rules> State<R> {
    pub(crate) fn tail(&self) -> &Term {
        &self.tail
    }

    #[inline]
    pub(crate) fn is_exact(&self) -> bool {
        self.reasoning != Reasoning::Kernel
    }

    #[inline]
    pub(crate) fn has_variables(&self) -> bool {
        self.reasoning == Reasoning::ExactWithVariables
    }

    /// Whether variables or a user's rules may rule out a world that the counts of `Exact` allow.
    pub(crate) fn is_mixed(&self) -> bool {
        self.has_variables() || TypeId::of::<R>() != TypeId::of::<Exact>()
    }

    /// `goal`, with the kernel told all that `Exact` has decided. It must be undone again.
    #[inline]
    pub(super) fn shared(&self, goal: Goal<R>) -> Goal<R> {
        if self.has_variables() {
            Kernel::flux_share(&self.tail).lift().and(goal)
        } else {
            goal
        }
    }

    /// Runs `work` on the solver, and undoes it. `None` if a goal fails.
    pub(crate) fn aside<T>(
        &self,
        work: impl FnOnce(&mut Solver<R>) -> Result<T, chr_runtime::Error>,
    ) -> Result<Option<T>, Error> {
        unless_failed(self.solver.borrow_mut().hypothetically(work))
    }

    /// The truth value that the counts give the fluent or formula in every world. With `wanted`, the
    /// other one may be missed.
    pub(crate) fn counted_truth(
        &self,
        p: &Term,
        wanted: Option<bool>,
    ) -> Result<Option<bool>, Error> {
        let mut solver = self.solver.borrow_mut();
        let answer = solver.fresh();
        unless_failed(solver.tell(Kernel::flux_ask(p, wanted, &self.tail, &answer).lift::<R>()))?;
        Ok(solver.resolve(&answer).as_int().map(|n| n == 1))
    }

    /// Whether the fluent has that truth value in every world.
    pub(crate) fn knows_exactly(&self, f: &Term, truth: bool) -> Result<bool, Error> {
        let query = if truth {
            Kernel::knows
        } else {
            Kernel::knows_not
        };
        Ok(self.counted_truth(f, Some(truth))? == Some(truth)
            || self.is_mixed() && self.admits(query(f, &self.tail))?)
    }

    /// Settles which instances hold in every world, and if `is_two_sided` which hold in none.
    pub(crate) fn decide(&self, pattern: &Term, is_two_sided: bool) -> Result<(), Error> {
        let goal = Kernel::flux_decide(pattern, is_two_sided, &self.tail);
        unless_failed(self.solver.borrow_mut().tell(goal.lift::<R>())).map(drop)
    }

    /// Tells a change with conditions. A listed fluent with variables is first said to be one of its
    /// ground instances, so that the conditions can tell those apart.
    pub(crate) fn tell_change(
        &mut self,
        change: Goal<R>,
        what: impl FnOnce(&Self) -> String,
    ) -> Result<(), Error> {
        if !self.has_variables() {
            return self.tell(change, what);
        }
        let listed = self.aside(|solver| {
            let found = solver.fresh();
            solver.tell(Kernel::instances(Term::wildcard(), &found).lift::<R>())?;
            Ok(solver.resolve(&found))
        })?;
        let one_of = |g| {
            Some(
                Kernel::flux_one_of(g, ground_instances(g, |x| self.domain(x))?, &self.tail).lift(),
            )
        };
        let open = listed
            .iter()
            .flat_map(Term::members)
            .filter(|g| !g.is_ground());
        let goal: Goal<R> = open.filter_map(one_of).chain([change]).collect();
        self.tell(goal, what)
    }

    /// Reads the store, with the internal constraints of `Exact` rewritten for people.
    pub(super) fn shown<T>(&self, read: impl FnOnce(&chr_runtime::Solver<R>) -> T) -> T {
        let mut solver = self.solver.borrow_mut();
        if !self.is_exact() {
            return read(&solver);
        }
        solver.set_limits(chr_runtime::Limits::new());
        let text = solver.hypothetically(|solver| {
            // If added rules refuse this, the store is shown as it is.
            let _ = solver.tell(Kernel::flux_show(&self.tail).lift::<R>());
            read(solver)
        });
        solver.set_limits(self.limits.clone());
        text
    }
}

/// What `f` can be under the domains of its variables. `None` if there are too many.
pub(crate) fn ground_instances(
    f: &Term,
    domain: impl Fn(&Term) -> Option<fd::Domain>,
) -> Option<Term> {
    let mut instances = vec![f.args().to_vec()];
    for (at, x) in f.args().iter().enumerate() {
        if !x.is_var() || f.args()[..at].contains(x) {
            continue;
        }
        let domain = domain(x)?;
        (domain.size()?.saturating_mul(instances.len() as u64) <= MOST_INSTANCES).then_some(())?;
        let values: Vec<Term> = domain.values()?.collect();
        let with = |args: &[Term], value| {
            args.iter()
                .map(|arg| if arg == x { value } else { arg }.clone())
                .collect()
        };
        instances = instances
            .iter()
            .flat_map(|args| values.iter().map(|value| with(args, value)))
            .collect();
    }
    instances
        .into_iter()
        .map(|args| f.with_args(args))
        .collect()
}

pub(super) fn unless_failed<T>(outcome: Result<T, chr_runtime::Error>) -> Result<Option<T>, Error> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(error) if error.is_failure() => Ok(None),
        Err(error) => Err(error.into()),
    }
}
