//! What the rules give from scratch, by trying every tuple until nothing is new.

use std::collections::BTreeSet;

use crate::syntax::{Arg, Atom, Fold, Guard, LOCAL, ORDINARY, Program, Query, Rule, VALUES};

/// A constraint's number, and its arguments.
pub type Fact = (usize, [u32; 2]);

/// A mistake planted in the evaluator, such as an incremental one could make.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// What was derived stays while any rule derives it, so cycles support themselves.
    KeepsCycles,
    /// Recursion stops after two rounds.
    StopsEarly,
    /// `absent` reads the store of before the call.
    StaleAbsent,
    /// Aggregates read the store of before the call.
    StaleAggregate,
    /// Aggregates count equal copies once.
    MergesCopies,
    /// The `if` of an `absent` or aggregate is dropped.
    IgnoresTest,
}

type Names = [Option<u32>; 10];

fn value(arg: Arg, names: &Names) -> u32 {
    match arg {
        Arg::Name(at) => names[at].expect("a name is bound before it is read"),
        Arg::Number(n) => n,
    }
}

fn matches(atom: Atom, names: Names, facts: &[Fact]) -> impl Iterator<Item = Names> {
    facts
        .iter()
        .filter(move |fact| fact.0 == atom.0)
        .filter_map(move |fact| {
            let mut names = names;
            let is_match = atom.1.into_iter().zip(fact.1).all(|(arg, n)| match arg {
                Arg::Name(at) => *names[at].get_or_insert(n) == n,
                Arg::Number(own) => own == n,
            });
            is_match.then_some(names)
        })
}

struct Evaluator<'a> {
    now: Vec<Fact>,
    before: &'a [Fact],
    fault: Option<Fault>,
}

impl Evaluator<'_> {
    fn found(
        &self,
        Query(atom, bound): Query,
        names: Names,
        facts: &[Fact],
        stale: Fault,
    ) -> Vec<Names> {
        let facts = if self.fault == Some(stale) {
            self.before
        } else {
            facts
        };
        let bound = bound.filter(|_| self.fault != Some(Fault::IgnoresTest));
        let passes =
            |names: &Names| bound.is_none_or(|bound| value(LOCAL, names) <= value(bound, names));
        matches(atom, names, facts).filter(passes).collect()
    }

    fn guard(&self, guard: &Guard, names: Names, seen: &[Fact]) -> Vec<Names> {
        let with = |at: usize, n| {
            let mut names = names;
            names[at] = Some(n % VALUES);
            names
        };
        match *guard {
            Guard::Less(a, b) => {
                Vec::from_iter((value(a, &names) < value(b, &names)).then_some(names))
            }
            Guard::Absent(query) => Vec::from_iter(
                self.found(query, names, seen, Fault::StaleAbsent)
                    .is_empty()
                    .then_some(names),
            ),
            Guard::Each(at, bound) => (0..value(bound, &names)).map(|n| with(at, n)).collect(),
            Guard::Aggregate(at, fold, query) => {
                let mut found = self.found(query, names, &self.now, Fault::StaleAggregate);
                if self.fault == Some(Fault::MergesCopies) {
                    found.dedup();
                }
                let values = found.iter().map(|names| value(LOCAL, names));
                let result = match fold {
                    Fold::Count => u32::try_from(found.len()).ok(),
                    Fold::Sum => Some(values.sum()),
                    Fold::Min => values.min(),
                    Fold::Max => values.max(),
                };
                Vec::from_iter(result.map(|n| with(at, n)))
            }
        }
    }

    /// Heads are distinct constraints, as in any rule.
    fn join(heads: &[Atom], names: Names, facts: &[Fact]) -> Vec<(Names, Vec<Fact>)> {
        let Some((head, others)) = heads.split_first() else {
            return vec![(names, facts.to_vec())];
        };
        let each = (0..facts.len())
            .flat_map(|at| matches(*head, names, &facts[at..=at]).map(move |names| (at, names)));
        each.flat_map(|(at, names)| {
            Self::join(others, names, &[&facts[..at], &facts[at + 1..]].concat())
        })
        .collect()
    }

    fn step(&self, rules: &[Rule]) -> BTreeSet<Fact> {
        let mut derived = BTreeSet::new();
        for rule in rules {
            for (names, others) in Self::join(&rule.heads, Names::default(), &self.now) {
                let mut all = vec![names];
                for (at, guard) in rule.guards.iter().enumerate() {
                    // Only in a guard does `absent` overlook the heads.
                    let seen = if at < rule.first_in_body {
                        &others
                    } else {
                        &self.now
                    };
                    all = all
                        .into_iter()
                        .flat_map(|names| self.guard(guard, names, seen))
                        .collect();
                }
                for names in all {
                    derived.extend(
                        rule.body
                            .iter()
                            .map(|atom| (atom.0, atom.1.map(|arg| value(arg, &names)))),
                    );
                }
            }
        }
        derived
    }
}

/// The sorted store that has the ordinary constraints of `store`.
pub fn evaluate(
    program: &Program,
    store: &[Fact],
    before: &[Fact],
    fault: Option<Fault>,
) -> Vec<Fact> {
    let now = store
        .iter()
        .filter(|fact| fact.0 < ORDINARY)
        .copied()
        .collect();
    let mut evaluator = Evaluator { now, before, fault };
    for rules in &program.strata {
        let below = evaluator.now.len();
        let is_own = |fact: &&Fact| {
            rules
                .iter()
                .flat_map(|rule| &rule.body)
                .any(|atom| atom.0 == fact.0)
        };
        evaluator.now.extend(
            before
                .iter()
                .filter(is_own)
                .filter(|_| fault == Some(Fault::KeepsCycles)),
        );
        for _ in 0..if fault == Some(Fault::StopsEarly) {
            2
        } else {
            100
        } {
            let derived = Vec::from_iter(evaluator.step(rules));
            if derived == evaluator.now[below..] {
                break;
            }
            evaluator.now.splice(below.., derived);
        }
    }
    evaluator.now.sort_unstable();
    evaluator.now
}
