//! Leaves out of an index the rows that no look-up in it can want.
//!
//! For `cell(a, 0)` the index is on both arguments. If every look-up in it asks for zero, the other
//! cells need not be filed at all, nor filed again when their values change.

use std::collections::{BTreeMap, BTreeSet};

use quote::ToTokens;
use syn::{Lit, parse_quote};

use super::{Inside, Known, Lookup, Plan, print};
use crate::interface::ConstraintId;
use crate::ir::Program;

/// An index, and a position in its key.
type KeyPart = (ConstraintId, String, usize);

pub fn run(program: &Program, plan: &mut Plan) {
    let mut asked: BTreeMap<KeyPart, BTreeSet<Option<String>>> = BTreeMap::new();
    for (constraint, lookup) in plan.lookups_mut(program) {
        for (part, (_, known)) in key_parts(constraint, lookup).zip(&lookup.equal) {
            let text = constant(known).map(|literal| literal.to_token_stream().to_string());
            asked.entry(part).or_default().insert(text);
        }
    }
    for (constraint, lookup) in plan.lookups_mut(program) {
        for (part, (place, known)) in key_parts(constraint, lookup).zip(&mut lookup.equal) {
            if let Some(literal) = constant(known).filter(|_| asked[&part].len() == 1) {
                place.inside = Inside::Pattern(Box::new(parse_quote!(__key @ #literal)));
            }
        }
    }
}

fn key_parts(constraint: ConstraintId, lookup: &Lookup) -> impl Iterator<Item = KeyPart> + use<> {
    let signature = print::signature(lookup);
    (0..).map(move |at| (constraint, signature.clone(), at))
}

/// A string literal is no pattern for a `String`.
fn constant(known: &Known) -> Option<&Lit> {
    match known {
        Known::Literal(literal) if !matches!(literal, Lit::Str(_)) => Some(literal),
        _ => None,
    }
}
