//! Constraint Handling Rules, compiled to Rust by a macro.
//!
//! [`chr!`] turns a block of rules into a [`Program`]. A [`Solver`] holds a multiset of that
//! program's constraints, and rewrites it by the rules whenever it is told a [`Goal`].
//!
//! ```
//! use chr_runtime::{Solver, chr};
//!
//! chr! {
//!     /// The greatest common divisor of every number told.
//!     pub program Gcd;
//!
//!     constraint gcd(n: u64);
//!
//!     zero   @ gcd(0) <=> true;
//!     reduce @ gcd(n) / gcd(m) <=> n <= m | gcd(m % n);
//! }
//!
//! let mut solver = Solver::<Gcd>::new();
//! solver.tell([Gcd::gcd(12), Gcd::gcd(18)])?;
//! assert_eq!(solver.store().gcd().next(), Some(6));
//! assert_eq!(solver.store().to_string(), "gcd(6)\n");
//! # Ok::<(), chr_runtime::Error>(())
//! ```
//!
//! # Rules
//!
//! | Form | Effect |
//! |---|---|
//! | `name @ heads <=> guard \| body;` | Replaces the heads with the body |
//! | `name @ heads ==> guard \| body;` | Keeps the heads and runs the body, once per tuple |
//! | `name @ kept / removed <=> guard \| body;` | Replaces only the heads after `/` |
//!
//! The name and the guard are optional. A new constraint tries the rules from top to bottom, and
//! each goal of a body runs to its end before the next: the refined operational semantics.
//!
//! An argument of a Rust type (`Clone + PartialEq + Debug`) is a Rust pattern in a head and a Rust
//! expression in a body. A [`Term`] may hold logic variables, and is written `x`, `3`, `"symbol"`,
//! `at(x, 1)` or `[first | rest]`. Binding a variable wakes the constraints that mention it.
//!
//! ```
//! use chr_runtime::{Solver, Term, chr, term};
//!
//! chr! {
//!     program Lists;
//!     constraint append(front: Term, back: Term, whole: Term);
//!
//!     append([], back, whole) <=> whole = back;
//!     append([x | rest], back, whole) <=> fresh tail, whole = [x | tail], append(rest, back, tail);
//! }
//!
//! let mut solver = Solver::<Lists>::new();
//! let [front, whole] = solver.fresh_array();
//! solver.tell(Lists::append(&front, [3], &whole))?;
//! assert_eq!(solver.store().to_string(), "append(_0, [3], _1)\n");
//!
//! solver.tell(chr_runtime::Goal::unify(&front, [1, 2]))?;
//! assert_eq!(solver.resolve(&whole), term!([1, 2, 3]));
//! # Ok::<(), chr_runtime::Error>(())
//! ```
//!
//! | Goal in a guard | Holds when |
//! |---|---|
//! | `n <= m`, `is_var(x)`, `unifiable(x, y)` | The Rust `bool` is true. It must have no side effects |
//! | `let Some(k) = f(n)` | The pattern matches |
//! | `for d in 2..n` | The later goals hold for some item |
//! | `absent c(x, _)` | No other stored constraint matches |
//! | `not { goals }` | The goals fail. What they did is undone |
//! | `entailed { x < 5 }`, `possible { x < 5 }` | The domains imply the formula, or allow it |
//!
//! | Goal in a body | Meaning |
//! |---|---|
//! | `c(args)` | Adds a constraint |
//! | `fresh x`, `x = t` | Makes a logic variable; unifies |
//! | `let p = expr`, `{ statements }` | Plain Rust |
//! | `true`, `fail`, `if guard { goals } else { goals }`, `for p in iter { goals }` | Control |
//! | `either { goals } or { goals }`, `choose p in iter` | A choice, taken up again after a failure |
//! | `x in 1..=9`, `x + y < z`, `all_different(list)`, `label list` | [Finite domains](mod@fd) |
//!
//! Besides constraints and rules, a block can have `private constraint`s, a `context name: Type;`
//! that its rules read, and `include path::to::Program;`, which puts the constraints and rules of
//! another program at that point. `docs/language.md` in the repository is the full reference.
//!
//! # Where to look
//!
//! | To | Use |
//! |---|---|
//! | Add constraints, all or nothing | [`Solver::tell`] |
//! | Read the result | [`Solver::store`], [`Solver::resolve`], [`Solver::domain`] |
//! | Find every solution | [`Solver::solutions`] |
//! | Try something and go back | [`Solver::admits`], [`Solver::hypothetically`], [`Solver::checkpoint`] |
//! | Bound or cancel a derivation | [`Limits`] |
//! | See what fired, and why | [`trace`], [`Solver::why`] |
//! | See the indexes and join orders | [`Solver::plan`] |
//! | Save and load a solver | The module `save`, with the cargo feature `serde` |
//! | Build terms and formulas in Rust | [`term!`], [`fd!`] |

mod argument;
mod derived;
mod engine;
mod error;
pub mod fd;
mod goal;
mod hash;
mod ids;
mod limits;
mod logic;
mod macros;
#[cfg(feature = "serde")]
pub mod save;
mod solver;
mod stack;
mod store;
mod support;
mod term;
pub mod trace;

pub use derived::{Derived, IntoConstraint};
pub use engine::program::{Extends, Program};
pub use error::{Error, ErrorKind};
pub use goal::Goal;
pub use limits::{CancelToken, Limits};
pub use solver::order;
pub use solver::{Checkpoint, Diff, Snapshot, Solutions, Solver};
pub use term::{Members, OutOfRange, Term};

/// What generated code needs. It is not part of the API, and changes in any release.
#[doc(hidden)]
pub mod __private {
    pub use std::borrow::ToOwned;
    pub use std::option::Option::{self, None, Some};
    pub use std::result::Result::{self, Err, Ok};
    pub use std::string::String;
    pub use std::vec::Vec;

    pub use crate::fd::Formula;
    pub use crate::{ErrorKind, Goal, Program, Term};
    pub use chr_macros::{compile, formula, term};

    pub use crate::argument::Argument;
    pub use crate::derived::{Derived, derived};
    pub use crate::engine::derived::{Counter, Derivation, Deriver, Stratum, View};
    pub use crate::engine::program::{
        CallVisitor, Compiled, Declares, HasContext, Hosts, Includes, PartOf,
    };
    pub use crate::engine::{
        Active, Cause, Control, Flow, Machine, Occurrence, Passed, Resume, RuleId, Step, Stop,
        try_in_turn,
    };
    pub use crate::goal::call;
    pub use crate::logic::Logic;
    #[cfg(feature = "serde")]
    pub use crate::save::{Value as SavedValue, program::*};
    pub use crate::store::{
        Address, AnyTable, AnyTables, Arguments, Cursor, Found, Key, Keyed, Layout, List, Rank,
        Ranked, Role, Rows, Scalar, Shared, Slot, Table, TableId,
    };
    pub use crate::support::*;
    pub use crate::term::name::{CONS, Name};
    pub use crate::trace::RuleInfo;
}
