//! The goal `label`.

use std::rc::Rc;

use super::{Cause, Control, Flow, Machine, Program};
use crate::error::ErrorKind;
use crate::term::Term;

impl<P: Program> Machine<P> {
    /// Chooses a value for each variable of `term`, the one with the fewest values first.
    ///
    /// # Errors
    /// If it does not run to its end.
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
            machine.then(control, flow, move |machine, control, ()| {
                machine.label_all(control, cause, variables)
            })
        })
    }
}
