//! An interpreter of the refined semantics, written to be read and not to be fast.
//!
//! It has no indexes and no trail: it tries every tuple, and a choice copies the whole state.
//! Where the semantics leaves something open, it asks an [`Oracle`].

mod guards;
mod machine;
mod oracle;
mod rust;
mod store;
mod value;

pub use machine::Machine;
pub use oracle::{Occurrence, Oracle, Stop, Tuple};
pub use store::{Constraint, Id, Store};
pub use value::{Env, Value};
