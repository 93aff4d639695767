//! The goal `label`.

use std::rc::Rc;

use super::{AnyMachine, Cause, Control, Flow, Machine, Program, Stop};
use crate::error::ErrorKind;
use crate::term::Term;

impl<P: Program> Machine<P> {
    /// Chooses a value for each variable of `term`, the one with the fewest values first.
    ///
    /// # Errors
    /// If it does not run to its end.
    pub fn label(&mut self, control: &mut Control, cause: Cause, term: &Term) -> Flow {
        self.erased().label(control, cause, term)
    }
}

impl dyn AnyMachine {
    fn label(&mut self, control: &mut Control, cause: Cause, term: &Term) -> Flow {
        let variables = self.parts().core.logic.resolve(term).variables().into();
        self.label_all(control, cause, variables)
    }

    fn label_all(&mut self, control: &mut Control, cause: Cause, variables: Rc<[Term]>) -> Flow {
        let core = self.parts().core;
        let Some((variable, values)) = core.logic.first_fail(&variables) else {
            return Ok(());
        };
        let variable = variable.clone();
        let values = values.ok_or_else(|| core.stop(cause, ErrorKind::Unbounded))?;
        Err(
            control.choose(cause, values, move |machine: &mut Self, control, value| {
                let rest = move |machine: &mut Self, control: &mut Control| {
                    machine.label_all(control, cause, variables)
                };
                let wakes = machine.parts().core.unify(cause, variable, value);
                match machine.after_builtin(control, cause, wakes) {
                    Ok(()) => rest(machine, control),
                    Err(Stop::Suspend) => control.suspend(rest),
                    stopped => stopped,
                }
            }),
        )
    }
}
