//! Which rules have fired, over any number of traces.

use std::fmt;
use std::iter::Sum;

use super::{RuleInfo, Trace};

/// How often each rule fired in some traces, from [`Trace::coverage`].
///
/// Coverages add up, by [`merge`](Self::merge) or `sum()`. They may be of different programs: a
/// rule that one program includes from another counts as the same rule. It prints one line per
/// rule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Coverage(pub(super) Vec<(RuleInfo, usize)>);

impl Coverage {
    /// That of no trace. It knows no rules yet.
    #[must_use]
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Adds the firings of `other`, and those of its rules that are new.
    pub fn merge(&mut self, other: &Self) {
        for (position, &(rule, count)) in other.0.iter().enumerate() {
            // Most often both are of one program.
            let is_same = |own: &(RuleInfo, usize)| own.0 == rule;
            let same = self
                .0
                .get(position)
                .is_some_and(is_same)
                .then_some(position);
            match same.or_else(|| self.0.iter().position(is_same)) {
                Some(own) => self.0[own].1 += count,
                None => self.0.push((rule, count)),
            }
        }
    }

    /// Each rule and how often it fired, in the program's order.
    pub fn counts(&self) -> impl Iterator<Item = (&'static str, usize)> {
        self.0.iter().map(|(rule, count)| (rule.name, *count))
    }

    /// The names of the rules that never fired, in the program's order.
    #[must_use]
    pub fn unfired(&self) -> Vec<&'static str> {
        let unfired = self.counts().filter(|(_, count)| *count == 0);
        unfired.map(|(rule, _)| rule).collect()
    }
}

impl Sum for Coverage {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::new(), |mut all, part| {
            all.merge(&part);
            all
        })
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.counts().try_for_each(|(rule, count)| match count {
            0 => writeln!(f, "{rule}: never"),
            _ => writeln!(f, "{rule}: {count}"),
        })
    }
}

impl Trace {
    /// How often each rule of the program fired. A firing that was rolled back counts.
    #[must_use]
    pub fn coverage(&self) -> Coverage {
        let mut counts: Vec<_> = self.rules.iter().map(|rule| (*rule, 0)).collect();
        for firing in self.firings() {
            counts[firing.position].1 += 1;
        }
        Coverage(counts)
    }

    /// The names of the rules that never fired, in the program's order. If nothing was recorded,
    /// that is all of them.
    #[must_use]
    pub fn unfired(&self) -> Vec<&'static str> {
        self.coverage().unfired()
    }
}
