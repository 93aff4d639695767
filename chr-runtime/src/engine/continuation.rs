//! The rest of a body, which runs at once or waits on the heap.

use std::any::Any;
use std::marker::PhantomData;
use std::mem::needs_drop;

use super::any_machine::Typed;
use super::{AnyMachine, Control, Flow, Machine, Program, Stop};

/// What a goal hands to the goals after it: `()`, or a [`Passed`] value.
pub trait Outcome: Sized + 'static {
    /// Leaves it for the next continuation.
    fn leave(self, register: &mut Register);
    /// Takes what the continuation before has left.
    fn receive(register: &mut Register) -> Self;
}

/// Where an [`Outcome`] lies between two continuations.
#[derive(Default)]
pub struct Register(Option<Box<dyn Any>>);

impl Register {
    /// The outcome of the guard for which a search has waited, if that is why it goes on.
    #[inline]
    pub fn answer<T: 'static>(&mut self) -> Option<Passed<T>> {
        self.0.take()?.downcast().ok().map(|value| Passed(*value))
    }
}

/// The variables that a goal may have changed, or what a guard has found.
pub struct Passed<T>(pub T);

impl Outcome for () {
    #[inline]
    fn leave(self, _: &mut Register) {}

    #[inline]
    fn receive(_: &mut Register) {}
}

impl<T: 'static> Outcome for Passed<T> {
    fn leave(self, register: &mut Register) {
        register.0 = Some(Box::new(self.0));
    }

    fn receive(register: &mut Register) -> Self {
        register
            .answer()
            .expect("the goal before has left its outcome")
    }
}

/// The rest of some goal's work. It is cloned when a choice may need it again.
pub(super) trait Continuation {
    fn run(self: Box<Self>, machine: &mut dyn AnyMachine, control: &mut Control) -> Flow;
    fn duplicate(&self) -> Box<dyn Continuation>;
}

/// `F`, which takes an `S` and runs on an `M`.
struct Rest<F, S, M: ?Sized>(F, PhantomData<fn(S, &M)>);

impl<M: Typed + ?Sized, S: Outcome, T: Outcome, F> Continuation for Rest<F, S, M>
where
    F: FnOnce(&mut M, &mut Control, S) -> Result<T, Stop> + Clone + 'static,
{
    fn run(self: Box<Self>, machine: &mut dyn AnyMachine, control: &mut Control) -> Flow {
        let before = S::receive(&mut control.register);
        match self.0(M::of(machine), control, before) {
            Ok(outcome) => {
                outcome.leave(&mut control.register);
                Ok(())
            }
            Err(stop) => Err(stop),
        }
    }

    fn duplicate(&self) -> Box<dyn Continuation> {
        Box::new(Self(self.0.clone(), self.1))
    }
}

#[inline]
pub(super) fn boxed<M: Typed + ?Sized, S: Outcome, T: Outcome, F>(rest: F) -> Box<dyn Continuation>
where
    F: FnOnce(&mut M, &mut Control, S) -> Result<T, Stop> + Clone + 'static,
{
    Box::new(Rest(rest, PhantomData))
}

impl Control {
    /// Leaves `rest` for when the calls inside this one are done, and returns [`Stop::Suspend`].
    #[inline]
    pub(super) fn defer<M: Typed + ?Sized, S: Outcome, T: Outcome, F>(&mut self, rest: F) -> Stop
    where
        F: FnOnce(&mut M, &mut Self, S) -> Result<T, Stop> + Clone + 'static,
    {
        self.leave(boxed(rest), None, needs_drop::<F>())
    }

    /// As [`Self::defer`], where nothing is handed on.
    #[inline]
    pub(super) fn suspend<M: Typed + ?Sized>(
        &mut self,
        rest: impl FnOnce(&mut M, &mut Self) -> Flow + Clone + 'static,
    ) -> Flow {
        Err(self.defer(move |machine: &mut M, control, ()| rest(machine, control)))
    }
}

impl<P: Program> Machine<P> {
    /// Runs `rest` after a goal that has ended with `first`.
    ///
    /// # Errors
    /// If either does not run to its end.
    #[inline]
    pub fn then<S: Outcome, T: Outcome, F>(
        &mut self,
        control: &mut Control,
        first: Result<S, Stop>,
        rest: F,
    ) -> Result<T, Stop>
    where
        F: FnOnce(&mut Self, &mut Control, S) -> Result<T, Stop> + Clone + 'static,
    {
        match first {
            Ok(outcome) => rest(self, control, outcome),
            Err(Stop::Suspend) => Err(control.defer(rest)),
            Err(stop) => Err(stop),
        }
    }
}
