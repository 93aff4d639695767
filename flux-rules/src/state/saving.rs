//! Saving a state: its solver, and the variable that stands for all that it does not list.

use std::cell::RefCell;

use chr_runtime::save::{Save, Value};
use chr_runtime::{Limits, Solver, Term};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Reasoning, State};
use crate::Rules;

impl<R: Rules> Save for State<R>
where
    Solver<R>: Save,
{
    fn save_with<T: Serialize, S: Serializer>(&self, kept: &T, to: S) -> Result<S::Ok, S::Error> {
        self.solver.borrow().save_with(&(&self.tail, kept), to)
    }

    fn load_with<'de, T: Value, D: Deserializer<'de>>(from: D) -> Result<(Self, T), D::Error> {
        let (mut solver, (tail, kept)): (_, (Term, T)) = Solver::load_with(from)?;
        let state = Self {
            reasoning: Reasoning::of(&mut solver),
            solver: RefCell::new(solver),
            tail,
            limits: Limits::new(),
        };
        Ok((state, kept))
    }
}

impl<R: Rules> Serialize for State<R>
where
    Solver<R>: Save,
{
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        self.save_with(&(), to)
    }
}

impl<'de, R: Rules> Deserialize<'de> for State<R>
where
    Solver<R>: Save,
{
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Self::load_with(from).map(|(state, ())| state)
    }
}
