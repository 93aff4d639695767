//! The firings of a history one by one, however they are filed.

use rustc_hash::FxHashMap;

use super::{BITS, History, Occurrence};
use crate::ids::{Address, RuleId, Slot, TableId, Time};
use crate::store::{List, Rows};

/// A row's key and stamp in one list, now or before it moved.
type Place = (Option<u32>, Time, Slot);

impl History {
    /// Visits the serials of the heads of each firing, perhaps twice. Some may have left the store.
    pub(crate) fn each_firing<'a>(
        &self,
        heads: &dyn Fn(RuleId) -> &'static [TableId],
        rows: &dyn Fn(TableId) -> &'a Rows,
        visit: &mut dyn FnMut(RuleId, &[Time]),
    ) {
        let mut places = FxHashMap::default();
        let tables = (0..).take(self.0.len()).map(|table| rows(TableId(table)));
        for owner in tables.flat_map(|rows| rows.linked().map(|slot| rows.address(slot))) {
            let Some(history) = self.of_row(owner) else {
                continue;
            };
            let mut fired = |Occurrence { rule, head }, mut serials: Vec<Time>| {
                serials.insert(head as usize, owner.serial);
                visit(RuleId(rule), &serials);
            };
            for rule in (0..BITS).filter(|rule| history.single_headed >> rule & 1 == 1) {
                fired(Occurrence { rule, head: 0 }, Vec::new());
            }
            let Some(joins) = &history.joins else {
                continue;
            };
            for tuple in &joins.tuples {
                let first = (tuple.first != 0).then_some(&tuple.first);
                fired(
                    tuple.occurrence,
                    first.into_iter().chain(&tuple.others).copied().collect(),
                );
            }
            for span in &joins.spans.own {
                let Occurrence { rule, head } = span.occurrence;
                let partners = rows(heads(RuleId(rule))[usize::from(head == 0)]);
                let places: &Vec<Place> = places
                    .entry((partners.table.0, span.list.index()))
                    .or_insert_with(|| self.places(partners, span.list));
                let start =
                    places.partition_point(|place| (place.0, place.1) < (span.key, span.first));
                let inside = |place: &&Place| (place.0, place.1) <= (span.key, span.last);
                for place in places[start..].iter().take_while(inside) {
                    let partner = partners.address(place.2);
                    if partner.serial < owner.serial
                        && self.is_spanned(&joins.spans, span.occurrence, partner, rows)
                    {
                        fired(span.occurrence, vec![partner.serial]);
                    }
                }
            }
        }
    }

    /// Every place that one of `rows` has had in `list`, sorted.
    fn places(&self, rows: &Rows, list: List) -> Vec<Place> {
        let former = |row: Address| Some(&self.of_row(row)?.joins.as_ref()?.spans.former);
        let mut places = Vec::new();
        for slot in rows.linked() {
            let now = rows.list_position(list, slot);
            places.push((now.key, now.stamp, slot));
            for then in former(rows.address(slot)).into_iter().flatten() {
                places.push((list.index().and_then(|at| then.keys[at]), then.stamp, slot));
            }
        }
        places.sort_unstable();
        places
    }
}
