//! The search for plans. It works on a sample of the possible worlds, so what it finds is a
//! proposal: the agent's state accepts it, or gives a world that refutes it, which joins the sample.

mod belief;
mod heuristic;
mod leg;
mod obstacle;
mod online;
mod relaxation;
mod sample;
mod whole;

pub use online::{Advice, Navigator};
pub use relaxation::Relaxation;
pub use sample::Sample;

use crate::{Budget, Error, Plan, Problem};
use leg::{Halt, Search};

/// A plan that wins in every world of the sample, if there is one.
pub fn whole_plan(
    problem: &Problem,
    sample: &Sample,
    budget: &Budget,
) -> Result<Option<Plan>, Error> {
    let found = Search::new(problem, &sample.layout, budget).whole(&sample.belief)?;
    Ok(found.map(|(plan, _)| plan))
}

/// For a search that may use any effort.
impl From<Halt> for Error {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Error(error) => error,
            Halt::Spent => unreachable!("time or memory runs out first"),
        }
    }
}
