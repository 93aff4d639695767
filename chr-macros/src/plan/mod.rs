//! How each occurrence finds its partners, as data.
//!
//! [`naive`] makes a plan that is right but slow. Each of [`PASSES`] then improves it, looking at
//! one rule at a time. What needs the whole program is in [`crate::analyse`].

mod guards;
mod history;
mod in_place;
mod indexes;
mod join_order;
mod keys;
mod partial_indexes;
pub mod print;
mod relations;
mod repeats;
mod shared_lookups;
mod symmetry;
mod tail_calls;

use std::collections::BTreeMap;

use proc_macro2::Span;
use syn::{Lit, Pat};

use crate::interface::ConstraintId;
use crate::ir::{Guard, Program, Rule, VarId};
pub use guards::{is_comparison, needs_machine};
pub use history::is_stable;
pub use relations::TERM_TESTS;
pub use tail_calls::ends_with_call;

pub type Pass = fn(&Program, &mut Plan);

pub const PASSES: [(&str, Pass); 11] = [
    ("symmetry", symmetry::run),
    ("join_order", join_order::run),
    ("early_guards", guards::run),
    ("head_indexes", indexes::from_heads),
    ("guard_indexes", indexes::from_guards),
    ("partial_indexes", partial_indexes::run),
    ("history", history::run),
    ("tail_calls", tail_calls::run),
    ("repeats", repeats::run),
    ("shared_lookups", shared_lookups::run),
    ("in_place", in_place::run),
];

pub struct Plan {
    /// In the order they are tried.
    pub occurrences: Vec<Occurrence>,
    /// The look-up of each `absent`, by its number. One without an entry scans.
    pub absents: BTreeMap<usize, Lookup>,
}

pub struct Occurrence {
    pub rule: usize,
    /// The active head, then the partners in the order they are found.
    pub levels: Vec<Level>,
    /// Guard goals that need the solver to themselves, and so run once the search has let go of it.
    pub late_guards: Vec<usize>,
    pub history: History,
    /// Whether a final call to the active constraint is a jump.
    pub loops: bool,
    /// If it can fire again without a search: the earlier occurrences, which must not match.
    pub repeats_unless: Option<Vec<usize>>,
    /// The earliest occurrence that begins with the same look-up, if there are several.
    pub shared_lookup: Option<usize>,
    /// A removed partner whose row the first body goal may take over.
    pub replaced: Option<usize>,
}

/// One head of an occurrence, and the guard goals that are tested once it has matched.
pub struct Level {
    pub head: usize,
    pub lookup: Lookup,
    pub guards: Vec<usize>,
}

/// What keeps a rule from firing twice on one tuple.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum History {
    /// The tuple cannot come up again.
    Needless,
    Recorded,
    /// Only the newest constraint of a tuple fires it.
    NewestFires,
}

/// How to find candidates for a head. With nothing known, it is a scan.
#[derive(Clone, Default)]
pub struct Lookup {
    /// Places whose values are known.
    pub equal: Vec<(Place, Known)>,
    pub near: Option<Near>,
}

/// A place whose term must unify with a known one. Either side may stand for a list's members.
#[derive(Clone)]
pub struct Near {
    pub place: Place,
    pub in_members: bool,
    pub query: VarId,
    pub of_members: bool,
}

/// An argument of a constraint, or a part of one.
#[derive(Clone)]
pub struct Place {
    pub arg: usize,
    pub inside: Inside,
    pub span: Span,
}

#[derive(Clone)]
pub enum Inside {
    /// The way down a term; empty for the whole argument.
    Term(Vec<Descent>),
    Value,
    /// A Rust pattern that binds the part to `__key`.
    Pattern(Box<Pat>),
}

#[derive(Clone)]
pub struct Descent {
    /// `None` for a list cell.
    pub functor: Option<String>,
    pub arity: usize,
    pub child: usize,
}

/// A value that is known before a look-up.
#[derive(Clone)]
pub enum Known {
    Var(VarId),
    Int(i64),
    Symbol(String),
    Nil,
    /// A Rust literal of the argument's type.
    Literal(Lit),
    /// Integer arithmetic in the argument's type.
    Operation(Box<Self>, char, Box<Self>),
}

impl Lookup {
    pub fn is_scan(&self) -> bool {
        self.equal.is_empty() && self.near.is_none()
    }
}

impl Occurrence {
    pub fn active(&self) -> usize {
        self.levels[0].head
    }
}

pub fn program(program: &Program) -> Plan {
    let mut plan = naive(program);
    for (_, pass) in PASSES {
        pass(program, &mut plan);
    }
    plan
}

/// Partners in the order written, each by a scan, and the guard last.
pub fn naive(program: &Program) -> Plan {
    let occurrences = program
        .rules
        .iter()
        .enumerate()
        .flat_map(|(position, rule)| {
            let mut heads: Vec<_> = (0..rule.heads.len())
                .filter(|head| !rule.heads[*head].is_passive)
                .collect();
            heads.sort_by_key(|head| !rule.heads[*head].is_removed);
            heads
                .into_iter()
                .map(move |head| naive_occurrence(position, rule, head))
        });
    Plan {
        occurrences: occurrences.collect(),
        absents: BTreeMap::new(),
    }
}

fn naive_occurrence(position: usize, rule: &Rule, active: usize) -> Occurrence {
    // A search among items is taken up again when a later goal fails, so they stay together.
    let first_search = rule
        .guard
        .iter()
        .position(|guard| matches!(guard, Guard::For(_) | Guard::Members { .. }));
    let first_late = rule
        .guard
        .iter()
        .position(needs_machine)
        .map_or(rule.guard.len(), |late| {
            late.min(first_search.unwrap_or(late))
        });
    let heads = std::iter::once(active).chain((0..rule.heads.len()).filter(|head| *head != active));
    let mut levels: Vec<_> = heads
        .map(|head| Level {
            head,
            lookup: Lookup::default(),
            guards: Vec::new(),
        })
        .collect();
    levels[rule.heads.len() - 1].guards.extend(0..first_late);
    let history = if rule.is_propagation() {
        History::Recorded
    } else {
        History::Needless
    };
    Occurrence {
        rule: position,
        levels,
        late_guards: (first_late..rule.guard.len()).collect(),
        history,
        loops: false,
        repeats_unless: None,
        shared_lookup: None,
        replaced: None,
    }
}

/// The look-ups that need an index, each with its constraint. Equal indexes are listed once.
pub struct Indexes<'a> {
    pub list: Vec<(ConstraintId, &'a Lookup)>,
    by_signature: BTreeMap<(ConstraintId, String), usize>,
}

impl<'a> Indexes<'a> {
    pub fn new(program: &Program, plan: &'a Plan) -> Self {
        let mut indexes = Self {
            list: Vec::new(),
            by_signature: BTreeMap::new(),
        };
        for (constraint, lookup) in plan
            .occurrences
            .iter()
            .flat_map(|occurrence| plan.indexed_lookups(program, occurrence))
        {
            let next = indexes.list.len();
            if *indexes
                .by_signature
                .entry((constraint, print::signature(lookup)))
                .or_insert(next)
                == next
            {
                indexes.list.push((constraint, lookup));
            }
        }
        indexes
    }

    /// `None` for a scan.
    pub fn position(&self, constraint: ConstraintId, lookup: &Lookup) -> Option<usize> {
        self.by_signature
            .get(&(constraint, print::signature(lookup)))
            .copied()
    }
}

impl Plan {
    /// Every look-up, with its constraint.
    fn lookups_mut(&mut self, program: &Program) -> Vec<(ConstraintId, &mut Lookup)> {
        let partners = self.occurrences.iter_mut().flat_map(|occurrence| {
            let heads = &program.rules[occurrence.rule].heads;
            let levels = occurrence.levels[1..].iter_mut();
            levels.map(|level| (heads[level.head].pattern.constraint, &mut level.lookup))
        });
        let sought: BTreeMap<_, _> = (program.rules.iter().flat_map(Rule::absents))
            .map(|absent| (absent.number, absent.pattern.constraint))
            .collect();
        let absents = self
            .absents
            .iter_mut()
            .map(|(number, lookup)| (sought[number], lookup));
        partners.chain(absents).collect()
    }

    /// Those of its partners, and of each `absent` in its rule.
    pub fn indexed_lookups<'a>(
        &'a self,
        program: &Program,
        occurrence: &'a Occurrence,
    ) -> Vec<(ConstraintId, &'a Lookup)> {
        let rule = &program.rules[occurrence.rule];
        let partners = occurrence
            .levels
            .iter()
            .map(|level| (rule.heads[level.head].pattern.constraint, &level.lookup));
        let absents = rule.absents().filter_map(|absent| {
            Some((absent.pattern.constraint, self.absents.get(&absent.number)?))
        });
        partners
            .chain(absents)
            .filter(|(_, lookup)| !lookup.is_scan())
            .collect()
    }
}
