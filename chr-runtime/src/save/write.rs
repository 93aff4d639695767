//! From a solver to data. The terms come first there, so a pass for the checksum finds them all.

use std::marker::PhantomData;

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

use super::checksum::Checksum;
use super::format::{
    self, Declaration, Document, FORMAT, Firings, Head, Rest, RowNumber, Variable,
};
use super::program::{Access, Codec, SavedProgram, TableVisitor};
use super::terms::TermTable;
use super::{Error, signature};
use crate::engine::Machine;
use crate::ids::{Address, RuleId, Slot, Time};
use crate::store::{AnyTables, Arguments};

pub(super) fn machine<P: SavedProgram<Context: Serialize>, K: Serialize, S: Serializer>(
    machine: &Machine<P>,
    kept: &K,
    to: S,
) -> Result<S::Ok, S::Error> {
    let logic = &machine.core.logic;
    let terms = TermTable::of_solver(logic).enter();
    let (store, constraints) = Store::new(machine);
    let numbers = store
        .rows
        .iter()
        .map(|(row, _)| row.serial)
        .zip(0..)
        .collect();
    let (rules, history) = history(machine, &numbers);
    let mut rest = Rest {
        moved: moved(machine, &numbers),
        history,
        domains: Vec::new(),
        formulas: logic.open_formulas(),
        outdated: machine.is_outdated(),
        context: &machine.context,
        kept,
    };
    let sum = store.checksum().map_err(Error::in_writing)?;
    rest.checksum(sum).map_err(Error::in_writing)?;

    // Now it is known which variables matter.
    let mut variables = Vec::new();
    for (variable, rank) in logic.ranked_variables() {
        if let Some(term) = terms.with(|table| table.known(&variable)) {
            variables.push(Variable { term, rank });
            let values = logic.values_of(&variable);
            rest.domains.extend(values.map(|values| (variable, values)));
        }
    }
    let sum = rest.checksum(sum).map_err(Error::in_writing)?;
    let mut head = Head {
        checksums: None,
        constraints,
        rules,
        terms: terms.with(|table| {
            table.is_closed = true;
            std::mem::take(&mut table.entries)
        }),
        variables,
    };
    head.checksums = Some([head.checksum().map_err(Error::in_writing)?, sum]);
    let (format, solver) = (FORMAT, (head, store, rest));
    Document { format, solver }.serialize(to)
}

/// The stored constraints.
struct Store<'a, P: SavedProgram> {
    tables: &'a P::Tables,
    /// Oldest first, with the position of the declaration.
    rows: Vec<(Address, usize)>,
    /// That of each declaration, unless another has it too.
    names: Vec<Option<String>>,
}

impl<'a, P: SavedProgram> Store<'a, P> {
    fn new(machine: &'a Machine<P>) -> (Self, Vec<Declaration>) {
        let tables = &machine.tables;
        let (mut rows, mut declared) = (Vec::new(), Vec::new());
        for (table, declaration) in P::SAVED_TABLES
            .iter()
            .zip(signature::declarations::<P>(tables))
        {
            let (own, before) = (tables.table(table.id).rows(), rows.len());
            rows.extend(own.linked().map(|slot| (own.address(slot), declared.len())));
            declared.extend((!table.is_by_name || rows.len() > before).then_some(declaration));
        }
        rows.sort_unstable_by_key(|(row, _)| row.serial);
        let is_unique =
            |name: &String| declared.iter().filter(|other| other.name == *name).count() == 1;
        let names = declared
            .iter()
            .map(|one| Some(one.name.clone()).filter(is_unique))
            .collect();
        (
            Self {
                tables,
                rows,
                names,
            },
            declared,
        )
    }

    fn checksum(&self) -> Result<Checksum, Error> {
        let mut sum = Checksum::default();
        for &(row, declaration) in &self.rows {
            sum.add_unordered(&(declaration, Row::<P>(self.tables, row)))?;
        }
        Ok(sum)
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Label<'a> {
    Name(&'a str),
    Position(usize),
}

impl<P: SavedProgram> Serialize for Store<'_, P> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let is_text = to.is_human_readable();
        to.collect_seq(self.rows.iter().map(|&(row, declaration)| {
            let name = self.names[declaration].as_deref().filter(|_| is_text);
            let label = name.map_or(Label::Position(declaration), Label::Name);
            (label, Row::<P>(self.tables, row))
        }))
    }
}

/// The arguments of a row.
struct Row<'a, P: SavedProgram>(&'a P::Tables, Address);

impl<P: SavedProgram> Serialize for Row<'_, P> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        P::visit(self.1.table, Writing(self.0, self.1.slot, to))
    }
}

struct Writing<'a, T, S>(&'a T, Slot, S);

impl<T, S: Serializer> TableVisitor<T> for Writing<'_, T, S> {
    type Output = Result<S::Ok, S::Error>;

    fn visit<A: Arguments + Clone, C: Codec<A>>(self, _: C, table: Access<T, A>) -> Self::Output {
        C::write(table.0(self.0).at(self.1), self.2)
    }
}

/// Arguments with their codec.
pub(super) struct Encoded<'a, A, C>(pub &'a A, pub PhantomData<C>);

impl<A, C: Codec<A>> Serialize for Encoded<'_, A, C> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        C::write(self.0, to)
    }
}

type Numbers = FxHashMap<Time, RowNumber>;

/// Of each table, the rows from the first that is out of the order of age.
fn moved<P: SavedProgram>(machine: &Machine<P>, numbers: &Numbers) -> Vec<RowNumber> {
    let mut moved = Vec::new();
    for table in P::SAVED_TABLES {
        let rows = machine.tables.table(table.id).rows();
        let order: Vec<_> = rows
            .linked()
            .map(|slot| numbers[&rows.address(slot).serial])
            .collect();
        moved.extend(order.chunk_by(|a, b| a < b).skip(1).flatten());
    }
    moved
}

fn history<P: SavedProgram>(
    machine: &Machine<P>,
    numbers: &Numbers,
) -> (Vec<format::Rule>, Vec<Firings>) {
    let mut by_rule = vec![Vec::new(); P::RULES.len()];
    let mut note = |rule: RuleId, serials: &[Time]| {
        let rows = serials.iter().map(|serial| numbers.get(serial).copied());
        by_rule[rule.0 as usize].extend(rows.collect::<Option<Vec<_>>>());
    };
    machine.each_firing(&|rule| P::SAVED_RULES[rule.0 as usize].heads, &mut note);
    // No history is kept for a constraint that is never woken, but a later program may wake it.
    for (id, rule) in (0..).zip(P::SAVED_RULES).filter(|(_, rule)| rule.keeps_all) {
        if let [table] = *rule.heads {
            for serial in P::visit(table, Unwoken(&machine.tables)) {
                note(RuleId(id), &[serial]);
            }
        }
    }

    let (mut rules, mut history) = (Vec::new(), Vec::new());
    for ((info, saved), mut on) in P::RULES.iter().zip(P::SAVED_RULES).zip(by_rule) {
        on.sort_unstable();
        on.dedup();
        let (rule, has_fired) = (rules.len(), !on.is_empty());
        rules.extend((has_fired || !saved.is_by_name).then(|| signature::rule(info, saved)));
        history.extend(has_fired.then_some(Firings { rule, on }));
    }
    (rules, history)
}

/// The rows that have variables, if a binding does not wake them.
struct Unwoken<'a, T>(&'a T);

impl<T> TableVisitor<T> for Unwoken<'_, T> {
    type Output = Vec<Time>;

    fn visit<A: Arguments + Clone, C>(self, _: C, table: Access<T, A>) -> Vec<Time> {
        let table = table.0(self.0);
        let has_variables = |slot: &Slot| {
            let mut found = false;
            table
                .at(*slot)
                .each_term(&mut |term| found |= !term.is_ground());
            found
        };
        let slots = table.rows.linked().take_while(|_| !table.layout.is_woken);
        slots
            .filter(has_variables)
            .map(|slot| table.rows.address(slot).serial)
            .collect()
    }
}
