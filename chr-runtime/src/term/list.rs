//! Reading and building lists.

use std::iter::FusedIterator;

use smallvec::SmallVec;

use super::Term;
use super::name::{CELL, NIL};

impl Term {
    /// The list of `items`.
    #[must_use]
    pub fn list(items: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::list_with_tail(items, Self::nil())
    }

    /// The list `[items | tail]`.
    #[must_use]
    pub fn list_with_tail(
        items: impl IntoIterator<Item: Into<Self>>,
        tail: impl Into<Self>,
    ) -> Self {
        let mut heads: SmallVec<[Self; 4]> = SmallVec::new();
        items.into_iter().for_each(|item| heads.push(item.into()));
        let mut list = tail.into();
        while let Some(head) = heads.pop() {
            list = Self::cons(head, list);
        }
        list
    }

    /// Whether this is the empty list.
    #[inline]
    #[must_use]
    pub fn is_nil(&self) -> bool {
        self.is_short(NIL)
    }

    /// The head and the tail, if this is a list that is not empty.
    #[inline]
    #[must_use]
    pub fn as_cons(&self) -> Option<(&Self, &Self)> {
        let node = self.node().filter(|node| node.functor.is_short(CELL))?;
        match &node.args {
            [head, tail] => Some((head, tail)),
            _ => None,
        }
    }

    /// The items of a list, up to its end or its open tail. Any other term has none.
    #[inline]
    pub fn members(&self) -> Members<'_> {
        Members { rest: self }
    }
}

/// The items of a list, from [`Term::members`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Members<'a> {
    rest: &'a Term,
}

impl<'a> Members<'a> {
    /// The part of the list that has not been yielded.
    #[must_use]
    pub fn rest(&self) -> &'a Term {
        self.rest
    }
}

impl<'a> Iterator for Members<'a> {
    type Item = &'a Term;

    #[inline]
    fn next(&mut self) -> Option<&'a Term> {
        let (head, tail) = self.rest.as_cons()?;
        self.rest = tail;
        Some(head)
    }
}

impl FusedIterator for Members<'_> {}
