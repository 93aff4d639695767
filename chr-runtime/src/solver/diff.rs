//! What a step changed in the store.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Solver;
use crate::Program;
use crate::argument::{Argument, Nested};
use crate::store::print::{Line, describe_rows, sorted};
use crate::term::Term;
use crate::term::brief::Cut;
use crate::term::print::Numbering;

/// The store at one moment, from [`Solver::snapshot`].
#[derive(Clone, Debug)]
pub struct Snapshot(pub(super) Vec<Rows>);

/// The name of a constraint, and the resolved arguments of each stored copy.
pub(super) type Rows = (&'static str, Vec<Vec<Argument>>);

/// The constraints that left the store and those that came, from [`Solver::diff`].
///
/// It prints `- c(..)` for each that left and then `+ c(..)` for each that came, one a line, each
/// part in the store's order. Variables are numbered by first appearance in that text. The format
/// is the same in every release.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Diff {
    removed: Vec<String>,
    added: Vec<String>,
}

impl Diff {
    /// The constraints that left, printed.
    pub fn removed(&self) -> impl Iterator<Item = &str> {
        self.removed.iter().map(String::as_str)
    }

    /// The constraints that came, printed.
    pub fn added(&self) -> impl Iterator<Item = &str> {
        self.added.iter().map(String::as_str)
    }

    /// Whether the store is as it was.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.removed.is_empty() && self.added.is_empty()
    }
}

impl fmt::Display for Diff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.removed()
            .try_for_each(|line| writeln!(f, "- {line}"))?;
        self.added().try_for_each(|line| writeln!(f, "+ {line}"))
    }
}

impl PartialEq<&str> for Diff {
    fn eq(&self, text: &&str) -> bool {
        self.to_string().as_str() == *text
    }
}

impl<P: Program> Solver<P> {
    /// Runs `step`, and returns its result and what it changed in the store.
    ///
    /// Copies count, and a constraint that left and came back is no change. One that a binding
    /// changed is on both sides. Rust values are compared as they print, and domains are not
    /// compared. It needs no trace, and reads the whole store twice.
    ///
    /// ```
    /// # use chr_runtime::{Solver, chr};
    /// chr! {
    ///     program Gcd;
    ///     constraint gcd(n: u64);
    ///     gcd(0) <=> true;
    ///     gcd(n) / gcd(m) <=> n <= m | gcd(m % n);
    /// }
    ///
    /// let mut solver = Solver::<Gcd>::new();
    /// solver.tell(Gcd::gcd(12))?;
    /// let (result, diff) = solver.diff(|s| s.tell(Gcd::gcd(18)));
    /// assert_eq!(result, Ok(()));
    /// assert_eq!(diff, "- gcd(12)\n+ gcd(6)\n");
    /// # Ok::<(), chr_runtime::Error>(())
    /// ```
    pub fn diff<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> (T, Diff) {
        let before = self.snapshot();
        let result = step(self);
        (result, self.diff_since(&before))
    }

    /// A copy of the store, for [`diff_since`](Self::diff_since).
    #[must_use]
    pub fn snapshot(&self) -> Snapshot {
        let logic = &self.machine.core.logic;
        let tables = self.machine.all_tables();
        Snapshot(
            tables
                .map(|table| (table.name(), describe_rows(table, logic).collect()))
                .collect(),
        )
    }

    /// As [`diff`](Self::diff), for a step that is not one closure over this solver.
    #[must_use]
    pub fn diff_since(&self, before: &Snapshot) -> Diff {
        before.diff(&self.snapshot(), &|term| self.resolve(term))
    }
}

impl Snapshot {
    fn diff(&self, after: &Self, resolve: &dyn Fn(&Term) -> Term) -> Diff {
        // Which of two aliased variables the solver binds is its own affair, and must not show. So
        // they all go by the name of the oldest that was in the store.
        let mut variables: Vec<_> = self
            .0
            .iter()
            .flat_map(|(_, rows)| rows)
            .flat_map(|row| variables_of(row))
            .collect();
        variables.sort_unstable();
        variables.dedup();
        let mut names = FxHashMap::default();
        for variable in variables {
            let value = resolve(&variable);
            if value.is_var() {
                names.entry(value).or_insert(variable);
            }
        }
        let unchanged: FxHashSet<_> = names.values().collect();

        let (mut removed, mut added) = (Vec::new(), Vec::new());
        let no_rows = ("", Vec::new());
        for position in 0..self.0.len().max(after.0.len()) {
            let [(old_name, old), (name, new)] =
                [self, after].map(|one| one.0.get(position).unwrap_or(&no_rows));
            let mut copies: FxHashMap<&[Argument], usize> = FxHashMap::default();
            for row in new {
                *copies.entry(row).or_default() += 1;
            }
            let mut take = |row: &[Argument]| {
                let left = copies.get_mut(row).filter(|left| **left > 0);
                left.map(|left| *left -= 1).is_some()
            };
            let mut stays = |row: &[Argument]| {
                let now: Vec<_> = row.iter().map(|arg| arg.map_terms(resolve)).collect();
                old_name == name
                    && variables_of(row).all(|variable| unchanged.contains(&variable))
                    && take(&now)
            };
            removed.push((*old_name, old.iter().filter(|row| !stays(row)).collect()));
            added.push((*name, new.iter().filter(|row| take(row)).collect()));
        }

        let mut numbering = Numbering::default();
        let mut print = |tables: Vec<(&str, Vec<&Vec<Argument>>)>,
                         names: &FxHashMap<Term, Term>| {
            let lines = tables.into_iter().flat_map(|(name, rows)| {
                let line = |row: &Vec<_>| {
                    let mut line = Line::new(name, row, Nested::AsOthers, Cut::Repetitive);
                    for variable in &mut line.variables {
                        *variable = names.get(variable).unwrap_or(variable).clone();
                    }
                    line
                };
                sorted(rows.into_iter().map(line).collect(), &mut numbering)
            });
            lines.collect()
        };
        Diff {
            removed: print(removed, &FxHashMap::default()),
            added: print(added, &names),
        }
    }
}

fn variables_of(row: &[Argument]) -> impl Iterator<Item = Term> {
    row.iter()
        .flat_map(Argument::terms)
        .flat_map(Term::variables)
}
