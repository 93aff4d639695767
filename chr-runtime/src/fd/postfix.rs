//! Domains and formulas as flat data. This is part of saved format 1: the names and the order of
//! fields and variants must not change.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::interval::{Interval, LARGEST};
use super::set::Set;
use crate::term::Term;

/// It is written as text, since not every format has numbers of more than 64 bits.
#[derive(Clone, Copy)]
pub(crate) struct Integer(pub(crate) i128);

impl Serialize for Integer {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(&self.0.to_string())
    }
}

impl<'de> Deserialize<'de> for Integer {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let number = String::deserialize(from)?.parse().ok();
        let number = number.filter(|number| (-LARGEST..=LARGEST).contains(number));
        number
            .map(Self)
            .ok_or_else(|| Error::custom("expected an integer of at most 100 bits"))
    }
}

/// A set of ground terms.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Values {
    /// Inclusive ranges. An end just outside `i64` stands for all that is beyond.
    integers: Vec<(Integer, Integer)>,
    others: Others,
}

/// The members that are not integers.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Others {
    Only(Vec<Term>),
    AllBut(Vec<Term>),
}

impl Values {
    pub(crate) fn of(set: &Set) -> Self {
        let spans = set.integers.spans();
        let others = if set.is_open {
            Others::AllBut
        } else {
            Others::Only
        };
        Self {
            integers: spans
                .map(|(low, high)| (Integer(low), Integer(high)))
                .collect(),
            others: others(set.listed.clone()),
        }
    }

    /// `None` if one of the others is an integer or has a variable.
    pub(crate) fn into_set(self) -> Option<Set> {
        let is_open = matches!(self.others, Others::AllBut(_));
        let (Others::Only(others) | Others::AllBut(others)) = self.others;
        let is_other = |term: &Term| term.is_ground() && term.as_int().is_none();
        let ranges = self
            .integers
            .iter()
            .map(|(low, high)| Interval::new(low.0, high.0));
        others.iter().all(is_other).then(|| Set {
            integers: ranges.collect(),
            is_open,
            ..others.into_iter().collect()
        })
    }
}

/// A step of a formula in postfix order. It takes its operands from the latest results.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Step {
    In(Term, Values),
    Equal(Term, Term),
    NotEqual(Term, Term),
    AllDifferent(Vec<Term>),
    /// Of this many formulas.
    All(usize),
    Any(usize),
    /// A variable as a number.
    Number(Term),
    /// One number for each coefficient, and a constant.
    Sum(Vec<Integer>, Integer),
    /// Of this many numbers.
    Product(usize),
    /// The variables of a number are integers, and its value is so.
    IsZero,
    IsNotZero,
    IsNotPositive,
}
