//! The propagation history: which rule has fired on which constraints.
//!
//! A tuple is filed under its newest constraint. It goes when that slot is next used, and no
//! constraint collects tuples as newer ones come and go, so a steady store has a steady history.

mod spans;

use rustc_hash::FxHashSet;

use super::{Address, List, Log, Rows, TableId, Undo};
use crate::ids::RuleId;
use crate::logic::trail::{Time, Trail};
use spans::Spans;

/// A rule, and the head of it that the owner of a drawer matched.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Occurrence {
    rule: u32,
    head: u32,
}

/// A firing, without the constraint that it is filed under.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Tuple {
    occurrence: Occurrence,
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
    more: Option<Box<More>>,
}

#[derive(Clone, Default)]
struct More {
    spans: Spans,
    tuples: FxHashSet<Tuple>,
}

/// The history of one table.
#[derive(Clone, Default)]
struct Cabinet {
    /// By slot.
    drawers: Vec<Drawer>,
    /// `None` until a span covers rows of this table. From then on, when one last moved.
    moved_at: Option<Time>,
}

/// By table.
#[derive(Clone, Default)]
pub(crate) struct History(Vec<Cabinet>);

/// The constraint that a firing is filed under.
#[inline]
fn owner(rule: RuleId, heads: &[Address]) -> Option<(Address, Occurrence)> {
    let (head, owner) = (0..).zip(heads).max_by_key(|(_, head)| head.serial)?;
    Some((*owner, Occurrence { rule: rule.0, head }))
}

impl Tuple {
    #[inline]
    fn new(owner: Address, occurrence: Occurrence, heads: &[Address]) -> Self {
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
        Self {
            occurrence,
            first,
            others,
        }
    }

    #[inline]
    fn as_bit(&self) -> Option<u64> {
        (self.first == 0 && self.occurrence.rule < BITS).then(|| 1 << self.occurrence.rule)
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
    /// All of `heads` must be stored, in the tables that `rows` gives.
    #[inline(never)]
    pub(crate) fn contains<'a>(
        &self,
        rule: RuleId,
        heads: &[Address],
        rows: &dyn Fn(TableId) -> &'a Rows,
    ) -> bool {
        let Some((owner, occurrence)) = owner(rule, heads) else {
            return false;
        };
        let Some(drawer) = self.drawer(owner) else {
            return false;
        };
        let tuple = || Tuple::new(owner, occurrence, heads);
        if let Some(bit) = (heads.len() == 1).then(|| tuple().as_bit()).flatten() {
            return drawer.alone & bit != 0;
        }
        drawer.more.as_ref().is_some_and(|more| {
            let partner = heads[usize::from(occurrence.head == 0 && heads.len() > 1)];
            self.is_spanned(&more.spans, occurrence, partner, rows)
                || (!more.tuples.is_empty() && more.tuples.contains(&tuple()))
        })
    }

    /// All of `heads` must be stored.
    pub(crate) fn insert(&mut self, rule: RuleId, heads: &[Address], trail: &Trail, log: &mut Log) {
        let Some((owner, occurrence)) = owner(rule, heads) else {
            return;
        };
        let tuple = Tuple::new(owner, occurrence, heads);
        if trail.is_old(owner.serial) {
            log.push(Undo::Fired(owner, Box::new(tuple.clone())));
        }
        match tuple.as_bit() {
            Some(bit) => self.drawer_mut(owner).alone |= bit,
            None => drop(self.more(owner).tuples.insert(tuple)),
        }
    }

    /// As [`Self::insert`], where `heads[partner]` was found in `list` of `rows`.
    #[inline(never)]
    pub(crate) fn insert_pair(
        &mut self,
        rule: RuleId,
        heads: &[Address; 2],
        partner: usize,
        (rows, list): (&Rows, List),
        trail: &mut Trail,
        log: &mut Log,
    ) {
        let (owner, head) = (heads[1 - partner], u32::from(partner == 0));
        let (occurrence, partner) = (Occurrence { rule: rule.0, head }, heads[partner]);
        // A span is never trailed: a rollback discards its owner, or else leaves it as it is.
        let is_spanned = owner.serial > partner.serial
            && !trail.is_old(owner.serial)
            && self.span(
                owner,
                occurrence,
                rows.standing(list, partner.slot),
                rows,
                trail,
            );
        if !is_spanned {
            self.insert(rule, heads, trail, log);
        }
    }

    pub(crate) fn remove(&mut self, owner: Address, tuple: &Tuple) {
        let drawer = &mut self.0[owner.table.index()].drawers[owner.slot.index()];
        drawer.alone &= !tuple.as_bit().unwrap_or_default();
        if let Some(more) = &mut drawer.more {
            more.tuples.remove(tuple);
        }
    }

    #[inline]
    fn drawer(&self, owner: Address) -> Option<&Drawer> {
        let drawers = &self.0.get(owner.table.index())?.drawers;
        let drawer = drawers.get(owner.slot.index())?;
        (drawer.owner == owner.serial).then_some(drawer)
    }

    /// Empties the drawer if it was that of an earlier row.
    #[inline]
    fn drawer_mut(&mut self, owner: Address) -> &mut Drawer {
        let drawers = &mut grown(&mut self.0, owner.table.index()).drawers;
        let drawer = grown(drawers, owner.slot.index());
        if drawer.owner != owner.serial {
            *drawer = Drawer {
                owner: owner.serial,
                ..Drawer::default()
            };
        }
        drawer
    }

    #[inline]
    fn more(&mut self, owner: Address) -> &mut More {
        self.drawer_mut(owner).more.get_or_insert_default()
    }
}
