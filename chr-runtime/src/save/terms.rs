//! The table of terms. While a solver is written or read, a [`Term`] is its number in that table,
//! wherever in a user's value it is.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Error;
use super::format::{Entry, TermNumber, Variable};
use crate::logic::Logic;
use crate::term::Term;

/// A rank grows by one when the variables behind it double.
const HIGHEST_RANK: u8 = 128;

thread_local! {
    static CURRENT: RefCell<Option<TermTable>> = const { RefCell::new(None) };
}

/// Equal terms are one entry, and each comes after its parts.
#[derive(Default)]
pub(super) struct TermTable {
    pub entries: Vec<Entry>,
    terms: Vec<Term>,
    by_entry: FxHashMap<Entry, TermNumber>,
    /// Holding a term keeps its word from being used again.
    by_word: FxHashMap<usize, (Term, TermNumber)>,
    /// The solver's variables by their words, with their values.
    bindings: FxHashMap<usize, Option<Term>>,
    /// Whether the entries have been written or read, so that it is too late for more.
    pub is_closed: bool,
}

impl TermTable {
    pub fn of_solver(logic: &Logic) -> Self {
        let binding =
            |(term, _): (Term, u8)| (term.bits(), logic.vars.binding(&term).map(Term::share));
        Self {
            bindings: logic.ranked_variables().map(binding).collect(),
            ..Self::default()
        }
    }

    pub fn known(&self, term: &Term) -> Option<TermNumber> {
        self.by_word.get(&term.bits()).map(|(_, number)| *number)
    }

    /// Adds `root` and its parts, unless they are there.
    fn number(&mut self, root: &Term) -> Result<TermNumber, Error> {
        let mut pending = Vec::new();
        loop {
            if let Some(number) = self.known(root) {
                return Ok(number);
            }
            let term = pending.pop().unwrap_or_else(|| root.share());
            if self.known(&term).is_some() {
                continue;
            }
            let parts = self.parts(&term)?;
            let Some(numbers) = parts.iter().map(|part| self.known(part)).collect() else {
                pending.push(term);
                pending.extend(parts.into_iter().rev());
                continue;
            };
            let entry = entry(&term, numbers);
            match self.by_entry.get(&entry) {
                Some(number) => drop(self.by_word.insert(term.bits(), (term, *number))),
                None if self.is_closed => {
                    return Err(Error::new(
                        "a value has other terms each time that it is saved",
                    ));
                }
                None => self.push(entry, term),
            }
        }
    }

    fn parts(&self, term: &Term) -> Result<Vec<Term>, Error> {
        if term.is_var() {
            let binding = self.bindings.get(&term.bits()).ok_or_else(|| {
                Error::new(
                    "a logic variable can be saved only with the solver that has it: \
                     in its store, in its context or by `WithVariables`",
                )
            })?;
            return Ok(binding.iter().map(Term::share).collect());
        }
        let functor = term
            .node()
            .filter(|_| term.name().is_some())
            .map(|node| &node.functor);
        Ok(functor
            .into_iter()
            .chain(term.args())
            .map(Term::share)
            .collect())
    }

    fn push(&mut self, entry: Entry, term: Term) {
        let number = self.entries.len();
        if !term.is_var() {
            self.by_entry.insert(entry.clone(), number);
        }
        self.by_word.insert(term.bits(), (term.share(), number));
        self.entries.push(entry);
        self.terms.push(term);
    }

    /// Builds the terms, and makes their variables in `logic`.
    pub fn read(
        entries: Vec<Entry>,
        variables: &[Variable],
        logic: &mut Logic,
    ) -> Result<Self, Error> {
        let mut made = FxHashMap::default();
        for &Variable { term, rank } in variables {
            if !matches!(entries.get(term), Some(Entry::Variable(_)))
                || rank > HIGHEST_RANK
                || made.insert(term, logic.ranked_variable(rank)).is_some()
            {
                return Err(Error::damaged(format!(
                    "term {term} is wrongly listed as a variable"
                )));
            }
        }
        let mut table = Self {
            is_closed: true,
            ..Self::default()
        };
        for (number, entry) in entries.into_iter().enumerate() {
            let term = table.build(&entry, made.remove(&number), logic);
            let flaw = || {
                Error::damaged(format!(
                    "term {number} is not made of earlier terms and listed variables"
                ))
            };
            table.push(entry, term.ok_or_else(flaw)?);
        }
        Ok(table)
    }

    fn build(&self, entry: &Entry, variable: Option<Term>, logic: &mut Logic) -> Option<Term> {
        let part = |number: &TermNumber| self.terms.get(*number).map(Term::share);
        Some(match entry {
            Entry::Int(value) => (*value).into(),
            Entry::Symbol(text) => Term::symbol(text),
            Entry::Nil => Term::nil(),
            Entry::Cons(head, tail) => Term::cons(part(head)?, part(tail)?),
            Entry::Compound(name, args) => {
                let name = part(name).filter(|name| name.as_symbol().is_some())?;
                Term::from_parts(
                    name,
                    &mut args.iter().map(part).collect::<Option<Vec<_>>>()?,
                )
            }
            Entry::Wildcard(number) => number.map_or_else(Term::wildcard, Term::numbered_wildcard),
            Entry::Variable(None) => variable?,
            Entry::Variable(Some(value)) => {
                logic.restore_binding(variable.as_ref()?, part(value)?);
                variable?
            }
        })
    }

    /// Makes this the table that terms refer to, until the result is dropped.
    pub fn enter(self) -> Entered {
        Entered(CURRENT.replace(Some(self)))
    }
}

/// `parts` has the numbers of [`TermTable::parts`].
fn entry(term: &Term, mut parts: Vec<TermNumber>) -> Entry {
    if let Some(value) = term.as_int() {
        Entry::Int(value)
    } else if let Some(text) = term.as_symbol() {
        Entry::Symbol(text.to_owned())
    } else if term.is_var() {
        Entry::Variable(parts.pop())
    } else if term.is_wildcard() {
        Entry::Wildcard((0..=u8::MAX).find(|number| Term::numbered_wildcard(*number).is(term)))
    } else if term.name().is_some() {
        Entry::Compound(parts.remove(0), parts)
    } else if let [head, tail] = parts[..] {
        Entry::Cons(head, tail)
    } else {
        Entry::Nil
    }
}

/// Holds the table of the solver around this one, as a context may have a solver inside.
pub(super) struct Entered(Option<TermTable>);

impl Entered {
    #[expect(clippy::unused_self, reason = "it shows that there is a table")]
    pub fn with<T>(&self, work: impl FnOnce(&mut TermTable) -> T) -> T {
        CURRENT.with_borrow_mut(|table| work(table.get_or_insert_default()))
    }
}

impl Drop for Entered {
    fn drop(&mut self) {
        CURRENT.replace(self.0.take());
    }
}

/// Outside a solver only a ground term can be saved. It is then a table of its own.
impl Serialize for Term {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        if let Some(number) = CURRENT.with_borrow_mut(|table| Some(table.as_mut()?.number(self))) {
            return number.map_err(Error::in_writing)?.serialize(to);
        }
        let mut own = TermTable::default();
        own.number(self).map_err(Error::in_writing)?;
        own.entries.serialize(to)
    }
}

impl<'de> Deserialize<'de> for Term {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let term = if CURRENT.with_borrow(Option::is_some) {
            let number = TermNumber::deserialize(from)?;
            let term =
                CURRENT.with_borrow(|table| Some(table.as_ref()?.terms.get(number)?.share()));
            term.ok_or_else(|| Error::damaged(format!("there is no term {number}")))
        } else {
            let own = TermTable::read(Vec::deserialize(from)?, &[], &mut Logic::default());
            own.and_then(|mut own| {
                own.terms
                    .pop()
                    .ok_or_else(|| Error::damaged("a term is empty"))
            })
        };
        term.map_err(Error::in_reading)
    }
}
