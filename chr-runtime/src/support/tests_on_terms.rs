//! The built-in tests on terms, where the macro cannot tell that they are given terms. A function
//! of the user's with the same name hides them.

#![expect(missing_docs, reason = "each is the method of that name")]

use std::borrow::Borrow;

use crate::term::Term;

pub fn is_var(term: impl Borrow<Term>) -> bool {
    term.borrow().is_var()
}

pub fn is_ground(term: impl Borrow<Term>) -> bool {
    term.borrow().is_ground()
}

pub fn unifiable(a: impl Borrow<Term>, b: impl Borrow<Term>) -> bool {
    a.borrow().unifiable(b.borrow())
}

pub fn instance_of(term: impl Borrow<Term>, general: impl Borrow<Term>) -> bool {
    term.borrow().instance_of(general.borrow())
}

pub fn covers(pattern: impl Borrow<Term>, term: impl Borrow<Term>) -> bool {
    pattern.borrow().covers(term.borrow())
}

pub fn members<T: Borrow<Term>>(list: T) -> impl Iterator<Item = Term> + Clone + use<T> {
    super::members(list.borrow())
}

pub fn select<T: Borrow<Term>>(list: T) -> impl Iterator<Item = (Term, Term)> + Clone + use<T> {
    super::select(list.borrow())
}
