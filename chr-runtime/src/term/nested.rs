//! Finds and replaces the terms inside any Rust value, with no help from its type.
//!
//! Cloning a value clones every term that it owns. While one of these functions runs, the `Clone`
//! of a term that has variables reports here.

use std::cell::{Cell, RefCell};

use super::Term;

thread_local! {
    static IS_VISITING: Cell<bool> = const { Cell::new(false) };
    static VISIT: RefCell<Visit> = RefCell::default();
}

#[derive(Default)]
struct Visit {
    found: Vec<Term>,
    /// Each term with what its clone is to be, in the reverse of the order of cloning.
    replacements: Vec<(Term, Term)>,
}

impl Clone for Term {
    #[inline]
    fn clone(&self) -> Self {
        if self.is_ground() {
            self.share()
        } else {
            clone_open(self)
        }
    }
}

#[inline(never)]
fn clone_open(term: &Term) -> Term {
    if IS_VISITING.get() {
        return visited(term);
    }
    term.share()
}

#[cold]
fn visited(term: &Term) -> Term {
    VISIT.with_borrow_mut(|visit| {
        visit.found.push(term.share());
        let replacement = visit.replacements.pop_if(|(old, _)| old == term);
        replacement.map_or_else(|| term.share(), |(_, new)| new)
    })
}

/// Restores the visit around this one, also if a user's `Clone` panics.
struct Visiting(bool, Visit);

impl Drop for Visiting {
    fn drop(&mut self) {
        IS_VISITING.set(self.0);
        VISIT.set(std::mem::take(&mut self.1));
    }
}

fn visit(replacements: Vec<(Term, Term)>, clone: &mut dyn FnMut()) -> Vec<Term> {
    let found = Vec::new();
    let outer = VISIT.replace(Visit {
        found,
        replacements,
    });
    let _visiting = Visiting(IS_VISITING.replace(true), outer);
    clone();
    VISIT.take().found
}

/// The terms with variables that `clone` clones.
pub(crate) fn open_terms(clone: &mut dyn FnMut()) -> Vec<Term> {
    visit(Vec::new(), clone)
}

/// Runs `clone` so that it gets `new` for the terms that [`open_terms`] gave, in order.
pub(crate) fn replace(old: Vec<Term>, new: Vec<Term>, clone: &mut dyn FnMut()) {
    visit(old.into_iter().zip(new).rev().collect(), clone);
}
