//! The text of symbols and functors. A short one is the term's word itself, so most names are
//! made and compared as integers are. There is no interner, so unused long names are freed.

use std::borrow::Cow;

use super::Term;
use super::repr::Boxed;
use super::word::Short;
use crate::hash;

/// Text with its hash. Generated code makes these in statics.
#[derive(Debug)]
#[repr(align(8))]
pub struct Name {
    short: Option<Short>,
    pub(super) hash: u64,
    pub(super) text: Cow<'static, str>,
}

pub(super) const NIL: Short = Short::new("[]", true).unwrap();
pub(super) const CELL: Short = Short::new("[|]", true).unwrap();

/// The functor of a list cell.
pub const CONS: Name = Name {
    short: Some(CELL),
    hash: 0,
    text: Cow::Borrowed("[|]"),
};

impl Name {
    /// The name spelled `text`.
    #[must_use]
    pub const fn new(text: &'static str) -> Self {
        Self {
            short: Short::new(text, false),
            hash: hash::text(text),
            text: Cow::Borrowed(text),
        }
    }
}

impl Term {
    #[inline]
    pub(crate) fn of_name(name: &'static Name) -> Self {
        name.short.map_or(Self::of_static(name), Self::short)
    }

    /// Inlined, it needs no `String` for a short literal.
    #[inline]
    pub(super) fn of_text(text: String) -> Self {
        Short::new(&text, false).map_or_else(|| Self::of_long_text(text), Self::short)
    }

    fn of_long_text(text: String) -> Self {
        Self::boxed(Boxed::Symbol(Name {
            short: None,
            hash: hash::text(&text),
            text: Cow::Owned(text),
        }))
    }

    #[inline]
    pub(super) fn long_name(&self) -> Option<&Name> {
        match self.as_boxed() {
            Some(Boxed::Symbol(name)) => Some(name),
            _ => self.static_name(),
        }
    }

    /// The text of a symbol, of the empty list, or of the functor of a list cell.
    #[inline]
    pub(super) fn text(&self) -> Option<&str> {
        self.short_text().or_else(|| Some(&self.long_name()?.text))
    }

    /// Whether this is the symbol `name`.
    #[inline]
    pub(crate) fn is_named(&self, name: &Name) -> bool {
        match name.short {
            Some(short) => self.is_short(short),
            None => self.long_name().is_some_and(|own| own.is_same(name)),
        }
    }
}

impl Name {
    #[inline]
    pub(super) fn is_same(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || (self.hash == other.hash && self.text == other.text)
    }
}
