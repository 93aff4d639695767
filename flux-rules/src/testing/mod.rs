//! Tests rules that are added to FLUX against the exact set of possible worlds.
//!
//! Say what each new constraint or action means in one [`World`]. [`Soundness`] then runs random
//! histories of assertions, updates, cancels and queries over a few fluents, and keeps every world
//! that is still possible beside the state. The state must never claim what one of them denies.
//!
//! ```
//! use flux_rules::exclusive::{Exclusive, ExclusiveState};
//! use flux_rules::testing::Soundness;
//!
//! Soundness::<Exclusive>::new()
//!     .constraint(
//!         "at_most_one",
//!         2..=4,
//!         |world, fluents| world.count(fluents) <= 1,
//!         |state, fluents| state.at_most_one(fluents),
//!     )
//!     .histories(50)
//!     .run()
//!     .unwrap();
//! ```

mod answers;
mod exact;
#[doc(hidden)]
mod generate;
mod meaning;
#[doc(hidden)]
mod model;
#[doc(hidden)]
mod referee;
mod report;
#[doc(hidden)]
mod script;
mod soundness;
#[doc(hidden)]
mod subject;
mod universe;

pub use meaning::{Arguments, World};
pub use report::Report;
pub use soundness::Soundness;

/// What the tests of the kernel and of `Exact` need, which also demand completeness. It is not part
/// of the API, and changes in any release.
#[doc(hidden)]
pub mod __private {
    pub use super::generate::Profile;
    pub use super::model::Worlds;
    pub use super::referee::{Duty, Tally};
    pub use super::script::{Script, Step};
    pub use super::subject::Names;
}
