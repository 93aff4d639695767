//! The goals that loop, choose or try: `for`, `choose`, `either`, `label` and `not`.

use std::iter::Peekable;
use std::rc::Rc;

use super::control::Branches;
use super::{Cause, Control, Flow, Machine, Stop};
use crate::ErrorKind;
use crate::program::Program;
use crate::term::Term;
use crate::trace::MarkKind;

struct Items<I: Iterator, F> {
    cause: Cause,
    next: Option<I::Item>,
    later: Peekable<I>,
    branch: F,
}

impl<P: Program, I: Iterator, F> Branches<P> for Items<I, F>
where
    F: FnOnce(&mut Machine<P>, &mut Control<P>, I::Item) -> Flow + Clone,
{
    fn is_at_last(&mut self) -> bool {
        self.later.peek().is_none()
    }

    #[inline]
    fn run_next(&mut self, machine: &mut Machine<P>, control: &mut Control<P>) -> Flow {
        let item = std::mem::replace(&mut self.next, self.later.next())
            .ok_or_else(|| machine.core.fail(self.cause))?;
        machine.core.step(self.cause)?;
        self.branch.clone()(machine, control, item)
    }
}

#[expect(
    clippy::missing_errors_doc,
    reason = "each ends as the goals inside it do"
)]
impl<P: Program> Machine<P> {
    /// Runs `branch` on the first item, and on the next whenever something later fails.
    pub fn choose<I, F>(
        &mut self,
        control: &mut Control<P>,
        cause: Cause,
        mut items: I,
        branch: F,
    ) -> Flow
    where
        I: Iterator + 'static,
        F: FnOnce(&mut Self, &mut Control<P>, I::Item) -> Flow + Clone + 'static,
    {
        control.open(Box::new(Items {
            cause,
            next: items.next(),
            later: items.peekable(),
            branch,
        }))
    }

    /// Runs `body` on every item.
    pub fn for_each<I, F>(
        &mut self,
        control: &mut Control<P>,
        cause: Cause,
        items: I,
        body: F,
    ) -> Flow
    where
        I: Iterator + Clone + 'static,
        F: FnOnce(&mut Self, &mut Control<P>, I::Item) -> Flow + Clone + 'static,
    {
        self.sequence(control, items, move |machine, control, item| {
            machine.core.step(cause)?;
            body(machine, control, item)
        })
    }

    /// As [`Self::for_each`], without counting steps.
    pub(crate) fn sequence<I, F>(&mut self, control: &mut Control<P>, mut items: I, body: F) -> Flow
    where
        I: Iterator + Clone + 'static,
        F: FnOnce(&mut Self, &mut Control<P>, I::Item) -> Flow + Clone + 'static,
    {
        while let Some(item) = items.next() {
            match body.clone()(self, control, item) {
                Err(Stop::Suspend) => {
                    return control
                        .suspend(move |machine, control| machine.sequence(control, items, body));
                }
                flow => flow?,
            }
        }
        Ok(())
    }

    /// Tries `goals`, undoes all they did, and tells whether they failed.
    pub fn refutes(
        &mut self,
        control: &Control<P>,
        cause: Cause,
        goals: impl FnOnce(&mut Self, &mut Control<P>) -> Flow,
    ) -> Result<bool, Stop> {
        let mut control = control
            .nested()
            .ok_or_else(|| self.core.stop(cause, ErrorKind::NestingLimit))?;
        let savepoint = self.save(MarkKind::Guard);
        let flow = goals(self, &mut control);
        let flow = control.finish(self, flow);
        self.roll_back(savepoint);
        match flow {
            Ok(()) => Ok(false),
            Err(Stop::Fail) => Ok(true),
            Err(stop) => Err(stop),
        }
    }

    /// Chooses a value for each variable of `term`, the one with the fewest values first.
    pub fn label(&mut self, control: &mut Control<P>, cause: Cause, term: &Term) -> Flow {
        let variables = self.core.logic.resolve(term).variables().into();
        self.label_all(control, cause, variables)
    }

    fn label_all(&mut self, control: &mut Control<P>, cause: Cause, variables: Rc<[Term]>) -> Flow {
        let logic = &self.core.logic;
        let open = variables
            .iter()
            .map(|variable| logic.walk(variable))
            .filter(|variable| variable.is_var());
        let smallest = open
            .map(|variable| (variable, logic.domain_of(variable)))
            .min_by_key(|(_, domain)| {
                domain
                    .as_ref()
                    .and_then(crate::fd::Domain::size)
                    .unwrap_or(u64::MAX)
            });
        let Some((variable, domain)) = smallest else {
            return Ok(());
        };
        let variable = variable.clone();
        let values = domain
            .and_then(|domain| domain.values())
            .ok_or_else(|| self.core.stop(cause, ErrorKind::Unbounded))?;
        self.choose(control, cause, values, move |machine, control, value| {
            let flow = machine.unify(control, cause, &variable, &value);
            let rest = move |machine: &mut Self, control: &mut Control<P>| {
                machine.label_all(control, cause, variables)
            };
            match flow {
                Ok(()) => rest(machine, control),
                Err(Stop::Suspend) => control.suspend(rest),
                Err(_) => flow,
            }
        })
    }
}
