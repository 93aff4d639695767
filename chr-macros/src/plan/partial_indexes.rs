//! Leaves out of an index the rows that no look-up in it can want.
//!
//! For `cell(a, 0)` the index is on both arguments. If every look-up in it asks for zero, the other
//! cells need not be filed at all, nor filed again when their values change.

use std::collections::{BTreeMap, BTreeSet};

use syn::Lit;

use super::{IndexKey, Inside, Known, Lookup, Method, Plan};
use crate::interface::ConstraintId;
use crate::ir::Program;
use crate::rust::{Arithmetic, Selector};

/// An index, and a position in its key.
type KeyPart = (Option<IndexKey>, usize);

pub fn run(program: &Program, plan: &mut Plan) {
    let mut lookups = plan.lookups_mut(program);
    lookups.retain(|(_, lookup)| matches!(lookup.method, Method::List));
    let mut asked: BTreeMap<KeyPart, BTreeSet<Option<Selector>>> = BTreeMap::new();
    for (constraint, lookup) in &lookups {
        for (part, (_, known)) in key_parts(*constraint, lookup).zip(&lookup.equal) {
            asked.entry(part).or_default().insert(constant(known));
        }
    }
    for (constraint, lookup) in lookups {
        for (part, (place, known)) in key_parts(constraint, lookup).zip(&mut lookup.equal) {
            if let Some(constant) = constant(known).filter(|_| asked[&part].len() == 1) {
                place.inside = Inside::Value(vec![constant]);
            }
        }
    }
}

fn key_parts(constraint: ConstraintId, lookup: &Lookup) -> impl Iterator<Item = KeyPart> + use<> {
    let index = lookup.hash_index(constraint);
    (0..).map(move |at| (index.clone(), at))
}

/// A string literal is no pattern for a `String`.
fn constant(known: &Known) -> Option<Selector> {
    match known {
        Known::Value(Arithmetic::Literal(literal)) if !matches!(literal, Lit::Str(_)) => {
            Some(Selector::equal(literal))
        }
        _ => None,
    }
}
