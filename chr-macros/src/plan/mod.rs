//! What each occurrence does, as data.
//!
//! [`naive`] makes a strategy that is right but slow. Each of [`PASSES`] then improves it, looking
//! at one rule at a time. [`lower`] spells the strategy out as a list of every step, which the
//! emitter only prints. What needs the whole program is in [`crate::analyse`].

pub mod block;
mod body;
mod guards;
mod history;
mod in_place;
mod indexes;
mod join_order;
mod keys;
mod lookup;
mod partial_indexes;
pub mod print;
mod ranges;
mod shared_indexes;
mod shared_lookups;
pub mod steps;
mod symmetry;
mod tail_calls;

use std::collections::BTreeMap;

use crate::interface::ConstraintId;
use crate::ir::{Guard, Program, Rule};
pub use history::is_stable;
pub use lookup::{
    Descent, IndexKey, Indexes, Inside, Known, Lookup, Method, Place, Range, Sorting, Sought,
    Structure,
};
pub use steps::lower;

pub type Pass = fn(&Program, &mut Plan);

pub const PASSES: [(&str, Pass); 13] = [
    ("symmetry", symmetry::run),
    ("join_order", join_order::run),
    ("shorter_side", join_order::add_alternatives),
    ("early_guards", guards::run),
    ("head_indexes", indexes::from_heads),
    ("guard_indexes", indexes::from_guards),
    ("ranges", ranges::run),
    ("partial_indexes", partial_indexes::run),
    ("history", history::run),
    ("tail_calls", tail_calls::run),
    ("shared_indexes", shared_indexes::run),
    ("shared_lookups", shared_lookups::run),
    ("in_place", in_place::run),
];

pub struct Plan {
    /// In the order they are tried.
    pub occurrences: Vec<Occurrence>,
    /// The look-up of each `absent` and aggregate, by its number.
    pub queries: BTreeMap<usize, Lookup>,
}

pub struct Occurrence {
    pub rule: usize,
    /// The active head, then the partners in the order they are found.
    pub levels: Vec<Level>,
    /// The same with the first two partners swapped, for when that starts with the shorter list.
    pub alternative: Option<Vec<Level>>,
    /// The guard goals from this one on need the solver to themselves, and so run once the search
    /// has let go of it.
    pub first_late_guard: usize,
    pub history: History,
    /// Whether a final call to the active constraint is a jump.
    pub loops: bool,
    /// The earliest occurrence that begins with the same look-up, if there are several.
    pub shared_lookup: Option<usize>,
    /// A removed partner whose row the first body goal may take over.
    pub replaced: Option<usize>,
}

/// One head of an occurrence, and the guard goals that are tested once it has matched.
#[derive(Clone)]
pub struct Level {
    pub head: usize,
    pub lookup: Lookup,
    pub guards: Vec<usize>,
    /// Comparisons that could overflow. They are tested here with arithmetic that wraps, and again
    /// in their turn.
    pub estimates: Vec<usize>,
}

/// What keeps a rule from firing twice on one tuple.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum History {
    /// The rule removes a head, or fails.
    Needless,
    Recorded,
    /// Each tuple comes up once, unless a constraint is woken.
    Once,
    /// Only the newest constraint of a tuple fires it, unless one is woken.
    NewestFires,
}

impl Occurrence {
    pub fn active(&self) -> usize {
        self.levels[0].head
    }

    /// Each order in which it may find its partners.
    pub fn ways(&self) -> impl Iterator<Item = &Vec<Level>> {
        std::iter::once(&self.levels).chain(&self.alternative)
    }

    fn ways_mut(&mut self) -> impl Iterator<Item = &mut Vec<Level>> {
        std::iter::once(&mut self.levels).chain(&mut self.alternative)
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
    let mut occurrences = Vec::new();
    for (position, rule) in program.rules.iter().enumerate() {
        let mut heads: Vec<_> = (0..rule.heads.len())
            .filter(|head| !rule.heads[*head].is_passive)
            .collect();
        heads.sort_by_key(|head| !rule.heads[*head].is_removed);
        occurrences.extend(
            heads
                .into_iter()
                .map(|head| naive_occurrence(program, position, head)),
        );
    }
    // The others keep their positions among those that the block's summary has.
    occurrences.sort_by_key(|one: &Occurrence| program.rules[one.rule].is_deriving);
    let queries = program.rules.iter().flat_map(Rule::queries);
    Plan {
        occurrences,
        queries: queries
            .map(|query| (query.number, Lookup::default()))
            .collect(),
    }
}

fn naive_occurrence(program: &Program, position: usize, active: usize) -> Occurrence {
    let rule = &program.rules[position];
    // A search among items is taken up again when a later goal fails, so they stay together.
    let first_search = rule.guard.iter().position(Guard::is_search);
    let first_late_guard = (rule.guard.iter().position(guards::needs_machine))
        .map_or(rule.guard.len(), |late| {
            late.min(first_search.unwrap_or(late))
        });
    // A head that asks for an order is found first, or its order would only break ties.
    let mut heads: Vec<_> = (0..rule.heads.len())
        .filter(|head| *head == active || !rule.heads[*head].is_query)
        .collect();
    let last = heads.len() - 1;
    heads.sort_by_key(|head| (*head != active, rule.heads[*head].order.is_none()));
    let level = |head: usize| Level {
        head,
        lookup: Lookup {
            equal: Vec::new(),
            method: keys::sorting(program, &rule.heads[head])
                .filter(|_| head != active)
                .map_or(Method::List, Method::Sorted),
        },
        guards: Vec::new(),
        estimates: Vec::new(),
    };
    let mut levels: Vec<_> = heads.into_iter().map(level).collect();
    levels[last].guards.extend(0..first_late_guard);
    Occurrence {
        rule: position,
        levels,
        alternative: None,
        first_late_guard,
        history: if rule.is_propagation() && !rule.is_deriving {
            History::Recorded
        } else {
            History::Needless
        },
        loops: false,
        shared_lookup: None,
        replaced: None,
    }
}

impl Plan {
    /// Every look-up, with its constraint.
    fn lookups_mut(&mut self, program: &Program) -> Vec<(ConstraintId, &mut Lookup)> {
        let partners = self.occurrences.iter_mut().flat_map(|occurrence| {
            let heads = &program.rules[occurrence.rule].heads;
            let levels = occurrence.ways_mut().flat_map(|way| &mut way[1..]);
            levels.map(|level| (heads[level.head].pattern.constraint, &mut level.lookup))
        });
        let sought: BTreeMap<_, _> = (program.rules.iter().flat_map(Rule::queries))
            .map(|query| (query.number, query.pattern.constraint))
            .collect();
        let queries = self
            .queries
            .iter_mut()
            .map(|(number, lookup)| (sought[number], lookup));
        partners.chain(queries).collect()
    }

    /// The indexes of its partners, and of each `absent` and aggregate in its rule.
    pub fn indexes_of(&self, program: &Program, occurrence: &Occurrence) -> Vec<IndexKey> {
        let rule = &program.rules[occurrence.rule];
        let partners = (occurrence.ways().flatten()).flat_map(|level| {
            level
                .lookup
                .indexes(rule.heads[level.head].pattern.constraint)
        });
        let queries = rule
            .queries()
            .flat_map(|query| self.queries[&query.number].indexes(query.pattern.constraint));
        partners.chain(queries).collect()
    }
}
