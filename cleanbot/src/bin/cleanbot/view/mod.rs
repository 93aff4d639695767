//! The ways to show a finished run.

pub mod json;
pub mod map;
pub mod summary;
pub mod svg;
pub mod why;
