//! Arguments without their Rust types, for printing and for traces.

use std::any::Any;
use std::fmt::{self, Debug, Display, Formatter, Write};

use crate::logic::Logic;
use crate::term::Term;
use crate::term::nested::open_terms;
use crate::term::print::WriteTerm;

/// An argument of a constraint: a [`Term`], or what is left of a Rust value, which is its text.
///
/// It prints as in the store, so a Rust value as `Debug` printed it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Argument(Content);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Content {
    /// The terms in it that have variables are cut out of the text, and kept with their places.
    Value(String, Vec<(usize, Term)>),
    Term(Term),
}

/// How to write the terms inside Rust values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Nested {
    /// As the value's `Debug` does. The store and the trace have this format.
    ByDebug,
    AsOthers,
}

impl Argument {
    /// An alias of `Term` is a term.
    pub(crate) fn of_value<T: Clone + Debug + 'static>(value: &T) -> Self {
        match (value as &dyn Any).downcast_ref::<Term>() {
            Some(term) => Self::of_term(term.clone()),
            None => Self::of_text(format!("{value:?}"), &mut || drop(value.clone())),
        }
    }

    /// Finds in `whole` the terms that `clone` meets. A `Debug` that hides one loses only that.
    fn of_text(whole: String, clone: &mut dyn FnMut()) -> Self {
        if !whole.contains("_G") {
            return Self(Content::Value(whole, Vec::new()));
        }
        let (mut rest, mut text, mut terms) = (&*whole, String::new(), Vec::new());
        for term in open_terms(clone) {
            let printed = format!("{term:?}");
            let after = |at: usize| &rest[at + printed.len()..];
            let mut places = rest.match_indices(&printed).map(|(at, _)| at);
            if let Some(at) = places.find(|at| !after(*at).starts_with(char::is_numeric)) {
                text.push_str(&rest[..at]);
                terms.push((text.len(), term));
                rest = after(at);
            }
        }
        Self(Content::Value(text + rest, terms))
    }

    pub(crate) fn of_term(term: Term) -> Self {
        Self(Content::Term(term))
    }

    /// The term, if the argument is declared as one.
    #[must_use]
    pub fn as_term(&self) -> Option<&Term> {
        match &self.0 {
            Content::Term(term) => Some(term),
            Content::Value(..) => None,
        }
    }

    /// The term, or those with variables inside the Rust value.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        let nested = match &self.0 {
            Content::Value(_, terms) => &terms[..],
            Content::Term(_) => &[],
        };
        self.as_term()
            .into_iter()
            .chain(nested.iter().map(|(_, term)| term))
    }

    pub(crate) fn map_terms(&self, map: &dyn Fn(&Term) -> Term) -> Self {
        let (old, terms) = match &self.0 {
            Content::Term(term) => return Self::of_term(map(term)),
            Content::Value(text, terms) => (text, terms),
        };
        let (mut start, mut text, mut open) = (0, String::new(), Vec::new());
        for (at, term) in terms {
            text.push_str(&old[std::mem::replace(&mut start, *at)..*at]);
            match map(term) {
                term if term.is_ground() => drop(write!(text, "{term:?}")),
                term => open.push((text.len(), term)),
            }
        }
        Self(Content::Value(text + &old[start..], open))
    }

    pub(crate) fn resolved(&self, logic: &Logic) -> Self {
        self.map_terms(&|term| logic.resolve(term).into_owned())
    }

    fn write(&self, out: &mut dyn Write, nested: Nested, term: &mut WriteTerm) -> fmt::Result {
        let (text, terms) = match &self.0 {
            Content::Term(own) => return term(out, own),
            Content::Value(text, terms) => (text, terms),
        };
        let mut start = 0;
        for (at, inner) in terms {
            out.write_str(&text[std::mem::replace(&mut start, *at)..*at])?;
            match nested {
                Nested::ByDebug => write!(out, "{inner:?}")?,
                Nested::AsOthers => term(out, inner)?,
            }
        }
        out.write_str(&text[start..])
    }
}

impl Display for Argument {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Content::Value(..) => f.pad(&format!("{self:?}")),
            Content::Term(term) => Display::fmt(&term.brief(), f),
        }
    }
}

impl Debug for Argument {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write(f, Nested::ByDebug, &mut |out, term| write!(out, "{term:?}"))
    }
}

/// Writes `name(arg, arg)`, or `name` alone.
pub(crate) fn write_constraint(
    out: &mut dyn Write,
    name: &str,
    args: &[Argument],
    nested: Nested,
    term: &mut WriteTerm,
) -> fmt::Result {
    out.write_str(name)?;
    for (position, arg) in args.iter().enumerate() {
        out.write_str(if position == 0 { "(" } else { ", " })?;
        arg.write(out, nested, term)?;
    }
    out.write_str(if args.is_empty() { "" } else { ")" })
}
