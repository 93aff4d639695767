//! The inside of the `cleanbot` command: a robot that cleans an office floor and reasons with FLUX
//! about which offices are occupied.
//!
//! **This library is not a stable API.** It exists so that tests and benchmarks can run the robot
//! in process, and may change in any release. The command line is the product.
#![doc(hidden)]

mod action;
mod domain;
mod explanation;
mod floor;
mod geometry;
mod observer;
mod outcome;
mod recording;
mod run;
mod simulator;
mod strategy;

pub use action::Action;
use action::Percept;
pub use explanation::{Explanation, Light, explain};
pub use floor::{Density, Floor, FloorError, Room};
pub use geometry::{Cell, Direction, Pose, Size};
pub use observer::{Knowledge, Observer};
pub use outcome::{Outcome, Status};
pub use recording::record;
pub use run::{RunError, run, run_observed, run_on};
use simulator::{Collision, Simulator};
pub use strategy::Step;
