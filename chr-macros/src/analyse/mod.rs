//! What follows from the whole program, includes and all: the order of rules and tables, and
//! which occurrences, stores and indexes are needed.
//!
//! It sees every block, this one too, only as a [`Part`].

mod dead;
mod exclusion;
mod layout;
mod link;
mod lints;
pub mod print;
mod storage;
mod strata;
mod summary;
mod waking;

use std::collections::BTreeMap;

use crate::diagnostics::Diagnostics;
use crate::interface::{self, ConstraintId, Part};
use crate::ir::Program;
use crate::plan::Plan;
pub use layout::{Layout, TableIndexes};

pub type Pass = fn(&mut Whole);

pub const PASSES: [(&str, Pass); 4] = [
    ("unreached", dead::drop_unreached),
    ("late_storage", storage::run),
    ("partnerless", dead::drop_partnerless),
    ("waking", waking::run),
];

pub struct Whole {
    /// This block first.
    pub parts: Vec<Linked>,
    /// In the order they are tried.
    pub rules: Vec<Item>,
    /// In the order of declaration.
    pub tables: Vec<Table>,
    pub table_of: BTreeMap<ConstraintId, usize>,
    /// Lowest first.
    pub strata: Vec<strata::Stratum>,
}

/// A part, and where its items are in the whole.
pub struct Linked {
    pub part: Part,
    /// The `include` of this block through which it came.
    pub via: Option<usize>,
    pub rule_ids: Vec<usize>,
    /// For each occurrence, whether the active constraint must be stored before the body runs.
    pub observed: Vec<bool>,
}

/// A rule, constraint, occurrence or index of a part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Item {
    pub part: usize,
    pub position: usize,
}

pub struct Table {
    pub constraint: Item,
    /// Those that can fire, in the order they are tried.
    pub occurrences: Vec<Item>,
    pub dead: Vec<(Item, Death)>,
    pub is_stored: bool,
    pub is_woken: bool,
}

/// Why an occurrence can never fire.
#[derive(Clone, Copy)]
pub enum Death {
    /// That occurrence removes every constraint first.
    After(Item),
    /// That partner is never in the store.
    Partnerless(ConstraintId),
}

impl Whole {
    pub fn constraint(&self, table: &Table) -> &interface::Constraint {
        &self.parts[table.constraint.part].part.constraints[table.constraint.position]
    }

    pub fn table(&self, constraint: ConstraintId) -> &Table {
        &self.tables[self.table_of[&constraint]]
    }

    pub fn constraint_of(&self, id: ConstraintId) -> &interface::Constraint {
        self.constraint(self.table(id))
    }

    /// Whether deriving rules read the table, through a mirror.
    pub fn is_source(&self, table: &Table) -> bool {
        self.table_of
            .contains_key(&self.constraint(table).id.mirror())
    }

    pub fn derivers(&self) -> impl Iterator<Item = Item> {
        let of_part = |(part, linked): (usize, &Linked)| {
            (0..linked.part.derivers.len()).map(move |position| Item { part, position })
        };
        self.parts.iter().enumerate().flat_map(of_part)
    }

    /// A deriving rule, and its summary as a rule.
    pub fn deriver(&self, item: Item) -> (&interface::Deriver, &interface::Rule) {
        let part = &self.parts[item.part].part;
        let deriver = &part.derivers[item.position];
        (deriver, &part.rules[deriver.rule])
    }

    pub fn occurrence(&self, item: Item) -> &interface::Occurrence {
        &self.parts[item.part].part.occurrences[item.position]
    }

    pub fn index(&self, item: Item) -> &interface::Index {
        &self.parts[item.part].part.indexes[item.position]
    }

    pub fn rule(&self, item: Item) -> &interface::Rule {
        &self.parts[item.part].part.rules[item.position]
    }

    /// In the order they are tried.
    pub fn all_rules(&self) -> impl Iterator<Item = &interface::Rule> {
        self.rules.iter().map(|item| self.rule(*item))
    }

    /// The rule of an occurrence.
    pub fn rule_of(&self, occurrence: Item) -> &interface::Rule {
        self.rule(Item {
            position: self.occurrence(occurrence).rule,
            ..occurrence
        })
    }

    pub fn partners(&self, occurrence: Item) -> impl Iterator<Item = ConstraintId> {
        let active = self.occurrence(occurrence).head;
        self.rule_of(occurrence)
            .heads
            .iter()
            .enumerate()
            .filter(move |(head, _)| *head != active)
            .map(|(_, id)| *id)
    }
}

pub fn program(program: &Program, plan: &Plan, diagnostics: &mut Diagnostics) -> Whole {
    let mut whole = naive(program, plan);
    for (_, pass) in PASSES {
        pass(&mut whole);
    }
    whole.strata = strata::find(program, &whole, diagnostics);
    // A rule that was dropped for a mistake would make these misleading.
    if diagnostics.error_count() == 0 {
        lints::run(program, &whole, diagnostics);
    }
    whole
}

/// Every occurrence is tried, and every constraint is stored before a body runs.
pub fn naive(program: &Program, plan: &Plan) -> Whole {
    link::link(summary::summarise(program, plan), program)
}
