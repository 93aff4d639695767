//! The rule language, feature by feature.

mod bodies;
mod composition;
mod depth;
mod guards;
mod heads;
