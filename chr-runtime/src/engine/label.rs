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
        let Some((variable, values)) = self.core.logic.first_fail(&variables) else {
            return Ok(());
        };
        let variable = variable.clone();
        let values = values.ok_or_else(|| self.core.stop(cause, ErrorKind::Unbounded))?;
        self.choose(control, cause, values, move |machine, control, value| {
            let flow = machine.unify(control, cause, &variable, &value);
            machine.then(control, flow, move |machine, control, ()| {
                machine.label_all(control, cause, variables)
            })
        })
    }
}
