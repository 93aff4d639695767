//! The propagation history: which rule has fired on which constraints.
//!
//! A tuple is filed under its newest constraint. It goes when that slot is next used, and no
//! constraint collects tuples as newer ones come and go, so a steady store has a steady history.

#[cfg(feature = "serde")]
mod listing;
mod spans;

use rustc_hash::FxHashSet;

use super::{Address, List, Log, Rows, TableId, Undo, grown};
use crate::ids::RuleId;
use crate::ids::Time;
use crate::logic::trail::Trail;
use spans::Spans;

/// A rule, and the head of it that the owning row matched.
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
struct RowHistory {
    owner: Time,
    single_headed: u64,
    joins: Option<Box<Joins>>,
}

#[derive(Clone, Default)]
struct Joins {
    spans: Spans,
    tuples: FxHashSet<Tuple>,
}

/// The history of one table.
#[derive(Clone, Default)]
struct TableHistory {
    /// By slot.
    by_slot: Vec<RowHistory>,
    /// `None` until a span covers rows of this table. From then on, when one last moved.
    moved_at: Option<Time>,
}

/// By table.
#[derive(Clone, Default)]
pub(crate) struct History(Vec<TableHistory>);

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
        let Some(history) = self.of_row(owner) else {
            return false;
        };
        let tuple = || Tuple::new(owner, occurrence, heads);
        if let Some(bit) = (heads.len() == 1).then(|| tuple().as_bit()).flatten() {
            return history.single_headed & bit != 0;
        }
        history.joins.as_ref().is_some_and(|joins| {
            let partner = heads[usize::from(occurrence.head == 0 && heads.len() > 1)];
            self.is_spanned(&joins.spans, occurrence, partner, rows)
                || (!joins.tuples.is_empty() && joins.tuples.contains(&tuple()))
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
            Some(bit) => self.of_row_mut(owner).single_headed |= bit,
            None => drop(self.joins(owner).tuples.insert(tuple)),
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
                rows.list_position(list, partner.slot),
                rows,
                trail,
            );
        if !is_spanned {
            self.insert(rule, heads, trail, log);
        }
    }

    pub(crate) fn memory(&self) -> usize {
        let joins = |joins: &Joins| {
            size_of::<Joins>() + joins.tuples.capacity() * (size_of::<Tuple>() + size_of::<Time>())
        };
        let of_table = |table: &TableHistory| {
            let rows = table.by_slot.iter().filter_map(|row| row.joins.as_deref());
            table.by_slot.capacity() * size_of::<RowHistory>() + rows.map(joins).sum::<usize>()
        };
        self.0.iter().map(of_table).sum()
    }

    pub(crate) fn remove(&mut self, owner: Address, tuple: &Tuple) {
        let history = &mut self.0[owner.table.index()].by_slot[owner.slot.index()];
        history.single_headed &= !tuple.as_bit().unwrap_or_default();
        if let Some(joins) = &mut history.joins {
            joins.tuples.remove(tuple);
        }
    }

    #[inline]
    fn of_row(&self, owner: Address) -> Option<&RowHistory> {
        let by_slot = &self.0.get(owner.table.index())?.by_slot;
        let history = by_slot.get(owner.slot.index())?;
        (history.owner == owner.serial).then_some(history)
    }

    /// Empties the row's history if it was that of an earlier row.
    #[inline]
    fn of_row_mut(&mut self, owner: Address) -> &mut RowHistory {
        let by_slot = &mut grown(&mut self.0, owner.table.index()).by_slot;
        let history = grown(by_slot, owner.slot.index());
        if history.owner != owner.serial {
            *history = RowHistory {
                owner: owner.serial,
                ..RowHistory::default()
            };
        }
        history
    }

    #[inline]
    fn joins(&mut self, owner: Address) -> &mut Joins {
        self.of_row_mut(owner).joins.get_or_insert_default()
    }
}
