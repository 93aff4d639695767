//! One entry for the firings of a constraint with partners that follow each other in a list.
//!
//! A transitive rule fires with all that its look-up finds, so its history would otherwise be
//! far larger than the store. A span names the list and a range of stamps in it. A binding can
//! move a row to another list later, so such a row remembers where it has been.

use smallvec::SmallVec;

use super::{History, Occurrence, grown};
use crate::ids::Time;
use crate::logic::trail::Trail;
use crate::store::rows::ListPosition;
use crate::store::{Address, List, Rows, TableId};

/// Spans are searched one by one, so the firings beyond these are filed singly.
const MOST_SPANS: usize = 16;

/// Firings with each row that was, at the time `since`, in one list between two stamps.
#[derive(Clone)]
pub(super) struct Span {
    pub(super) occurrence: Occurrence,
    pub(super) list: List,
    pub(super) key: Option<u32>,
    pub(super) first: Time,
    pub(super) last: Time,
    since: Time,
}

/// The stamp that a row had before it moved, and its key in each hash index.
#[derive(Clone)]
pub(super) struct Former {
    pub(super) stamp: Time,
    pub(super) keys: SmallVec<[Option<u32>; 3]>,
}

/// What a row's history holds for spans.
#[derive(Clone, Default)]
pub(super) struct Spans {
    pub(super) own: SmallVec<[Span; 2]>,
    /// Oldest first. Any with the row's present stamp or a later one were rolled back.
    pub(super) former: Vec<Former>,
}

impl Span {
    fn covers(&self, stamp: Time, key: Option<u32>) -> bool {
        key == self.key && (self.first..=self.last).contains(&stamp)
    }

    /// A row that has moved since may have been in the gap that this would close.
    fn can_take(&self, row: ListPosition, moved_at: Time) -> bool {
        moved_at < self.since
            && (self.list, self.key) == (row.list, row.key)
            && row.stamp_before <= self.last
            && self.last < row.stamp
    }
}

impl History {
    /// Whether one of `spans` has `partner` in it.
    #[inline]
    pub(super) fn is_spanned<'a>(
        &self,
        spans: &Spans,
        occurrence: Occurrence,
        partner: Address,
        rows: &dyn Fn(TableId) -> &'a Rows,
    ) -> bool {
        // A row's stamps are never below its serial.
        let may_cover = |span: &&Span| span.occurrence == occurrence && partner.serial <= span.last;
        spans.own.iter().filter(may_cover).any(|span| {
            let now = rows(partner.table).list_position(span.list, partner.slot);
            if now.stamp < span.since {
                return span.covers(now.stamp, now.key);
            }
            let joins = self
                .of_row(partner)
                .and_then(|history| history.joins.as_ref());
            let former = joins.map_or(&[][..], |joins| &joins.spans.former);
            let earlier = &former[..former.partition_point(|one| one.stamp < span.since)];
            earlier.last().is_some_and(|then| {
                span.covers(then.stamp, span.list.index().and_then(|at| then.keys[at]))
            })
        })
    }

    /// Puts `partner`, one of `rows`, in a span of `owner`. False if there is no room.
    #[inline]
    pub(super) fn span(
        &mut self,
        owner: Address,
        occurrence: Occurrence,
        partner: ListPosition,
        rows: &Rows,
        trail: &mut Trail,
    ) -> bool {
        let table = grown(&mut self.0, rows.table.index());
        let moved_at = *table.moved_at.get_or_insert_default();
        let spans = &mut self.joins(owner).spans.own;
        let latest = spans.iter_mut().rfind(|span| span.occurrence == occurrence);
        if let Some(span) = latest.filter(|span| span.can_take(partner, moved_at)) {
            span.last = partner.stamp;
        } else if spans.len() < MOST_SPANS {
            spans.push(Span {
                occurrence,
                list: partner.list,
                key: partner.key,
                first: partner.stamp,
                last: partner.stamp,
                since: trail.tick(),
            });
        } else {
            return false;
        }
        true
    }

    /// Call this before a binding moves `row`, one of `rows`.
    #[inline]
    pub(crate) fn note_move(&mut self, row: Address, rows: &Rows, trail: &mut Trail) {
        let table = self.0.get_mut(row.table.index());
        let Some(moved_at) = table.and_then(|table| table.moved_at.as_mut()) else {
            return;
        };
        *moved_at = trail.tick();
        let (stamp, former) = (rows.stamp(row.slot), &mut self.joins(row).spans.former);
        former.truncate(former.partition_point(|one| one.stamp < stamp));
        former.push(Former {
            stamp,
            keys: rows.keys(row.slot).collect(),
        });
    }
}
