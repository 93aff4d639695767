//! Arguments without their Rust types, for printing and for traces.

use std::any::Any;
use std::fmt::{self, Debug, Display, Formatter, Write};

use crate::logic::Logic;
use crate::term::Term;

/// An argument of a constraint: a [`Term`], or what is left of a Rust value, which is its text.
///
/// It prints as in the store, so a Rust value as `Debug` printed it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Argument(Content);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Content {
    Value(String),
    Term(Term),
}

impl Argument {
    /// An alias of `Term` is a term.
    pub(crate) fn of_value<T: Debug + 'static>(value: &T) -> Self {
        match (value as &dyn Any).downcast_ref::<Term>() {
            Some(term) => Self::of_term(term.clone()),
            None => Self(Content::Value(format!("{value:?}"))),
        }
    }

    pub(crate) fn of_term(term: Term) -> Self {
        Self(Content::Term(term))
    }

    /// The term, if the argument is declared as one.
    #[must_use]
    pub fn as_term(&self) -> Option<&Term> {
        match &self.0 {
            Content::Term(term) => Some(term),
            Content::Value(_) => None,
        }
    }

    pub(crate) fn resolved(&self, logic: &Logic) -> Self {
        match &self.0 {
            Content::Term(term) => Self::of_term(logic.resolve(term).into_owned()),
            Content::Value(_) => self.clone(),
        }
    }
}

impl Display for Argument {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Content::Value(text) => Display::fmt(text, f),
            Content::Term(term) => Display::fmt(&term.brief(), f),
        }
    }
}

impl Debug for Argument {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Content::Value(text) => f.write_str(text),
            Content::Term(term) => Debug::fmt(term, f),
        }
    }
}

/// Writes `name(arg, arg)`, or `name` alone.
pub(crate) fn write_constraint(
    out: &mut dyn Write,
    name: &str,
    args: &[Argument],
    term: &mut dyn FnMut(&mut dyn Write, &Term) -> fmt::Result,
) -> fmt::Result {
    out.write_str(name)?;
    for (position, arg) in args.iter().enumerate() {
        out.write_str(if position == 0 { "(" } else { ", " })?;
        match &arg.0 {
            Content::Value(text) => out.write_str(text)?,
            Content::Term(value) => term(out, value)?,
        }
    }
    out.write_str(if args.is_empty() { "" } else { ")" })
}
