//! The work of each rule, counted and not timed.

use std::cmp::Reverse;
use std::fmt;

use super::{Coverage, RuleInfo};

/// A rule that looks at so many candidates, and so many for each firing, is marked in the table.
const MANY: u64 = 1000;
const MANY_PER_FIRING: u64 = 20;

/// The work of each rule, from [`Solver::profile`](crate::Solver::profile).
///
/// It prints as a table of the rules that did any, the busiest first. The counts are the same on
/// every run, but depend on the plan, which may change in any release.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Profile(pub(crate) Vec<Work>);

/// What one rule did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Work {
    rule: RuleInfo,
    pub(crate) candidates: u64,
    pub(crate) guards: u64,
    pub(crate) firings: u64,
}

impl Work {
    /// The rule's name.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.rule.name
    }

    /// How many stored constraints it looked at: as partners, or for an `absent` or an aggregate.
    #[must_use]
    pub fn candidates(&self) -> u64 {
        self.candidates
    }

    /// How often it tried the first goal of its guard.
    #[must_use]
    pub fn guards(&self) -> u64 {
        self.guards
    }

    /// How often it fired, rollbacks or not.
    #[must_use]
    pub fn firings(&self) -> u64 {
        self.firings
    }

    fn total(&self) -> u64 {
        self.candidates + self.guards + self.firings
    }
}

impl Profile {
    pub(crate) fn new(rules: &[RuleInfo]) -> Self {
        let idle = |&rule| Work {
            rule,
            candidates: 0,
            guards: 0,
            firings: 0,
        };
        Self(rules.iter().map(idle).collect())
    }

    /// Every rule, in the program's order.
    pub fn rules(&self) -> impl Iterator<Item = &Work> {
        self.0.iter()
    }

    /// The first rule of that name.
    #[must_use]
    pub fn rule(&self, name: &str) -> Option<&Work> {
        self.rules().find(|work| work.name() == name)
    }

    /// The firings alone, to add to those of other solvers.
    #[must_use]
    pub fn coverage(&self) -> Coverage {
        let count = |work: &Work| (work.rule, work.firings.try_into().unwrap_or(usize::MAX));
        Coverage(self.rules().map(count).collect())
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rules: Vec<_> = self.rules().filter(|work| work.total() > 0).collect();
        rules.sort_by_key(|work| Reverse(work.total()));
        let names = rules.iter().map(|work| work.name().chars().count());
        let width = names.fold("rule".len(), usize::max);
        writeln!(f, "{:width$}  candidates      guards     firings", "rule")?;
        for work in rules {
            let Work {
                candidates,
                guards,
                firings,
                ..
            } = *work;
            write!(
                f,
                "{:width$}  {candidates:10}  {guards:10}  {firings:10}",
                work.name()
            )?;
            match candidates.checked_div(firings) {
                _ if candidates < MANY => {}
                None => f.write_str("  <- all in vain")?,
                Some(each) if each >= MANY_PER_FIRING => {
                    write!(f, "  <- {each} candidates per firing")?;
                }
                Some(_) => {}
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
