//! The goals that loop, choose or try: `for`, `choose`, `either` and `not`.

use std::iter::Peekable;

use super::continuation::{Outcome, Passed};
use super::control::Branches;
use super::{Cause, Control, Flow, Machine, Program, Stop};
use crate::error::ErrorKind;
use crate::trace::MarkKind;

/// More `not` guards inside each other are taken for a recursion without end.
const MOST_NOTS: usize = 100_000;
/// Each one inside so many others is a step, or a recursion through `not` would escape that limit.
const FREE_NOTS: usize = 4096;

/// What a guard has found, if it holds.
type Decision<T> = Result<Passed<Option<T>>, Stop>;

struct Items<I: Iterator, F> {
    cause: Cause,
    next: Option<I::Item>,
    later: Peekable<I>,
    branch: F,
}

impl<P: Program, I: Iterator, T: Outcome, F> Branches<P> for Items<I, F>
where
    F: FnOnce(&mut Machine<P>, &mut Control<P>, I::Item) -> Result<T, Stop> + Clone,
{
    fn is_at_last(&mut self) -> bool {
        self.later.peek().is_none()
    }

    fn run_next(&mut self, machine: &mut Machine<P>, control: &mut Control<P>) -> Flow {
        let Some(item) = std::mem::replace(&mut self.next, self.later.next()) else {
            return Err(machine.core.fail(self.cause));
        };
        machine.step(self.cause)?;
        self.branch.clone()(machine, control, item)?.leave(&mut control.register);
        Ok(())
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
        control: &mut Control<P>,
        cause: Cause,
        mut items: I,
        branch: F,
    ) -> Result<T, Stop>
    where
        I: Iterator + 'static,
        F: FnOnce(&mut Self, &mut Control<P>, I::Item) -> Result<T, Stop> + Clone + 'static,
    {
        Err(control.open(Box::new(Items {
            cause,
            next: items.next(),
            later: items.peekable(),
            branch,
        })))
    }

    /// Runs `body` on every item. Each round hands `state` on to the next. A round counts as a
    /// step if there is a `cause`.
    pub fn for_each<I, S: Outcome, F>(
        &mut self,
        control: &mut Control<P>,
        cause: Option<Cause>,
        mut items: I,
        mut state: S,
        body: F,
    ) -> Result<S, Stop>
    where
        I: Iterator + Clone + 'static,
        F: Fn(&mut Self, &mut Control<P>, I::Item, S) -> Result<S, Stop> + Clone + 'static,
    {
        while let Some(item) = items.next() {
            if let Some(cause) = cause {
                self.step(cause)?;
            }
            state = match body(self, control, item, state) {
                Ok(state) => state,
                Err(Stop::Suspend) => {
                    return Err(control.defer(move |machine, control, state| {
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
        control: &mut Control<P>,
        cause: Cause,
        mut items: I,
        test: F,
    ) -> Decision<T>
    where
        I: Iterator + Clone + 'static,
        F: Fn(&mut Self, &mut Control<P>, I::Item) -> Decision<T> + Clone + 'static,
    {
        while let Some(item) = items.next() {
            self.core.meter.poll(cause.rule)?;
            match test(self, control, item) {
                Ok(Passed(None)) => {}
                Err(Stop::Suspend) => {
                    return Err(control.defer(move |machine, control, found| match found {
                        Passed(None) => machine.search(control, cause, items, test),
                        found => Ok(found),
                    }));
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
        control: &mut Control<P>,
        cause: Cause,
        goals: impl FnOnce(&mut Self, &mut Control<P>) -> Flow,
    ) -> Decision<()> {
        let mut goals = Some(goals);
        self.refute_any(control, cause, &mut |machine, control| {
            goals.take().map_or(Ok(()), |goals| goals(machine, control))
        })
    }

    #[inline(never)]
    fn refute_any(
        &mut self,
        control: &mut Control<P>,
        cause: Cause,
        goals: &mut dyn FnMut(&mut Self, &mut Control<P>) -> Flow,
    ) -> Decision<()> {
        if control.nots == MOST_NOTS {
            return Err(self.core.stop(cause, ErrorKind::NestingLimit));
        }
        if control.nots >= FREE_NOTS {
            self.step(cause)?;
        }
        control.nots += 1;
        let savepoint = self.save(MarkKind::Guard);
        let flow = goals(self, control);
        match flow {
            Err(Stop::Suspend) => return Err(control.leave_not(savepoint)),
            Err(Stop::Abort) => _ = self.core.report_abort(cause),
            _ => {}
        }
        control.nots -= 1;
        self.roll_back(savepoint);
        match flow {
            Err(Stop::Abort) => Err(Stop::Abort),
            _ => Ok(Passed(flow.err().map(drop))),
        }
    }
}
