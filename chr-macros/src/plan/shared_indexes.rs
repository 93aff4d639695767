//! Finds equal terms in an index on terms that may unify, where there is one.
//!
//! That spares each row its place in a hash index on the same arguments.

use std::collections::BTreeSet;

use super::{History, Indexes, Lookup, Method, Plan, Sought};
use crate::interface::ConstraintId;
use crate::ir::Program;

pub fn run(program: &Program, plan: &mut Plan) {
    let indexes = Indexes::new(program, plan);
    // The choice of the shorter list, and the spans of a history, need chains.
    let chained: BTreeSet<_> = (plan.occurrences.iter())
        .filter(|one| one.alternative.is_some() || one.history != History::Needless)
        .flat_map(|one| plan.indexes_of(program, one))
        .collect();
    for (constraint, lookup) in plan.lookups_mut(program) {
        let is_free = matches!(lookup.method, Method::List)
            && (lookup.hash_index(constraint)).is_some_and(|index| !chained.contains(&index));
        if is_free && let Some(shared) = by_term(constraint, lookup, &indexes) {
            *lookup = shared;
        }
    }
}

fn by_term(constraint: ConstraintId, lookup: &Lookup, indexes: &Indexes) -> Option<Lookup> {
    let with_term = |at| {
        let mut equal = lookup.equal.clone();
        let (place, known) = equal.remove(at);
        let method = Method::Near {
            place,
            in_members: false,
            query: known.variable()?,
            sought: Sought::Identical,
        };
        Some(Lookup { equal, method })
    };
    (0..lookup.equal.len())
        .filter_map(with_term)
        .find(|shared| {
            let index = shared.other_index(constraint);
            index.is_some_and(|index| indexes.list.contains(&index))
        })
}
