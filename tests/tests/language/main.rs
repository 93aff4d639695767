//! The rule language, feature by feature.

mod bodies;
mod composition;
mod crates;
mod depth;
mod guards;
mod heads;
mod rust;
