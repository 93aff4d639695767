//! Propositional formulas on the initial situation, and the prime implicates that decide them.

use std::collections::BTreeSet;
use std::rc::Rc;

use cleanbot::{Cell, Direction};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Fluent {
    At(Cell),
    Facing(u8),
    Cleaned(Cell),
    Occupied(Cell),
}

impl Fluent {
    pub fn facing(direction: Direction) -> Self {
        Self::Facing(direction.number())
    }
}

type Clause = BTreeSet<(Fluent, bool)>;

/// Constants are folded away as it is built.
#[derive(Clone, Debug)]
pub enum Formula {
    Truth(bool),
    Atom(Fluent),
    And(Rc<[Self; 2]>),
    Or(Rc<[Self; 2]>),
}

impl Formula {
    /// `other` is not built if this decides the result.
    pub fn and(self, other: impl FnOnce() -> Self) -> Self {
        self.join(false, other, Self::And)
    }

    pub fn or(self, other: impl FnOnce() -> Self) -> Self {
        self.join(true, other, Self::Or)
    }

    fn join(
        self,
        decisive: bool,
        other: impl FnOnce() -> Self,
        group: fn(Rc<[Self; 2]>) -> Self,
    ) -> Self {
        match self {
            Self::Truth(truth) if truth == decisive => self,
            Self::Truth(_) => other(),
            _ => match other() {
                Self::Truth(truth) if truth == decisive => Self::Truth(truth),
                Self::Truth(_) => self,
                other => group(Rc::new([self, other])),
            },
        }
    }

    /// The clauses which say that the formula has the value `truth`.
    fn clauses(&self, truth: bool) -> Vec<Clause> {
        match (self, truth) {
            (Self::Truth(own), _) => Vec::from_iter((*own != truth).then(Clause::new)),
            (Self::Atom(fluent), _) => vec![[(*fluent, truth)].into()],
            (Self::And(parts), true) | (Self::Or(parts), false) => {
                parts.iter().flat_map(|part| part.clauses(truth)).collect()
            }
            (Self::And(parts) | Self::Or(parts), _) => {
                let [left, right] = parts.each_ref().map(|part| part.clauses(truth));
                let pairs = left.iter().flat_map(|a| right.iter().map(move |b| a | b));
                pairs.collect()
            }
        }
    }
}

/// Every shortest clause that follows from what was added, which must be consistent.
#[derive(Default)]
pub struct Implicates {
    units: FxHashMap<Fluent, bool>,
    longer: Vec<Clause>,
}

impl Implicates {
    /// The fluent, or its value if that is known.
    pub fn atom(&self, fluent: Fluent) -> Formula {
        let value = self.units.get(&fluent);
        value.map_or(Formula::Atom(fluent), |value| Formula::Truth(*value))
    }

    pub fn entail(&self, formula: &Formula, truth: bool) -> bool {
        formula
            .clauses(truth)
            .iter()
            .all(|clause| self.subsume(clause))
    }

    fn subsume(&self, clause: &Clause) -> bool {
        let is_sure = |&(fluent, value): &(Fluent, bool)| {
            self.units.get(&fluent) == Some(&value) || clause.contains(&(fluent, !value))
        };
        clause.iter().any(is_sure) || self.longer.iter().any(|known| known.is_subset(clause))
    }

    /// Resolves each new clause with the others, and drops what is subsumed.
    pub fn add(&mut self, formula: &Formula, truth: bool) {
        let mut pending = formula.clauses(truth);
        while let Some(mut clause) = pending.pop() {
            if self.subsume(&clause) {
                continue;
            }
            clause.retain(|(fluent, _)| !self.units.contains_key(fluent));
            self.longer.retain(|known| !clause.is_subset(known));
            for &(fluent, value) in &clause {
                for known in self
                    .longer
                    .iter()
                    .filter(|known| known.contains(&(fluent, !value)))
                {
                    let rest = clause.union(known).filter(|(other, _)| *other != fluent);
                    pending.push(rest.copied().collect());
                }
            }
            if clause.len() == 1 {
                self.units.extend(clause);
            } else {
                self.longer.push(clause);
            }
        }
    }
}

#[test]
fn what_follows_by_cases_is_entailed() {
    let [a, b, c] = [1, 2, 3].map(|x| Formula::Atom(Fluent::Occupied(Cell { x, y: 1 })));
    let mut known = Implicates::default();
    known.add(&a.clone().or(|| b.clone()), true);
    known.add(&a.clone().and(|| c.clone()), false);
    known.add(&a.clone().or(|| c.clone()), true);
    assert!(!known.entail(&a, true) && !known.entail(&b, true));
    known.add(&b.clone().and(|| c.clone()), false);
    assert!(known.entail(&a, true) && known.entail(&c, false) && !known.entail(&b, false));
}
