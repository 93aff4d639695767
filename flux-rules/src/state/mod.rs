//! The typed API over the kernel. Each method tells one of its constraints.

mod assertions;
mod exact;
mod queries;
#[cfg(feature = "serde")]
mod saving;
mod tracing;
mod updates;

use std::cell::RefCell;
use std::fmt;

use chr_runtime::{Goal, Limits, Solver, Term};
use exact::Reasoning;
pub(crate) use exact::ground_instances;
pub use updates::Effects;

use crate::{Error, Kernel, Rules};

/// What an agent knows of the world: a set of possible states.
///
/// It never claims to know what some possible state denies. Every method is a transaction, and
/// an update changes it in place; to keep an earlier state, clone it.
///
/// It prints as its store: the fluents known to hold as `listed(..)`, the constraints on all
/// others, and the domains of the variables.
///
/// It is `Send` but not `Sync`, as a query works in the store: give each thread a clone.
///
/// `R` is the [`Kernel`], or a program that includes it.
pub struct State<R: Rules = Kernel> {
    /// A query supposes the opposite and undoes that, which callers cannot observe.
    solver: RefCell<Solver<R>>,
    tail: Term,
    reasoning: Reasoning,
    /// Those of the solver, to put back after printing.
    limits: Limits,
}

impl State {
    /// The state in which nothing is known.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }
}

/// The state in which nothing is known, for any rules: `State::<MyRules>::default()`.
impl<R: Rules<Context: Default>> Default for State<R> {
    fn default() -> Self {
        Self::with_context(R::Context::default())
    }
}

impl<R: Rules> State<R> {
    /// The state in which nothing is known, for rules that read a context.
    #[must_use]
    pub fn with_context(context: R::Context) -> Self {
        let mut solver = Solver::with_context(context);
        let tail = solver.fresh();
        // The kernel only stores this. If added rules refuse it, the state merely knows less.
        let _ = solver.tell(Kernel::duplicate_free(&tail).lift::<R>());
        Self {
            reasoning: Reasoning::of(&mut solver),
            solver: RefCell::new(solver),
            tail,
            limits: Limits::new(),
        }
    }

    /// A copy of the context. A borrow would keep queries out of the store while it lasted, so put
    /// a large context in an `Arc`.
    #[must_use]
    pub fn context(&self) -> R::Context
    where
        R::Context: Clone,
    {
        self.solver.borrow().context().clone()
    }

    /// The context, to change. That wakes no rule, and no transaction undoes it.
    pub fn context_mut(&mut self) -> &mut R::Context {
        self.solver.get_mut().context_mut()
    }

    /// Bounds the work of every later call.
    pub fn set_limits(&mut self, limits: Limits) {
        self.solver.get_mut().set_limits(limits.clone());
        self.limits = limits;
    }

    /// Runs `change`, and undoes all of it if it returns an error or panics.
    ///
    /// # Errors
    /// That of `change`.
    pub fn transaction<T, E>(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut attempt = Attempt::new(self);
        let value = change(attempt.state)?;
        attempt.checkpoint = None;
        Ok(value)
    }

    /// Runs `query`, then undoes all that it did. Variables made inside are not valid after it.
    pub fn hypothetically<T>(&mut self, query: impl FnOnce(&mut Self) -> T) -> T {
        query(Attempt::new(self).state)
    }

    /// `name(a, b)`, with the values that are known.
    pub(crate) fn print_call(&self, name: &str, args: &[&Term]) -> String {
        let print = |arg: &&Term| self.resolve(arg).brief().to_string();
        let args: Vec<_> = args.iter().map(print).collect();
        format!("{name}({})", args.join(", "))
    }

    /// `what` is called only to word a contradiction.
    #[inline]
    pub(crate) fn tell(
        &mut self,
        goal: Goal<R>,
        what: impl FnOnce(&Self) -> String,
    ) -> Result<(), Error> {
        self.solver.get_mut().tell(goal).map_err(|error| {
            if error.is_failure() {
                Error::Contradiction {
                    assertion: what(self),
                    rule: error.rule(),
                }
            } else {
                error.into()
            }
        })
    }
}

/// Rolls back when dropped, unless the checkpoint has been taken away.
struct Attempt<'a, R: Rules> {
    state: &'a mut State<R>,
    checkpoint: Option<chr_runtime::Checkpoint>,
    reasoning: Reasoning,
}

impl<'a, R: Rules> Attempt<'a, R> {
    fn new(state: &'a mut State<R>) -> Self {
        Self {
            checkpoint: Some(state.solver.get_mut().checkpoint()),
            reasoning: state.reasoning,
            state,
        }
    }
}

impl<R: Rules> Drop for Attempt<'_, R> {
    fn drop(&mut self) {
        // It is stale only if the user has replaced the whole state.
        if let Some(checkpoint) = self.checkpoint.take()
            && self.state.solver.get_mut().rollback(checkpoint).is_ok()
        {
            self.state.reasoning = self.reasoning;
        }
    }
}

impl<R: Rules<Context: Clone>> Clone for State<R> {
    fn clone(&self) -> Self {
        Self {
            solver: self.solver.clone(),
            tail: self.tail.clone(),
            reasoning: self.reasoning,
            limits: self.limits.clone(),
        }
    }
}

impl<R: Rules> fmt::Display for State<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown(Solver::store_with_domains))
    }
}

impl<R: Rules> fmt::Debug for State<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("State")
            .field(&self.to_string().lines().collect::<Vec<_>>())
            .finish()
    }
}
