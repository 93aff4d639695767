//! The text of symbols and functors. There is no interner, so unused names are freed.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::Arc;

use crate::hash;

/// Text with its hash. Generated code makes these in statics.
#[derive(Debug)]
pub struct Name {
    pub(crate) hash: u64,
    pub(crate) text: Cow<'static, str>,
}

// Their hashes are not those of their text, so no user's symbol equals them.
pub(crate) static NIL: Name = Name {
    hash: 1,
    text: Cow::Borrowed("[]"),
};
/// The functor of a list cell.
pub static CONS: Name = Name {
    hash: 2,
    text: Cow::Borrowed("[|]"),
};

impl Name {
    /// The name spelled `text`.
    #[must_use]
    pub const fn new(text: &'static str) -> Self {
        Self {
            hash: hash::text(text),
            text: Cow::Borrowed(text),
        }
    }

    pub(crate) fn shared(text: String) -> Arc<Self> {
        Arc::new(Self {
            hash: hash::text(&text),
            text: Cow::Owned(text),
        })
    }
}

impl PartialEq for Name {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || (self.hash == other.hash && self.text == other.text)
    }
}

/// The name of a compound term.
#[derive(Clone)]
pub(crate) enum Functor {
    Static(&'static Name),
    Shared(Arc<Name>),
}

impl Deref for Functor {
    type Target = Name;

    #[inline]
    fn deref(&self) -> &Name {
        match self {
            Self::Static(name) => name,
            Self::Shared(name) => name,
        }
    }
}
