//! The ways to follow a run while it lasts.

mod firings;
mod progress;
mod screen;
mod steps;
mod watch;

pub use firings::Firings;
pub use progress::Progress;
pub use steps::StepTable;
pub use watch::Animation;
