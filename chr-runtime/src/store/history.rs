//! The propagation history: which rule has fired on which constraints.
//!
//! A tuple is filed under its newest constraint. It goes when that slot is next used, and no
//! constraint collects tuples as newer ones come and go, so a steady store has a steady history.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Address, Undo};
use crate::engine::RuleId;
use crate::logic::trail::{self, Time, Trail};

/// The rule, then the serials of its heads.
pub(crate) type Tuple = SmallVec<[u64; 3]>;

#[derive(Clone, Default)]
struct Drawer {
    owner: Time,
    tuples: FxHashSet<Tuple>,
}

/// By table, then by slot.
#[derive(Clone, Default)]
pub(crate) struct History(Vec<Vec<Drawer>>);

#[inline]
fn file(rule: RuleId, heads: &[Address]) -> Option<(Address, Tuple)> {
    let newest = *heads.iter().max_by_key(|head| head.serial)?;
    let mut tuple = Tuple::new();
    tuple.push(rule.0.into());
    for head in heads {
        tuple.push(head.serial);
    }
    Some((newest, tuple))
}

fn grown<T: Default>(items: &mut Vec<T>, index: usize) -> &mut T {
    if items.len() <= index {
        items.resize_with(index + 1, T::default);
    }
    &mut items[index]
}

impl History {
    pub(crate) fn contains(&self, rule: RuleId, heads: &[Address]) -> bool {
        file(rule, heads).is_some_and(|(owner, tuple)| {
            let drawer = self
                .0
                .get(owner.table.0 as usize)
                .and_then(|table| table.get(owner.slot.index()));
            drawer.is_some_and(|drawer| {
                drawer.owner == owner.serial && drawer.tuples.contains(&tuple)
            })
        })
    }

    /// All of `heads` must be stored.
    pub(crate) fn insert(&mut self, rule: RuleId, heads: &[Address], trail: &mut Trail) {
        let Some((owner, tuple)) = file(rule, heads) else {
            return;
        };
        if trail.is_old(owner.serial) {
            trail.push(trail::Undo::Store(Undo::Fired(
                owner,
                Box::new(tuple.clone()),
            )));
        }
        let drawer = self.drawer(owner);
        if drawer.owner != owner.serial {
            *drawer = Drawer {
                owner: owner.serial,
                tuples: FxHashSet::default(),
            };
        }
        drawer.tuples.insert(tuple);
    }

    pub(crate) fn remove(&mut self, owner: Address, tuple: &Tuple) {
        self.drawer(owner).tuples.remove(tuple);
    }

    fn drawer(&mut self, owner: Address) -> &mut Drawer {
        grown(
            grown(&mut self.0, owner.table.0 as usize),
            owner.slot.index(),
        )
    }
}
