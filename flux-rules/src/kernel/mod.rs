//! The FLUX kernel as rule blocks, for those who extend it or test it rule by rule.
//!
//! In the paper a state is a list `[f1, .., fn | z]` of fluents known to hold, with constraints
//! on its open tail `z`. Here each of `f1..fn` is a stored [`listed`](Kernel::listed)
//! constraint, and `z` stays one variable for good. A constraint is posted on a *view*: the list
//! of just those listed fluents that may unify with one of its own, ending in `z`. The others
//! would pass it unchanged, so its cost depends only on what mentions its fluents.
//!
//! | Source file | Rules |
//! |---|---|
//! | `negation.rs` | The paper's 1-8, and `neq` |
//! | `disjunction.rs` | The paper's 9-18 |
//! | `cancel.rs` | The four cancel rules |
//! | `listing.rs` | Views, and moving a fluent from the tail into the list |
//! | `assertion.rs` | Constraints on the whole state |
//! | `knowledge.rs` | The queries |
//! | `update.rs` | `minus`, `plus` and `update` |
//!
//! A new kind of constraint on the tail needs rules for a list `[f | z]` and for `[]`, one with
//! [`expose`](Kernel::expose) and one with [`cancel`](Kernel::cancel). It does not compile
//! without the last two. [`exclusive`](crate::exclusive) and [`implication`](crate::implication)
//! are written in that way.

mod assertion;
mod cancel;
mod disjunction;
mod equations;
mod knowledge;
mod listing;
mod negation;
mod update;

use chr_runtime::{Extends, chr};
pub use equations::{condition, equation, is_equation, passed, same};

chr! {
    /// The whole kernel. To add a constraint, write a program with `include flux_rules::Kernel;`.
    pub program Kernel;

    include update::Update;
}

/// The [`Kernel`], or a program that includes it: what a [`State`](crate::State) can run on.
pub trait Rules: Extends<Kernel> {}

impl<P: Extends<Kernel>> Rules for P {}
