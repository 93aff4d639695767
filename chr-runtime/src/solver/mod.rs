//! The solver that users hold.

mod checkpoint;
mod diff;
pub mod order;
mod retract;
mod solutions;
mod tracing;

use std::fmt;

pub use checkpoint::Checkpoint;
use checkpoint::Checkpoints;
pub use diff::{Diff, Snapshot};
pub use solutions::Solutions;

use crate::engine::{AnyMachine, Control, Flow, Machine, Savepoint};
use crate::fd::Domain;
use crate::term::print::Numbering;
use crate::trace::MarkKind;
use crate::{Error, Goal, Limits, Program, Term};

/// A constraint store that runs the rules of program `P`.
///
/// It is an ordinary value: `Clone` if the context is, and `Send` if the context and the
/// argument types are. A clone is independent, and knows the variables made before it.
///
/// If user code in a rule panics, the store is rolled back as the panic passes.
pub struct Solver<P: Program> {
    /// Boxed, as that of a large program would fill the stack when it is passed by value.
    machine: Box<Machine<P>>,
    checkpoints: Checkpoints,
    /// By table, once something has been retracted.
    directories: Vec<retract::Directory>,
}

impl<P: Program<Context: Default>> Solver<P> {
    /// A solver with an empty store.
    #[must_use]
    pub fn new() -> Self {
        Self::with_context(P::Context::default())
    }
}

impl<P: Program> Solver<P> {
    /// A solver with an empty store, whose rules read `context`.
    #[must_use]
    pub fn with_context(context: P::Context) -> Self {
        Self::of_machine(Box::new(Machine::new(context)))
    }

    pub(crate) fn of_machine(machine: Box<Machine<P>>) -> Self {
        Self {
            machine,
            checkpoints: Checkpoints::default(),
            directories: Vec::new(),
        }
    }

    #[cfg(feature = "serde")]
    pub(crate) fn machine(&self) -> &Machine<P> {
        &self.machine
    }

    /// Adds a goal and runs the rules until none applies. Of several solutions it takes the first.
    ///
    /// An array or a `Vec` of goals is one goal, and so is `Goal::from_iter(goals)`.
    ///
    /// # Errors
    /// If the goal has no solution, or the solver gives up. The store is then as it was.
    pub fn tell(&mut self, goal: impl Into<Goal<P>>) -> Result<(), Error> {
        self.attempt(goal.into(), Outcome::Keep)
    }

    /// Whether `goal` has a solution. The store stays as it is.
    ///
    /// # Errors
    /// If the solver gives up before it can tell.
    pub fn admits(&mut self, goal: impl Into<Goal<P>>) -> Result<bool, Error> {
        match self.attempt(goal.into(), Outcome::Discard) {
            Err(error) if error.is_failure() => Ok(false),
            result => result.map(|()| true),
        }
    }

    fn attempt(&mut self, mut goal: Goal<P>, outcome: Outcome) -> Result<(), Error> {
        if self.checkpoints.has_abandoned() {
            self.checkpoints.close_abandoned(&mut self.machine.parts());
        }
        let savepoint = self.machine.core.save(MarkKind::Tell);
        let transaction = Transaction {
            machine: &mut self.machine,
            savepoint,
        };
        let mut control = Control::new();
        let flow = first_solution(transaction.machine, &mut control, &mut goal);
        if !control.has_unwound() {
            // That is so for most goals, and spares a look at each of its stacks.
            std::mem::forget(control);
        }
        if flow.is_err() {
            return Err(transaction.machine.core.error());
        }
        // Running it has left it empty.
        std::mem::forget(goal);
        if let Outcome::Keep = outcome {
            transaction.machine.commit(&transaction.savepoint);
            transaction.machine.core.logic.sweep_all_if_due();
            std::mem::forget(transaction);
        }
        Ok(())
    }

    /// The stored constraints, to read or to print. See [`Program::Store`].
    #[must_use]
    pub fn store(&self) -> P::Store<'_> {
        P::store(&self.machine)
    }

    /// A new logic variable.
    #[must_use]
    pub fn fresh(&mut self) -> Term {
        self.machine.core.fresh()
    }

    /// Several new logic variables: `let [x, y] = solver.fresh_array();`.
    #[must_use]
    pub fn fresh_array<const N: usize>(&mut self) -> [Term; N] {
        std::array::from_fn(|_| self.fresh())
    }

    /// `term` with every bound variable replaced by its value. A variable that this solver does
    /// not know stays as it is.
    #[must_use]
    pub fn resolve(&self, term: &Term) -> Term {
        self.machine.core.logic.resolve(term).into_owned()
    }

    /// The values that `term` can still take, or `None` if no finite-domain constraint limits it.
    #[must_use]
    pub fn domain(&self, term: &Term) -> Option<Domain> {
        self.machine.core.logic.domain_of(term)
    }

    /// The printed store, followed by the domains and open finite-domain constraints of its
    /// variables.
    #[must_use]
    pub fn store_with_domains(&self) -> String {
        let (mut text, mut numbering) = (String::new(), Numbering::default());
        // Only a faulty `Debug` can fail, and then the text so far is the best there is.
        let _ = self.machine.write_store(&mut text, &mut numbering);
        let lines = self
            .machine
            .core
            .logic
            .residual(&numbering.variables(), &mut numbering);
        lines.iter().fold(text, |text, line| text + line + "\n")
    }

    /// The value that rules read.
    #[must_use]
    pub fn context(&self) -> &P::Context {
        &self.machine.context
    }

    /// The value that rules read, to change. That wakes no constraint, and no rollback undoes it.
    /// The next `tell` or `retract` derives the derived constraints anew.
    pub fn context_mut(&mut self) -> &mut P::Context {
        self.machine.core.supports.context += 1;
        &mut self.machine.context
    }

    /// Bounds every later derivation.
    #[expect(clippy::needless_pass_by_value, reason = "limits are built in place")]
    pub fn set_limits(&mut self, limits: Limits) {
        self.machine.core.set_limits(&limits);
    }

    /// How the program was compiled: its tables and indexes, and for each occurrence the order
    /// of look-ups and tests. The text is for people, and may change in any release.
    #[must_use]
    pub fn plan() -> &'static str {
        P::PLAN
    }
}

#[inline]
fn first_solution<P: Program>(
    machine: &mut Machine<P>,
    control: &mut Control,
    goal: &mut Goal<P>,
) -> Flow {
    let flow = run(machine, control, goal);
    if flow.is_err()
        && let Some(tracer) = &mut machine.core.tracer
    {
        tracer.goal_failed();
    }
    flow
}

#[inline(always)]
#[expect(clippy::inline_always, reason = "it is most of a small goal")]
fn run<P: Program>(machine: &mut Machine<P>, control: &mut Control, goal: &mut Goal<P>) -> Flow {
    machine.core.start()?;
    goal.admit(&mut machine.core)?;
    let mut flow = goal.run(machine, control);
    // Only a constant condition keeps the code from being compiled for other programs.
    if const { P::DERIVATION.is_some() } {
        flow = machine.then(control, flow, |machine, control, ()| {
            machine.settle(control)
        });
    }
    control.finish(machine, flow)
}

#[derive(Clone, Copy)]
enum Outcome {
    Keep,
    Discard,
}

/// Rolls back when dropped, as by a panic in user code.
struct Transaction<'a, P: Program> {
    machine: &'a mut Machine<P>,
    savepoint: Savepoint,
}

impl<P: Program> Drop for Transaction<'_, P> {
    #[inline]
    fn drop(&mut self) {
        self.machine.parts().roll_back(&self.savepoint);
        self.machine.core.logic.sweep_all_if_due();
    }
}

impl<P: Program<Context: Default>> Default for Solver<P> {
    fn default() -> Self {
        Self::new()
    }
}

impl<P: Program<Context: Clone>> Clone for Solver<P> {
    fn clone(&self) -> Self {
        Self {
            machine: self.machine.clone(),
            checkpoints: self.checkpoints.clone(),
            directories: Vec::new(),
        }
    }
}

impl<P: Program> fmt::Debug for Solver<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let store = format!("{:?}", self.machine);
        f.debug_struct("Solver")
            .field("store", &store.lines().collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}
