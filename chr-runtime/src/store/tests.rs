//! A table with its indexes, cursors and history, against a list that is copied at every mark.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::history::History;
use super::{
    Address, AnyTable, Arguments, Cursor, Key, Layout, List, Log, Rows, Slot, Table, TableId, Undo,
};
use crate::argument::Argument;
use crate::ids::{RuleId, Time};
use crate::logic::Logic;
use crate::logic::trail::Mark;
use crate::term::Term;

/// Rows with this number are not in the index on numbers.
const KEYLESS: u8 = 2;
const TERMS: usize = 12;
const VARIABLES: usize = 4;

#[derive(Clone)]
struct Args(u8, Term);

impl Arguments for Args {
    type Place = Option<Self>;

    fn describe(&self) -> Vec<Argument> {
        Vec::new()
    }

    fn is_same(&self, other: &Self, logic: &Logic) -> bool {
        self.0 == other.0 && logic.identical(&self.1, &other.1)
    }

    fn key(&self) -> Key {
        Key::EMPTY.value(&self.0)
    }

    fn each_term(&self, visit: &mut dyn FnMut(&Term)) {
        visit(&self.1);
    }

    fn each_term_mut(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        visit(&mut self.1);
    }
}

/// Hash indexes on the number and on the term; term indexes on the term and on its members.
fn index(rows: &mut Rows, slot: Slot, Args(number, term): &Args, logic: &Logic) {
    rows.index(
        0,
        slot,
        (*number != KEYLESS).then(|| Key::EMPTY.value(number)),
    );
    rows.index(1, slot, Some(Key::EMPTY.term(term, logic)));
    rows.index_term(0, slot, Some((Key::EMPTY, term)), logic);
    rows.index_members(1, slot, Some((Key::EMPTY, term)), logic);
}

/// Rows and marks are chosen by a number modulo how many there are.
#[derive(Clone, Debug)]
enum Operation {
    Add(u8, usize),
    Remove(usize),
    Unify(usize, usize),
    Fire(usize, usize),
    /// Fires the newest row with those of a row's list that the bits pick.
    FireAlong(List, usize, u8),
    Shorten(usize),
    /// Leaves a scan, and a look-up by number, just after a row.
    Pause(usize),
    Mark,
    /// Goes back to a mark, and keeps it.
    Restore(usize),
    RollBack(usize),
    Commit(usize),
}

fn operation() -> impl Strategy<Value = Operation> {
    let any = || 0..60_usize;
    let list = prop::sample::select(&[List::All, List::Chain(0), List::Chain(1)]);
    prop_oneof![
        8 => (0..=KEYLESS, 0..TERMS).prop_map(|(number, term)| Operation::Add(number, term)),
        4 => any().prop_map(Operation::Remove),
        3 => (0..VARIABLES, 0..TERMS).prop_map(|(variable, term)| Operation::Unify(variable, term)),
        2 => (any(), any()).prop_map(|(a, b)| Operation::Fire(a, b)),
        6 => (list, any(), 1..16_u8).prop_map(|(list, at, bits)| Operation::FireAlong(list, at, bits)),
        2 => any().prop_map(Operation::Shorten),
        2 => any().prop_map(Operation::Pause),
        4 => Just(Operation::Mark),
        1 => any().prop_map(Operation::Restore),
        1 => any().prop_map(Operation::RollBack),
        1 => any().prop_map(Operation::Commit),
    ]
}

#[derive(Clone)]
struct Row {
    address: Address,
    number: u8,
    /// Resolved.
    term: Term,
    /// Whether the paused searches have been past it.
    is_passed: bool,
}

#[derive(Clone, Default)]
struct Model {
    /// A row moves to the end when its term changes.
    rows: Vec<Row>,
    fired: BTreeSet<[Time; 2]>,
    scan: Option<Cursor>,
    lookup: Option<(u8, Cursor)>,
}

struct Fixture {
    table: Table<Args>,
    logic: Logic,
    history: History,
    log: Log,
    size: usize,
    /// The variables come first.
    terms: [Term; TERMS],
    model: Model,
    marks: Vec<(Mark, Model, usize)>,
}

impl Fixture {
    fn new() -> Self {
        let mut logic = Logic::default();
        let [w, x, y, z] = [(); VARIABLES].map(|()| logic.fresh());
        let pair = |first: &Term, second: &Term| Term::compound("f", [first, second]);
        let (zero, one) = (Term::from(0), Term::from(1));
        let (open, half_open, closed) = (pair(&x, &y), pair(&zero, &z), pair(&zero, &one));
        let lists = [
            Term::list([&x, &one, &one]),
            Term::list([&closed, &half_open]),
            Term::cons(&zero, &w),
        ];
        let [first, second, third] = lists;
        Self {
            table: Table::new(&Layout {
                is_read_by_age: false,
                id: TableId(0),
                name: "c",
                indexes: [2, 2, 0],
                index,
                has_open_keys: true,
                is_woken: true,
                role: super::Role::Ordinary,
            }),
            logic,
            history: History::default(),
            log: Log::default(),
            size: 0,
            terms: [
                w, x, y, z, zero, one, open, half_open, closed, first, second, third,
            ],
            model: Model::default(),
            marks: Vec::new(),
        }
    }

    fn apply(&mut self, operation: &Operation) {
        let (rows, marks) = (self.model.rows.len(), self.marks.len());
        match *operation {
            Operation::Add(number, term) => self.add(number, &self.terms[term].clone()),
            Operation::Remove(at) if rows > 0 => {
                let row = self.model.rows.remove(at % rows);
                let table: &mut dyn AnyTable = &mut self.table;
                table.remove_row(row.address, &self.logic.trail, &mut self.log);
                self.size -= 1;
            }
            Operation::Unify(a, b) => self.unify(a, b),
            Operation::Fire(a, b) if rows > 0 && a % rows != b % rows => {
                let heads = [a, b].map(|at| self.model.rows[at % rows].address);
                if self.model.fired.insert(heads.map(|head| head.serial)) {
                    self.history
                        .insert(RuleId(0), &heads, &self.logic.trail, &mut self.log);
                }
            }
            Operation::FireAlong(list, at, bits) if rows > 0 => {
                self.fire_along(list, at % rows, bits);
            }
            Operation::Shorten(at) if rows > 0 => self
                .table
                .shorten(self.model.rows[at % rows].address, &self.logic),
            Operation::Pause(at) if rows > 0 => self.pause(at % rows),
            Operation::Mark => {
                self.marks
                    .push((self.logic.mark(), self.model.clone(), self.log.len()));
            }
            Operation::Restore(at) if marks > 0 => self.restore(at % marks),
            Operation::RollBack(at) if marks > 0 => {
                self.restore(at % marks);
                self.logic.trail.leave(self.marks.pop().unwrap().0);
            }
            Operation::Commit(at) if marks > 0 => self.commit(at % marks),
            _ => {}
        }
    }

    fn add(&mut self, number: u8, term: &Term) {
        let args = Args(number, term.clone());
        let address = self
            .table
            .push(args, &mut self.logic, &mut self.log)
            .unwrap();
        self.size += 1;
        self.model.rows.push(Row {
            address,
            number,
            term: self.logic.resolve(term).into_owned(),
            is_passed: false,
        });
    }

    fn unify(&mut self, a: usize, b: usize) {
        let (a, b) = (&self.terms[a], &self.terms[b]);
        if self
            .logic
            .hypothetically(|logic| logic.unify(a, b))
            .is_err()
        {
            return;
        }
        self.logic.unify(a, b).unwrap();
        let has_changed = |row: &mut Row| *self.logic.resolve(&row.term) != row.term;
        let changed: Vec<_> = self.model.rows.extract_if(.., has_changed).collect();
        for row in changed {
            self.history
                .note_move(row.address, &self.table.rows, &mut self.logic.trail);
            self.table
                .reindex(row.address, &mut self.logic, &mut self.log);
            self.model.rows.push(Row {
                term: self.logic.resolve(&row.term).into_owned(),
                is_passed: false,
                ..row
            });
        }
    }

    fn fire_along(&mut self, list: List, at: usize, bits: u8) {
        let Model { rows, fired, .. } = &mut self.model;
        let newest = rows.iter().max_by_key(|row| row.address.serial).unwrap();
        let is_listed = |row: &&Row| match list {
            List::All => true,
            List::Chain(0) => row.number == rows[at].number && row.number != KEYLESS,
            List::Chain(_) => row.term == rows[at].term,
        };
        for (position, row) in rows.iter().filter(is_listed).enumerate() {
            let heads = [newest.address, row.address];
            let is_picked = bits >> (position % 4) & 1 == 1 && row.address != newest.address;
            if is_picked && fired.insert(heads.map(|head| head.serial)) {
                let found = (&self.table.rows, list);
                self.history.insert_pair(
                    RuleId(0),
                    &heads,
                    1,
                    found,
                    &mut self.logic.trail,
                    &mut self.log,
                );
            }
        }
    }

    fn pause(&mut self, at: usize) {
        let Row {
            address, number, ..
        } = self.model.rows[at];
        let rows = &self.table.rows;
        self.model.scan = Some(rows.cursor(List::All, address.slot).advanced());
        self.model.lookup = (number != KEYLESS)
            .then(|| (number, rows.cursor(List::Chain(0), address.slot).advanced()));
        for (position, row) in self.model.rows.iter_mut().enumerate() {
            row.is_passed = position <= at;
        }
    }

    fn restore(&mut self, at: usize) {
        self.marks.truncate(at + 1);
        let mark = self.marks[at].0;
        let table: &mut dyn AnyTable = &mut self.table;
        self.logic.undo(mark);
        while let Some(entry) = self.log.pop_above(self.marks[at].2) {
            match entry {
                Undo::Fired(owner, tuple) => self.history.remove(owner, &tuple),
                _ => table.undo(entry, mark.boundary, &mut self.size),
            }
        }
        self.model = self.marks[at].1.clone();
    }

    fn commit(&mut self, at: usize) {
        let table: &mut dyn AnyTable = &mut self.table;
        let (mark, _, logged) = self.marks[at];
        self.logic.commit(&mark);
        self.log
            .commit(logged..self.log.len(), mark.outer, |entry| {
                table.forget(entry);
            });
        self.marks.truncate(at);
    }

    /// `found` must be the `wanted` rows, in order. A term index `may_stray` to others as well.
    fn assert_finds<'a>(
        &self,
        found: impl Iterator<Item = (Slot, &'a Args)>,
        wanted: impl Fn(&Row) -> bool,
        may_stray: bool,
    ) {
        let rows = &self.model.rows;
        let position = |slot| {
            rows.iter()
                .position(|row| row.address == self.table.rows.address(slot))
        };
        // A list that has become a cycle must not hang the test.
        let found = found
            .take(rows.len() + 1)
            .map(|(slot, _)| position(slot).unwrap());
        let found: Vec<_> = found
            .filter(|at| !may_stray || wanted(&rows[*at]))
            .collect();
        let wanted: Vec<_> = (0..rows.len()).filter(|at| wanted(&rows[*at])).collect();
        assert_eq!(found, wanted);
    }

    fn check_searches(&self, query: &Term) {
        let Self {
            table,
            logic,
            model,
            ..
        } = self;
        let (start, by_number) = (Cursor::START, |number: u8| Key::EMPTY.value(&number));
        let query = &*logic.resolve(query);
        let follow = |list, key, from: Cursor| {
            let slots = table.rows.walk(list, from.seek_in(&table.rows, list, key));
            slots.map(|slot| (slot, table.at(slot)))
        };
        self.assert_finds(follow(List::All, Key::EMPTY, start), |_| true, false);
        for number in 0..KEYLESS {
            self.assert_finds(
                follow(List::Chain(0), by_number(number), start),
                |row| row.number == number,
                false,
            );
        }
        self.assert_finds(
            follow(List::Chain(1), Key::EMPTY.term(query, logic), start),
            |row| row.term == *query,
            false,
        );
        let has_member =
            |list: &Term, term: &Term| list.members().any(|member| member.unifiable(term));
        self.assert_finds(
            table.identical(0, Key::EMPTY, query, logic, start),
            |row| row.term == *query,
            false,
        );
        self.assert_finds(
            table.near(1, Key::EMPTY, query, logic, start),
            |row| has_member(&row.term, query),
            true,
        );
        self.assert_finds(
            table.near_members(0, Key::EMPTY, query, logic, start),
            |row| has_member(query, &row.term),
            true,
        );

        let from = model.scan.unwrap_or(start);
        self.assert_finds(
            follow(List::All, Key::EMPTY, from),
            |row| !row.is_passed,
            false,
        );
        self.assert_finds(
            table.near(0, Key::EMPTY, query, logic, from),
            |row| !row.is_passed && row.term.unifiable(query),
            true,
        );
        if let Some((number, from)) = model.lookup {
            self.assert_finds(
                follow(List::Chain(0), by_number(number), from),
                |row| !row.is_passed && row.number == number,
                false,
            );
        }
    }

    fn check_rows(&self) {
        let rows = &self.model.rows;
        assert_eq!(self.size, rows.len());
        for row in rows {
            let Args(number, term) = self.table.get(row.address.slot).unwrap();
            assert_eq!(
                (*number, &*self.logic.resolve(term)),
                (row.number, &row.term)
            );
            let others = rows.iter().filter(|other| other.address != row.address);
            for heads in others.map(|other| [row.address, other.address]) {
                let has_fired = self.model.fired.contains(&heads.map(|head| head.serial));
                assert_eq!(
                    self.history
                        .contains(RuleId(0), &heads, &|_| &self.table.rows),
                    has_fired
                );
            }
        }
        // Without a mark, no removed row may keep its slot.
        if self.marks.is_empty() {
            assert_eq!(self.table.rows.existing().len(), rows.len());
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// Each step asks for one term only, so that term indexes build projections at any time.
    #[test]
    fn a_table_is_its_model_through_changes_and_rollbacks(steps in vec((operation(), 0..TERMS), 0..100)) {
        let mut fixture = Fixture::new();
        for (operation, query) in steps {
            fixture.apply(&operation);
            fixture.check_rows();
            fixture.check_searches(&fixture.terms[query]);
        }
    }
}
