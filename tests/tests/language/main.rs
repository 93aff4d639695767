//! The rule language, feature by feature.

mod bodies;
mod changes;
mod composition;
mod crates;
mod depth;
mod guards;
mod heads;
mod nested_terms;
mod plain_meaning;
mod rust;
