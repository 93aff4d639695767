//! Keeping the terms inside Rust values as they are bound now.

use std::any::{Any, TypeId};
use std::mem::needs_drop;

use crate::engine::Core;
use crate::logic::Logic;
use crate::term::Term;
use crate::term::nested::{open_terms, replace};

/// False if a `T` is sure to have no term inside.
#[inline]
#[must_use]
pub fn may_nest<T: 'static>() -> bool {
    needs_drop::<T>() && TypeId::of::<T>() != TypeId::of::<String>()
}

/// A clone of `value` with its terms resolved, unless they are.
pub(super) fn resolved<T>(value: &T, clone: fn(&T) -> T, logic: &Logic) -> Option<T> {
    let mut result = None;
    let is_stale = resolve_in_clone(logic, &mut || result = Some(clone(value)));
    result.filter(|_| is_stale)
}

fn resolve_in_clone(logic: &Logic, clone: &mut dyn FnMut()) -> bool {
    let old = open_terms(clone);
    let new: Vec<_> = old
        .iter()
        .map(|term| logic.resolve(term).into_owned())
        .collect();
    let is_stale = old != new;
    if is_stale {
        replace(old, new, clone);
    }
    is_stale
}

/// Brings a variable of a body up to date after a goal that may have bound something.
/// `may_be_new` says that this rule could itself have put a term inside a Rust value.
#[inline]
pub fn refresh<T: Clone + 'static>(value: &mut T, may_be_new: bool, core: &Core) {
    if may_nest::<T>() && (core.has_nested || (may_be_new && core.logic.vars.has_made_any())) {
        if let Some(term) = (value as &mut dyn Any).downcast_mut::<Term>() {
            *term = core.logic.resolve(term).into_owned();
        } else if let Some(current) = resolved(value, T::clone, &core.logic) {
            *value = current;
        }
    }
}
