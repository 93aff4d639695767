//! Seeing what happened: a record of every firing, and the derivations that follow from it.
//!
//! ```
//! use chr_runtime::{Solver, chr};
//!
//! chr! {
//!     program Gcd;
//!     constraint gcd(n: u64);
//!     zero   @ gcd(0) <=> true;
//!     reduce @ gcd(n) / gcd(m) <=> n <= m | gcd(m % n);
//! }
//!
//! let mut solver = Solver::<Gcd>::traced();
//! solver.tell([Gcd::gcd(6), Gcd::gcd(12)])?;
//! assert_eq!(solver.trace().to_string(), "\
//! tell gcd(6)
//! tell gcd(12)
//! reduce @ gcd(6) / gcd(12) <=> gcd(0)
//! zero @ gcd(0) <=> true
//! ");
//! # Ok::<(), chr_runtime::Error>(())
//! ```

mod coverage;
mod derivation;
mod event;
mod ids;
mod page;
mod print;
mod profile;
mod tracer;
mod why;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

pub use crate::argument::Argument;
pub use coverage::Coverage;
pub use derivation::{Derivation, Premise};
pub use event::{Constraint, Event, Firing, MarkKind};
use ids::EventId;
pub use ids::{ConstraintId, FiringId, MarkId};
pub use profile::{Profile, Work};
pub(crate) use tracer::Tracer;
pub(crate) use why::Support;

/// What the runtime knows of a rule.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RuleInfo {
    /// What errors and traces call it.
    pub name: &'static str,
    /// Its source, without attributes.
    pub text: &'static str,
}

/// What a solver did, from [`Solver::trace`](crate::Solver::trace).
///
/// It prints one line per firing, in the form of a rule: the constraints kept and removed, then
/// what the body did. The text is the same on every run.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    rules: &'static [RuleInfo],
    events: Vec<Event>,
    /// The constraints in the store after an event, where the events alone do not tell.
    stores: BTreeMap<EventId, Vec<EventId>>,
    /// The unifications and formulas that an event relied on.
    supports: BTreeMap<EventId, Vec<EventId>>,
    /// Whether the latest goal from Rust came to no solution.
    has_failed: bool,
}

impl Trace {
    pub(crate) const fn empty(rules: &'static [RuleInfo]) -> Self {
        Self {
            rules,
            stores: BTreeMap::new(),
            events: Vec::new(),
            supports: BTreeMap::new(),
            has_failed: false,
        }
    }

    /// Everything that happened, in order, including what was rolled back.
    #[must_use]
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// The firings among the events.
    pub fn firings(&self) -> impl Iterator<Item = &Firing> {
        self.events.iter().filter_map(Event::as_firing)
    }

    /// Each rule that fired and how often, the most frequent first, then by name.
    #[must_use]
    pub fn firing_counts(&self) -> Vec<(&'static str, usize)> {
        let mut counts = FxHashMap::default();
        for firing in self.firings() {
            *counts.entry(firing.rule()).or_default() += 1;
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_unstable_by_key(|&(rule, count)| (std::cmp::Reverse(count), rule));
        counts
    }
}
