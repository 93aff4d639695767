//! The rules of [`Exact`]. Each file is a program that includes the one before it.
//!
//! The kernel runs as it does alone, and keeps the fluents that are decided. Each undecided ground
//! fluent *stands for* a literal, and all that is known of the literals is *counts*: at least so
//! many of these are true.
//!
//! | File | Rules |
//! |---|---|
//! | `propagation.rs` | Counts, facts, and one guessed world that satisfies them |
//! | `search.rs` | Case splitting |
//! | `elimination.rs` | Removing the names that no fluent stands for |
//! | `patterns.rs` | A `not_holds_all` with exceptions |
//! | `naming.rs` | From fluents and formulas to literals |
//! | `assertion.rs` | Assertions, and the exchange with the kernel |
//! | `change.rs` | Updates by renaming |
//! | `questions.rs` | Queries, and drawing a world |
//! | `printing.rs` | The store for people |
//!
//! `literal.rs`, `definition.rs` and `resolution.rs` have no rules. They build and compare the lists
//! of literals that one firing deals with.

mod assertion;
mod change;
mod definition;
mod elimination;
mod literal;
mod naming;
mod patterns;
mod printing;
mod propagation;
mod questions;
mod resolution;
mod search;

pub(crate) use assertion::ALL;
use chr_runtime::chr;
pub(super) use literal::hash;

chr! {
    /// The kernel with exact knowledge of ground fluents. See [the module](crate::exact).
    ///
    /// It includes [`Exclusive`](crate::exclusive::Exclusive) and
    /// [`Implication`](crate::implication::Implication). Its own constraints are internal, and are
    /// private or begin with `flux_`.
    #[cfg_attr(feature = "serde", serde(by_name))]
    pub program Exact;

    include printing::Printing;
}
