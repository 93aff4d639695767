//! The programs that are marked `#[serde]`, and a trip through a format for their solvers.

use std::any::Any;

use chr_runtime::save::{Save, WithVariables};
use chr_runtime::{Limits, Solver, Term};

use crate::subject::{Generated, Subject};

/// A solver, and the variables that its queries share.
pub type Twin = (Box<dyn Subject>, Vec<Term>);

#[derive(Clone, Copy, Debug)]
pub enum Format {
    Json,
    Postcard,
}

pub struct Saved {
    pub seed: u64,
    pub reload: fn(&Twin, Format, Limits) -> Twin,
}

impl Saved {
    pub const fn of<P: Generated>(seed: u64) -> Self
    where
        Solver<P>: Save,
    {
        let reload = reload::<P>;
        Self { seed, reload }
    }
}

fn reload<P: Generated>((solver, variables): &Twin, format: Format, limits: Limits) -> Twin
where
    Solver<P>: Save,
{
    let solver: &dyn Any = &**solver;
    let saved = WithVariables(solver.downcast_ref::<Solver<P>>().unwrap(), variables);
    let WithVariables::<Solver<P>, _>(mut solver, variables) = match format {
        Format::Json => serde_json::from_str(&serde_json::to_string(&saved).unwrap()).unwrap(),
        Format::Postcard => postcard::from_bytes(&postcard::to_stdvec(&saved).unwrap()).unwrap(),
    };
    solver.set_limits(limits);
    (Box::new(solver), variables)
}
