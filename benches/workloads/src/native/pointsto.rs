//! Andersen's analysis with a work list, brought up to date after each statement.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::input::Statement::{self, Address, Copy, Load, Store};
use crate::input::{count, statements};

/// A statement with the variable that is not the one whose targets it waits for.
type Use = (Statement, usize);

fn consequence((statement, other): Use, target: usize) -> (Statement, usize, usize) {
    match statement {
        Address | Copy => (Address, other, target),
        Load => (Copy, other, target),
        Store => (Copy, target, other),
    }
}

pub fn run(size: i64) -> i64 {
    let mut targets: FxHashMap<usize, FxHashSet<usize>> = FxHashMap::default();
    let mut uses: FxHashMap<usize, Vec<Use>> = FxHashMap::default();
    let mut copies = FxHashSet::default();
    let mut pending = Vec::new();
    for statement in statements(size) {
        pending.push(statement);
        while let Some((statement, p, q)) = pending.pop() {
            let (source, other) = match statement {
                Address => {
                    if targets.entry(p).or_default().insert(q) {
                        let waiting = uses.get(&p).into_iter().flatten();
                        pending.extend(waiting.map(|&waiting| consequence(waiting, q)));
                    }
                    continue;
                }
                Copy if !copies.insert((p, q)) => continue,
                Copy | Load => (q, p),
                Store => (p, q),
            };
            uses.entry(source).or_default().push((statement, other));
            let known = targets.get(&source).into_iter().flatten();
            pending.extend(known.map(|&target| consequence((statement, other), target)));
        }
    }
    targets.values().map(count).sum()
}
