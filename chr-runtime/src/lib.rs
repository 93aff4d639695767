//! Constraint Handling Rules, compiled to Rust by a macro.

mod engine;
mod error;
pub mod fd;
mod goal;
mod hash;
mod limits;
mod logic;
mod macros;
mod program;
mod solver;
mod store;
mod support;
mod term;
pub mod trace;

pub use error::{Error, ErrorKind};
pub use goal::Goal;
pub use limits::{CancelToken, Limits};
pub use program::{Extends, Program};
pub use solver::{Checkpoint, Solutions, Solver};
pub use term::{Members, OutOfRange, Term};

/// What generated code needs. It is not part of the API, and changes in any release.
#[doc(hidden)]
pub mod __private {
    pub use std::option::Option::{self, None, Some};
    pub use std::result::Result::{self, Err, Ok};
    pub use std::string::String;
    pub use std::vec::Vec;

    pub use crate::fd::Formula;
    pub use crate::{Goal, Program, Term};
    pub use chr_macros::{compile, formula, term};

    pub use crate::engine::{
        Active, Cause, Control, Flow, Machine, Occurrence, Resume, RuleId, Step, Stop,
    };
    pub use crate::goal::call;
    pub use crate::logic::Logic;
    pub use crate::program::{Compiled, Hosts, Includes, PartOf};
    pub use crate::store::print::Argument;
    pub use crate::store::{
        Address, AnyTable, Arguments, Cursor, Key, Layout, Rows, Shared, Slot, Table, TableId,
    };
    pub use crate::support::*;
    pub use crate::term::name::{CONS, Name};
}
