//! Reads contingent PDDL, and plans and acts on what a FLUX agent knows.
//!
//! A [`Problem`] is played against any [`Environment`], such as a simulated [`World`]. It can also
//! give a whole [`Plan`] that branches on observations, and check one in every world.
//!
//! ```
//! use flux_plan::{Budget, Outcome, Problem, Source};
//!
//! let domain = Source::new("domain", "
//!     (define (domain keys)
//!       (:predicates (under ?mat) (inside))
//!       (:action lift :parameters (?mat) :observe (under ?mat))
//!       (:action unlock :parameters (?mat) :precondition (under ?mat) :effect (inside)))");
//! let problem = Source::new("problem", "
//!     (define (problem two-mats) (:domain keys) (:objects red blue)
//!       (:init (oneof (under red) (under blue)))
//!       (:goal (inside)))");
//!
//! let budget = Budget::unlimited();
//! let problem = Problem::parse(&domain, &problem, &budget)?;
//! assert_eq!(problem.play(problem.draw_world(7, &budget)?)?, Outcome::Goal);
//! assert_eq!(problem.plan(&budget)?.map(|plan| plan.depth()), Some(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod action;
mod budget;
mod check;
mod condition;
mod error;
mod factors;
mod game;
mod ground;
mod knowledge;
mod limits;
mod pddl;
mod problem;
mod saved;
mod search;
mod source;
mod task;
mod world;

pub use action::Action;
pub use budget::Budget;
pub use check::Failure;
pub use error::{Error, Mistake, PlayError};
pub use flux_rules::{self, Environment};
pub use game::{Game, Outcome, Turn};
pub use problem::Problem;
pub use saved::Format;
pub use source::Source;
pub use world::{NotPossible, World};

/// A plan that branches on the values of the atoms that its actions observe.
pub type Plan = flux_rules::plan::Plan<Action, Vec<bool>>;
