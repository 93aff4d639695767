//! Planning for domains written in Rust.
//!
//! A [`Planner`] searches the ways to run a [`Program`], or the ways to a goal, and gives the
//! cheapest [`Plan`]. A plan branches where it senses, and an agent can [`follow`](Plan::follow) it.
//!
//! ```
//! use flux_rules::plan::{Planner, Planning};
//! use flux_rules::{Domain, Error, State, fluents};
//!
//! fluents! { open(); inside(); }
//!
//! #[derive(Clone, Debug, PartialEq, Eq, Hash)]
//! enum Act { Look, Unlock, Enter }
//!
//! struct Door;
//!
//! impl Domain for Door {
//!     type Action = Act;
//!     type Percept = Option<bool>;
//!
//!     fn poss(&self, state: &State, action: &Act) -> Result<bool, Error> {
//!         match action {
//!             Act::Look => Ok(true),
//!             Act::Unlock => state.knows_not(open()),
//!             Act::Enter => state.knows(open()),
//!         }
//!     }
//!
//!     fn state_update(&self, state: &mut State, action: &Act) -> Result<(), Error> {
//!         match action {
//!             Act::Look => Ok(()),
//!             Act::Unlock => state.update([open()], []),
//!             Act::Enter => state.update([inside()], []),
//!         }
//!     }
//!
//!     fn sense(&self, state: &mut State, _: &Act, seen: &Option<bool>) -> Result<(), Error> {
//!         seen.map_or(Ok(()), |is_open| state.observe([open()], is_open))
//!     }
//! }
//!
//! impl Planning for Door {
//!     fn percepts(&self, action: &Act) -> Vec<Option<bool>> {
//!         if *action == Act::Look { vec![Some(true), Some(false)] } else { vec![None] }
//!     }
//! }
//!
//! let actions = [Act::Look, Act::Unlock, Act::Enter];
//! let plan = Planner::new(Door).reach(&State::new(), actions, |state| state.knows(inside()))?;
//! assert_eq!(plan.unwrap().to_string(), "\
//! 1: Look
//!      if Some(true) goto 3
//!      if Some(false) goto 2
//! 2: Unlock
//! 3: Enter
//!      goto goal
//! ");
//! # Ok::<(), flux_rules::plan::PlanError>(())
//! ```

mod branching;
mod builder;
mod graph;
mod planner;
mod print;
mod program;
mod search;

pub use branching::{Followed, Next, Plan, Step, Target};
pub use builder::Builder;
pub use planner::{Bound, PlanError, Planner, Planning};
pub use program::Program;
