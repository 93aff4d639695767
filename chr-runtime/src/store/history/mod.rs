//! The propagation history: which rule has fired on which constraints.
//!
//! A tuple is filed under its newest constraint. It goes when that slot is next used, and no
//! constraint collects tuples as newer ones come and go, so a steady store has a steady history.

use rustc_hash::FxHashSet;

use super::{Address, Undo};
use crate::engine::RuleId;
use crate::logic::trail::{self, Time, Trail};

/// A firing, without the constraint that it is filed under.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Tuple {
    rule: u32,
    /// The head that the owner matched.
    position: u32,
    /// The serials of the other heads. The first is apart, as most rules have no more.
    first: Time,
    others: Box<[Time]>,
}

/// The rules with one head that are numbered below this need only a bit each.
const BITS: u32 = u64::BITS;

#[derive(Clone, Default)]
struct Drawer {
    owner: Time,
    alone: u64,
    tuples: Option<Box<FxHashSet<Tuple>>>,
}

/// By table, then by slot.
#[derive(Clone, Default)]
pub(crate) struct History(Vec<Vec<Drawer>>);

impl Tuple {
    #[inline]
    fn new(rule: RuleId, heads: &[Address]) -> Option<(Address, Self)> {
        let (position, owner) = (0..).zip(heads).max_by_key(|(_, head)| head.serial)?;
        let mut others = heads
            .iter()
            .map(|head| head.serial)
            .filter(|serial| *serial != owner.serial);
        let first = others.next().unwrap_or_default();
        let others = if heads.len() > 2 {
            others.collect()
        } else {
            Box::default()
        };
        Some((
            *owner,
            Self {
                rule: rule.0,
                position,
                first,
                others,
            },
        ))
    }

    #[inline]
    fn as_bit(&self) -> Option<u64> {
        (self.first == 0 && self.rule < BITS).then(|| 1 << self.rule)
    }
}

#[inline]
fn grown<T: Default>(items: &mut Vec<T>, index: usize) -> &mut T {
    if items.len() <= index {
        items.resize_with(index + 1, T::default);
    }
    &mut items[index]
}

impl History {
    #[inline(never)]
    pub(crate) fn contains(&self, rule: RuleId, heads: &[Address]) -> bool {
        let Some((owner, tuple)) = Tuple::new(rule, heads) else {
            return false;
        };
        let drawer = self
            .0
            .get(owner.table.0 as usize)
            .and_then(|table| table.get(owner.slot.index()));
        drawer
            .filter(|drawer| drawer.owner == owner.serial)
            .is_some_and(|drawer| match tuple.as_bit() {
                Some(bit) => drawer.alone & bit != 0,
                None => drawer
                    .tuples
                    .as_ref()
                    .is_some_and(|tuples| tuples.contains(&tuple)),
            })
    }

    /// All of `heads` must be stored.
    pub(crate) fn insert(&mut self, rule: RuleId, heads: &[Address], trail: &mut Trail) {
        let Some((owner, tuple)) = Tuple::new(rule, heads) else {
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
                ..Drawer::default()
            };
        }
        match tuple.as_bit() {
            Some(bit) => drawer.alone |= bit,
            None => drop(drawer.tuples.get_or_insert_default().insert(tuple)),
        }
    }

    pub(crate) fn remove(&mut self, owner: Address, tuple: &Tuple) {
        let drawer = self.drawer(owner);
        drawer.alone &= !tuple.as_bit().unwrap_or_default();
        if let Some(tuples) = &mut drawer.tuples {
            tuples.remove(tuple);
        }
    }

    #[inline]
    fn drawer(&mut self, owner: Address) -> &mut Drawer {
        grown(
            grown(&mut self.0, owner.table.0 as usize),
            owner.slot.index(),
        )
    }
}
