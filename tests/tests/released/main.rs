//! User programs written against the first release, to be kept compiling and passing unchanged.
//!
//! Together they use the public API of `chr-runtime` and `flux-rules`, and the rule syntax. They
//! assert only what the manual promises: not plans, the order of partners or the wording of errors.
//! A change that breaks one breaks users. Cover a new feature in a new file.

mod agent;
mod changing_world;
mod composition;
mod exact;
mod extension;
mod formulas;
mod kernel;
mod knowledge;
mod live_data;
mod names;
mod plan_reports;
mod planning;
mod precompiled;
mod saving;
mod second_syntax;
mod syntax;
mod terms;
mod testing;
mod timetable;
mod traces;
mod traits;
