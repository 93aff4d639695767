//! The goals that loop, choose or try: `for`, `choose`, `either` and `not`.

use std::marker::PhantomData;

use super::any_machine::Typed;
use super::continuation::{Outcome, Passed};
use super::control::Branches;
use super::{AnyMachine, Cause, Control, Flow, Machine, Parts, Program, Savepoint, Stop};
use crate::error::ErrorKind;
use crate::trace::MarkKind;

/// More `not` guards inside each other are taken for a recursion without end.
const MOST_NOTS: usize = 100_000;
/// Each one inside so many others is a step, or a recursion through `not` would escape that limit.
const FREE_NOTS: usize = 4096;

/// What a guard has found, if it holds.
type Decision<T> = Result<Passed<Option<T>>, Stop>;

struct Items<I: Iterator, F, M: ?Sized> {
    cause: Cause,
    next: Option<I::Item>,
    later: I,
    branch: F,
    machine: PhantomData<fn(&M)>,
}

impl<M: AnyMachine + Typed + ?Sized, I: Iterator, T: Outcome, F> Branches for Items<I, F, M>
where
    F: FnOnce(&mut M, &mut Control, I::Item) -> Result<T, Stop> + Clone,
{
    fn run(
        &mut self,
        machine: &mut dyn AnyMachine,
        control: &mut Control,
        savepoint: &mut Option<Savepoint>,
    ) -> Flow {
        let machine = M::of(machine);
        while let Some(item) = self.next.take() {
            self.next = self.later.next();
            let mut parts = machine.parts();
            match (&*savepoint, &self.next) {
                (Some(point), Some(_)) => parts.restore(point),
                _ => parts.turn(savepoint, self.next.is_some()),
            }
            parts.step(self.cause)?;
            match self.branch.clone()(machine, control, item) {
                Err(Stop::Fail) if self.next.is_some() => {}
                ended => return ended.map(|outcome| outcome.leave(&mut control.register)),
            }
        }
        Err(machine.parts().core.fail(self.cause))
    }
}

impl Control {
    pub(super) fn choose<M, I, T: Outcome, F>(
        &mut self,
        cause: Cause,
        mut items: I,
        branch: F,
    ) -> Stop
    where
        M: AnyMachine + Typed + ?Sized,
        I: Iterator + 'static,
        F: FnOnce(&mut M, &mut Self, I::Item) -> Result<T, Stop> + Clone + 'static,
    {
        self.open(Box::new(Items {
            cause,
            next: items.next(),
            later: items,
            branch,
            machine: PhantomData,
        }))
    }
}

#[expect(
    clippy::missing_errors_doc,
    reason = "each ends as the goals inside it do"
)]
impl<P: Program> Machine<P> {
    /// Runs `branch` on the first item, and on the next whenever something later fails.
    pub fn choose<I, T: Outcome, F>(
        &mut self,
        control: &mut Control,
        cause: Cause,
        items: I,
        branch: F,
    ) -> Result<T, Stop>
    where
        I: Iterator + 'static,
        F: FnOnce(&mut Self, &mut Control, I::Item) -> Result<T, Stop> + Clone + 'static,
    {
        Err(control.choose(cause, items, branch))
    }

    /// Runs `body` on every item. Each round hands `state` on to the next. A round counts as a
    /// step if there is a `cause`.
    pub fn for_each<I, S: Outcome, F>(
        &mut self,
        control: &mut Control,
        cause: Option<Cause>,
        mut items: I,
        mut state: S,
        body: F,
    ) -> Result<S, Stop>
    where
        I: Iterator + Clone + 'static,
        F: Fn(&mut Self, &mut Control, I::Item, S) -> Result<S, Stop> + Clone + 'static,
    {
        while let Some(item) = items.next() {
            if let Some(cause) = cause {
                self.step(cause)?;
            }
            state = match body(self, control, item, state) {
                Ok(state) => state,
                Err(Stop::Suspend) => {
                    return Err(control.defer(move |machine: &mut Self, control, state| {
                        machine.for_each(control, cause, items, state, body)
                    }));
                }
                Err(stop) => return Err(stop),
            };
        }
        Ok(state)
    }

    /// What `test` finds for the first item for which it holds.
    pub fn search<I, T: 'static, F>(
        &mut self,
        control: &mut Control,
        cause: Cause,
        mut items: I,
        test: F,
    ) -> Decision<T>
    where
        I: Iterator + Clone + 'static,
        F: Fn(&mut Self, &mut Control, I::Item) -> Decision<T> + Clone + 'static,
    {
        while let Some(item) = items.next() {
            self.core.meter.poll(cause.rule())?;
            match test(self, control, item) {
                Ok(Passed(None)) => {}
                Err(Stop::Suspend) => {
                    return Err(control.defer(
                        move |machine: &mut Self, control, found| match found {
                            Passed(None) => machine.search(control, cause, items, test),
                            found => Ok(found),
                        },
                    ));
                }
                decided => return decided,
            }
        }
        Ok(Passed(None))
    }

    /// The guard `not { goals }`: tries them, undoes all that they did, and holds if they failed.
    #[inline]
    pub fn refute(
        &mut self,
        control: &mut Control,
        cause: Cause,
        goals: impl FnOnce(&mut Self, &mut Control) -> Flow,
    ) -> Decision<()> {
        let savepoint = self.parts().open_not(control, cause)?;
        let flow = goals(self, control);
        self.parts().close_not(control, cause, savepoint, flow)
    }
}

impl Parts<'_> {
    /// Comes before the first branch of a choice, and before the last.
    fn turn(&mut self, savepoint: &mut Option<Savepoint>, has_more: bool) {
        match savepoint.take() {
            Some(point) => self.roll_back(&point),
            None if has_more => *savepoint = Some(self.core.save(MarkKind::Choice)),
            None => {}
        }
    }

    fn open_not(&mut self, control: &mut Control, cause: Cause) -> Result<Savepoint, Stop> {
        if control.nots == MOST_NOTS {
            return Err(self.core.stop(cause, ErrorKind::NestingLimit));
        }
        if control.nots >= FREE_NOTS {
            self.step(cause)?;
        }
        control.nots += 1;
        Ok(self.core.save(MarkKind::Guard))
    }

    /// The goals of a `not` have ended with `flow`.
    fn close_not(
        &mut self,
        control: &mut Control,
        cause: Cause,
        savepoint: Savepoint,
        flow: Flow,
    ) -> Decision<()> {
        match flow {
            Err(Stop::Suspend) => return Err(control.leave_not(savepoint)),
            Err(Stop::Abort) => _ = self.core.report_abort(cause),
            _ => {}
        }
        control.nots -= 1;
        self.roll_back(&savepoint);
        match flow {
            Err(Stop::Abort) => Err(Stop::Abort),
            _ => Ok(Passed(flow.err().map(drop))),
        }
    }
}
