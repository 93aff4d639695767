//! Small functions and traits that generated code calls, so that the macro emits less.

mod conversions;
mod declared;
mod lists;
mod locals;
mod number;
mod occurrences;
mod tables;
mod terms;

pub use conversions::*;
pub use declared::*;
pub use lists::*;
pub use locals::*;
pub use occurrences::*;
pub use tables::*;
pub use terms::*;
