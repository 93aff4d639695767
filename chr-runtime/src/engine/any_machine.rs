//! A machine whatever its program. Most of the engine runs on this, and so is compiled only once.

use std::any::Any;

use super::{Control, Core, Flow, Machine, Program};
use crate::ids::Address;
use crate::store::AnyTables;

/// All of a machine but its rules and its context.
pub struct Parts<'a> {
    pub(crate) core: &'a mut Core,
    pub(crate) tables: &'a mut dyn AnyTables,
}

/// A [`Machine`] of any program.
pub trait AnyMachine: Any {
    fn parts(&mut self) -> Parts<'_>;
    /// Makes a stored constraint active again.
    fn wake(&mut self, control: &mut Control, row: Address) -> Flow;
}

impl<P: Program> AnyMachine for Machine<P> {
    #[inline]
    fn parts(&mut self) -> Parts<'_> {
        Parts {
            core: &mut self.core,
            tables: erased_mut(&mut self.tables),
        }
    }

    fn wake(&mut self, control: &mut Control, row: Address) -> Flow {
        P::wake(self, control, row)
    }
}

// Each unit of code that makes a value `dyn` compiles all its methods and its drop again. For the
// tables of a program that is much, so only these three functions do it.

impl<P: Program> Machine<P> {
    #[inline(never)]
    pub(crate) fn erased(&mut self) -> &mut dyn AnyMachine {
        self
    }
}

#[inline(never)]
pub(super) fn erased(tables: &impl AnyTables) -> &dyn AnyTables {
    tables
}

#[inline(never)]
fn erased_mut(tables: &mut impl AnyTables) -> &mut dyn AnyTables {
    tables
}

/// What a continuation runs on: the machine of one program, or any.
pub trait Typed: 'static {
    fn of(machine: &mut dyn AnyMachine) -> &mut Self;
}

impl Typed for dyn AnyMachine {
    #[inline]
    fn of(machine: &mut dyn AnyMachine) -> &mut Self {
        machine
    }
}

impl<P: Program> Typed for Machine<P> {
    #[inline]
    fn of(machine: &mut dyn AnyMachine) -> &mut Self {
        match (machine as &mut dyn Any).downcast_mut() {
            Some(machine) => machine,
            None => unreachable!("a derivation stays on one machine"),
        }
    }
}
