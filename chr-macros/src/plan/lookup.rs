//! How the candidates for a head are found, and the indexes that this takes.

use std::collections::BTreeMap;

use proc_macro2::Span;

use super::Plan;
use crate::incidental::Incidental;
use crate::interface::ConstraintId;
use crate::ir::{Program, VarId};
use crate::rust::{Arithmetic, Selector};

/// With nothing known, it is a scan.
#[derive(Clone, Default)]
pub struct Lookup {
    /// Places whose values are known.
    pub equal: Vec<(Place, Known)>,
    pub method: Method,
}

#[derive(Clone, Default)]
pub enum Method {
    /// Along the list of the rows with those values, oldest first.
    #[default]
    List,
    /// The same, for those whose term at `place` is like `query`. It may stand for a list's
    /// members.
    Near {
        place: Place,
        in_members: bool,
        query: VarId,
        sought: Sought,
    },
    /// The same, for those that pass some inequalities.
    Within(Box<Range>),
    /// In the order that the head asks for.
    Sorted(Sorting),
}

/// How a term is like the query.
#[derive(Clone, Copy, PartialEq)]
pub enum Sought {
    Identical,
    Unifiable,
    UnifiableWithMember,
}

/// Argument `low` must be at most `most`, and argument `high` at least `least`. They may be one.
#[derive(Clone)]
pub struct Range {
    pub low: usize,
    pub high: usize,
    pub least: Option<Arithmetic>,
    pub most: Option<Arithmetic>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sorting {
    Oldest,
    Newest,
    Ascending(Place),
    Descending(Place),
}

/// An argument of a constraint, or a part of one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub arg: usize,
    pub inside: Inside,
    /// Where errors about it are reported.
    pub written: Incidental<Span>,
}

/// The way down from an argument; empty for the whole.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Inside {
    Term(Vec<Descent>),
    Value(Vec<Selector>),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Descent {
    /// `None` for a list cell.
    pub functor: Option<String>,
    pub arity: usize,
    pub child: usize,
}

/// A value that is known before a look-up.
#[derive(Clone)]
pub enum Known {
    /// A variable, or else a Rust value of the argument's type.
    Value(Arithmetic),
    Int(i64),
    Symbol(String),
    Nil,
}

/// All that makes an index what it is. Look-ups with equal keys share one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IndexKey {
    pub constraint: ConstraintId,
    pub equal: Vec<Place>,
    pub structure: Structure,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Structure {
    Hash,
    Term { place: Place, in_members: bool },
    Intervals { low: usize, high: usize },
    Sorted(Sorting),
}

impl Known {
    pub fn variable(&self) -> Option<VarId> {
        match self {
            Self::Value(Arithmetic::Var(id)) => Some(*id),
            _ => None,
        }
    }
}

impl IndexKey {
    pub fn places(&self) -> impl Iterator<Item = &Place> {
        let other = match &self.structure {
            Structure::Term { place, .. }
            | Structure::Sorted(Sorting::Ascending(place) | Sorting::Descending(place)) => {
                Some(place)
            }
            _ => None,
        };
        self.equal.iter().chain(other)
    }
}

impl Lookup {
    pub fn is_scan(&self) -> bool {
        self.equal.is_empty() && matches!(self.method, Method::List)
    }

    /// Whether it takes its rows from the list of all, or from a chain of a hash index.
    pub fn follows_list(&self) -> bool {
        matches!(self.method, Method::List | Method::Within(_))
    }

    fn key(&self, constraint: ConstraintId, structure: Structure) -> IndexKey {
        let equal = self.equal.iter().map(|(place, _)| place.clone()).collect();
        IndexKey {
            constraint,
            equal,
            structure,
        }
    }

    pub fn hash_index(&self, constraint: ConstraintId) -> Option<IndexKey> {
        (self.follows_list() && !self.equal.is_empty())
            .then(|| self.key(constraint, Structure::Hash))
    }

    pub fn other_index(&self, constraint: ConstraintId) -> Option<IndexKey> {
        let structure = match self.method.clone() {
            Method::List => return None,
            Method::Near {
                place, in_members, ..
            } => Structure::Term { place, in_members },
            Method::Within(range) => Structure::Intervals {
                low: range.low,
                high: range.high,
            },
            Method::Sorted(sorting) => Structure::Sorted(sorting),
        };
        Some(self.key(constraint, structure))
    }

    pub fn indexes(&self, constraint: ConstraintId) -> impl Iterator<Item = IndexKey> + use<> {
        self.hash_index(constraint)
            .into_iter()
            .chain(self.other_index(constraint))
    }
}

/// The indexes of a block, each once.
#[derive(Default)]
pub struct Indexes {
    pub list: Vec<IndexKey>,
    positions: BTreeMap<IndexKey, usize>,
}

impl Indexes {
    pub fn new(program: &Program, plan: &Plan) -> Self {
        let mut indexes = Self::default();
        for key in plan
            .occurrences
            .iter()
            .flat_map(|one| plan.indexes_of(program, one))
        {
            if !indexes.positions.contains_key(&key) {
                indexes.positions.insert(key.clone(), indexes.list.len());
                indexes.list.push(key);
            }
        }
        indexes
    }

    pub fn position(&self, key: &IndexKey) -> usize {
        self.positions[key]
    }
}
