//! From data to a solver. Nothing enters a table until all has been read and the checksums agree.

use std::fmt;
use std::marker::PhantomData;

use rustc_hash::FxHashSet;
use serde::de::{self, DeserializeSeed, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::checksum::Checksum;
use super::format::{Declaration, Document, Firings, Head, Rest, RowNumber};
use super::interning::Interned;
use super::program::{Access, Codec, SavedProgram, TableVisitor};
use super::terms::TermTable;
use super::write::Encoded;
use super::{Error, Value, signature};
use crate::engine::{Core, Machine};
use crate::ids::{Address, RuleId, TableId};
use crate::logic::Logic;
use crate::store::Arguments;

pub(super) fn machine<'de, P: SavedProgram<Context: Value>, K: Value, D: Deserializer<'de>>(
    from: D,
) -> Result<(Box<Machine<P>>, K), D::Error> {
    let Loaded(machine, kept) = Document::deserialize(from)?.solver;
    Ok((machine, kept))
}

struct Loaded<P: SavedProgram, K>(Box<Machine<P>>, K);

impl<'de, P: SavedProgram<Context: Value>, K: Value> Deserialize<'de> for Loaded<P, K> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_tuple(3, Parts(PhantomData))
    }
}

fn next<'de, T: DeserializeSeed<'de>, A: SeqAccess<'de>>(
    items: &mut A,
    seed: T,
    what: &str,
) -> Result<T::Value, A::Error> {
    let missing = || Error::damaged(format!("it lacks {what}")).in_reading();
    items.next_element_seed(seed)?.ok_or_else(missing)
}

struct Parts<P, K>(PhantomData<(P, K)>);

impl<'de, P: SavedProgram<Context: Value>, K: Value> Visitor<'de> for Parts<P, K> {
    type Value = Loaded<P, K>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the three parts of a saved solver")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut parts: A) -> Result<Self::Value, A::Error> {
        let head = next(&mut parts, PhantomData, "its first part")?;
        let (mut loading, terms) = Loading::<P>::new(head).map_err(Error::in_reading)?;
        let _terms = terms.enter();
        next(&mut parts, Store(&mut loading), "the stored constraints")?;
        let rest = next(&mut parts, PhantomData, "its last part")?;
        loading.finish(rest).map_err(Error::in_reading)
    }
}

/// Stores a constraint that has been read.
type Pending<T> = Box<dyn FnOnce(&mut T, &mut Core) -> Option<(Address, bool)>>;

struct Loading<P: SavedProgram> {
    logic: Logic,
    declared: Vec<Declaration>,
    /// Where the declarations and the rules of the data are in this program.
    tables: Vec<TableId>,
    rules: Vec<RuleId>,
    rows: Vec<Pending<P::Tables>>,
    sum: Checksum,
    expected_sum: Option<u32>,
}

impl<P: SavedProgram<Context: Value>> Loading<P> {
    fn new(head: Head) -> Result<(Self, TermTable), Error> {
        let [own_sum, expected_sum] = head.checksums.map_or([None; 2], |sums| sums.map(Some));
        if own_sum.is_some() && own_sum != Some(head.checksum()?) {
            return Err(Error::damaged(
                "its declarations, rules and terms do not have their checksum",
            ));
        }
        let tables = signature::find_tables::<P>(&head.constraints, &P::tables())?;
        let rules = signature::find_rules(&head.rules, P::RULES)?;
        let mut logic = Logic::default();
        let terms = TermTable::read(head.terms, &head.variables, &mut logic)?;
        let loading = Self {
            logic,
            declared: head.constraints,
            tables,
            rules,
            rows: Vec::new(),
            sum: Checksum::default(),
            expected_sum,
        };
        Ok((loading, terms))
    }

    fn finish<K: Value>(
        self,
        rest: Rest<Interned<P::Context>, Interned<K>>,
    ) -> Result<Loaded<P, K>, Error> {
        if self.expected_sum.is_some() && self.expected_sum != Some(rest.checksum(self.sum)?) {
            return Err(Error::new(
                "the saved solver's values do not have their checksum: \
                 they are damaged, or one of their types has changed",
            ));
        }
        let mut machine = Box::new(Machine::<P>::new(rest.context.0));
        machine.core.logic = self.logic;
        let domains = machine
            .core
            .logic
            .restore_domains(rest.domains, rest.formulas);
        domains.map_err(Error::damaged)?;

        let mut rows = Vec::with_capacity(self.rows.len());
        for store in self.rows {
            let row = store(&mut machine.tables, &mut machine.core);
            let row = row.filter(|(row, is_woken)| !is_woken || machine.restore_watchers(*row));
            rows.push(
                row.ok_or_else(|| Error::damaged("a constraint cannot be stored"))?
                    .0,
            );
        }
        for row in addresses(&rest.moved, &rows)? {
            machine.restore_move(row);
        }
        for firings in &rest.history {
            restore_firings::<P>(&mut machine.core, firings, &self.rules, &rows)?;
        }
        machine.restore_supports(rest.outdated);
        Ok(Loaded(machine, rest.kept.0))
    }
}

fn addresses(numbers: &[RowNumber], rows: &[Address]) -> Result<Vec<Address>, Error> {
    let mut seen = FxHashSet::default();
    let address = |number: &RowNumber| {
        let row = rows.get(*number).filter(|_| seen.insert(*number));
        row.copied().ok_or_else(|| {
            Error::damaged(format!(
                "constraint {number} is not there, or is listed twice"
            ))
        })
    };
    numbers.iter().map(address).collect()
}

fn restore_firings<P: SavedProgram>(
    core: &mut Core,
    firings: &Firings,
    rules: &[RuleId],
    rows: &[Address],
) -> Result<(), Error> {
    let unknown = || Error::damaged(format!("there is no rule {}", firings.rule));
    let rule = *rules.get(firings.rule).ok_or_else(unknown)?;
    let tables = P::SAVED_RULES[rule.0 as usize].heads;
    for numbers in &firings.on {
        let heads = addresses(numbers, rows)?;
        if heads.is_empty() || !heads.iter().map(|head| &head.table).eq(tables) {
            let name = P::RULES[rule.0 as usize].name;
            return Err(Error::mismatch(format!(
                "the rule `{name}` has fired on other constraints than its heads"
            )));
        }
        core.note_firing(rule, &heads);
    }
    Ok(())
}

/// Implements `DeserializeSeed` by a call on the deserializer with the seed as the visitor.
macro_rules! seed {
    ($name:ident, $method:ident($($length:literal)?)) => {
        impl<'de, P: SavedProgram> DeserializeSeed<'de> for $name<'_, P> {
            type Value = ();

            fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
                from.$method($($length,)? self)
            }
        }
    };
}

struct Store<'a, P: SavedProgram>(&'a mut Loading<P>);
seed!(Store, deserialize_seq());

impl<'de, P: SavedProgram> Visitor<'de> for Store<'_, P> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of stored constraints")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut rows: A) -> Result<(), A::Error> {
        while rows.next_element_seed(Row(self.0))?.is_some() {}
        Ok(())
    }
}

struct Row<'a, P: SavedProgram>(&'a mut Loading<P>);
seed!(Row, deserialize_tuple(2));

impl<'de, P: SavedProgram> Visitor<'de> for Row<'_, P> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the name and the arguments of a constraint")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut row: A) -> Result<(), A::Error> {
        let declaration = next(&mut row, Label(&self.0.declared), "a constraint's name")?;
        next(
            &mut row,
            Args(self.0, declaration),
            "a constraint's arguments",
        )
    }
}

/// Finds a declaration by its name or its position.
struct Label<'a>(&'a [Declaration]);

impl<'de> DeserializeSeed<'de> for Label<'_> {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<usize, D::Error> {
        if from.is_human_readable() {
            from.deserialize_any(self)
        } else {
            from.deserialize_u64(self)
        }
    }
}

fn undeclared<E: de::Error>(label: impl fmt::Display) -> E {
    Error::damaged(format!(
        "it stores a constraint `{label}` that it does not declare"
    ))
    .in_reading()
}

impl Visitor<'_> for Label<'_> {
    type Value = usize;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the name or the number of a constraint")
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<usize, E> {
        let position = usize::try_from(number).ok().filter(|at| *at < self.0.len());
        position.ok_or_else(|| undeclared(number))
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<usize, E> {
        let position = self.0.iter().position(|one| one.name == name);
        position.ok_or_else(|| undeclared(name))
    }
}

/// The arguments for the declaration at this position.
struct Args<'a, P: SavedProgram>(&'a mut Loading<P>, usize);

impl<'de, P: SavedProgram> DeserializeSeed<'de> for Args<'_, P> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        let Self(loading, declaration) = self;
        let reading = Reading(from, declaration, &mut loading.sum, PhantomData);
        loading
            .rows
            .push(P::visit(loading.tables[declaration], reading)?);
        Ok(())
    }
}

struct Reading<'a, 'de, D>(D, usize, &'a mut Checksum, PhantomData<&'de ()>);

impl<'de, T: 'static, D: Deserializer<'de>> TableVisitor<T> for Reading<'_, 'de, D> {
    type Output = Result<Pending<T>, D::Error>;

    fn visit<A: Arguments + Clone, C: Codec<A>>(self, _: C, table: Access<T, A>) -> Self::Output {
        let Self(from, declaration, sum, _) = self;
        let args = C::read(from)?;
        let row = (declaration, Encoded::<A, C>(&args, PhantomData));
        sum.add_unordered(&row).map_err(Error::in_reading)?;
        Ok(Box::new(move |tables, core| {
            core.restore_row(table.1(tables), args)
        }))
    }
}
