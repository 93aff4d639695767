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
//! | `update.rs` | `minus`, `plus`, `update` and `cancel/3` |
//! | `hooks.rs` | None: it declares what a state tells [`Exact`](crate::exact::Exact) |
//!
//! A new kind of constraint on the tail needs rules for a list `[f | z]` and for `[]`, one with
//! [`expose`](Kernel::expose) and one with [`cancel`](Kernel::cancel). It does not compile
//! without the last two. [`exclusive`](crate::exclusive) and [`implication`](crate::implication)
//! are written in that way.

mod assertion;
mod cancel;
mod disjunction;
mod equations;
mod hooks;
mod knowledge;
mod listing;
mod negation;
mod update;

use chr_runtime::{Extends, chr};
use equations::equation;
pub use equations::{condition, is_equation, passed, same};

chr! {
    /// The whole kernel. To add a constraint, write a program with `include flux_rules::Kernel;`.
    ///
    /// Its public constraints are [`not_holds`](Self::not_holds),
    /// [`not_holds_all`](Self::not_holds_all), [`or_holds`](Self::or_holds),
    /// [`none_holds`](Self::none_holds), [`holds`](Self::holds),
    /// [`duplicate_free`](Self::duplicate_free), [`neq`](Self::neq), [`neq_all`](Self::neq_all),
    /// [`listed`](Self::listed), [`expose`](Self::expose), [`cancel`](Self::cancel) and
    /// [`cancelled`](Self::cancelled). All others are internal: they serve [`State`](crate::State),
    /// and may change in any release.
    ///
    /// Do not begin the name of a constraint of your own with `flux_`. A later release takes no
    /// other new name from the programs that include this one.
    #[cfg_attr(feature = "serde", serde(by_name))]
    #[precompiled]
    pub program Kernel;

    include hooks::Hooks;
}

/// The [`Kernel`], or a program that includes it: what a [`State`](crate::State) can run on.
pub trait Rules: Extends<Kernel> {}

impl<P: Extends<Kernel>> Rules for P {}

/// The rules that only take an assertion or a supposition to where the others reason about it.
pub(crate) const BOOKKEEPING: [&str; 27] = [
    "assert_not_listed",
    "assert_not_tail",
    "assert_not_all",
    "assert_or",
    "assert_only",
    "only_listed",
    "only_apart",
    "suppose_listed",
    "suppose_tail",
    "guess_head",
    "guess_tail",
    "view_member",
    "view_done",
    "collect_one",
    "collect_end",
    "settle_one",
    "expose_negation",
    "expose_negations",
    "expose_disjunction",
    "expose_holds",
    "expose_duplicates",
    "minus_listed",
    "minus_found",
    "minus_unknown",
    "unlist_doubtful",
    "unlist_restore",
    "spare_one",
];

#[cfg(test)]
mod tests {
    use super::{BOOKKEEPING, Kernel};

    #[test]
    fn every_bookkeeping_rule_exists() {
        let plan = crate::Solver::<Kernel>::plan();
        for rule in BOOKKEEPING {
            assert!(plan.contains(&format!("  {rule} as ")), "{rule}");
        }
    }
}
