//! The constraints that mention a variable. Those that have left the store are dropped lazily.

use smallvec::SmallVec;

use crate::ids::{Address, Slot, Time};

/// Most constraints die young, so each this many are checked while they are still in the cache.
const YOUNG: u32 = 16;

/// What wakes a constraint.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wake {
    /// The variable is bound.
    Bound,
    /// That, or another variable with constraints is bound to it.
    Joined,
}

/// Some constraints may be there twice.
#[derive(Clone, Default)]
pub(super) struct Watchers([List; 2]);

#[derive(Clone, Default)]
struct List {
    /// With *fences* among them, whose serial is a time before which no later row came. That
    /// spares each row a time of its own.
    rows: SmallVec<[Address; 2]>,
    /// How many were left when all were last checked.
    live: u32,
    /// How many have come since any were.
    unchecked: u32,
}

#[inline]
fn is_fence(row: &Address) -> bool {
    row.slot == Slot::NONE
}

impl Watchers {
    #[inline]
    pub(super) fn rows(&self, wake: Wake) -> &[Address] {
        &self.0[wake as usize].rows
    }

    /// Notes that older rows are about to come, which earlier aliasings must not wake.
    #[inline]
    pub(super) fn fence(&mut self, serial: Time) {
        let rows = &mut self.0[Wake::Joined as usize].rows;
        match rows.last_mut() {
            Some(last) if is_fence(last) => last.serial = serial,
            Some(&mut Address { table, .. }) => rows.push(Address {
                table,
                slot: Slot::NONE,
                serial,
            }),
            None => {}
        }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.iter().all(|list| list.rows.is_empty())
    }

    /// False if `row` was the last to be added already.
    #[inline]
    pub(super) fn add(
        &mut self,
        row: Address,
        wake: Wake,
        exists: impl Fn(Address) -> bool,
    ) -> bool {
        let list = &mut self.0[wake as usize];
        if list
            .rows
            .last()
            .is_some_and(|last| last.serial == row.serial)
        {
            return false;
        }
        if list.unchecked == YOUNG {
            list.prune(exists);
        }
        list.unchecked += 1;
        list.rows.push(row);
        true
    }

    pub(super) fn remove(&mut self, row: Address, wake: Wake) {
        let rows = &mut self.0[wake as usize].rows;
        if let Some(at) = rows.iter().rposition(|other| *other == row) {
            rows.remove(at);
        }
    }

    pub(super) fn memory(&self) -> usize {
        let rows = self.0.iter().map(|list| list.rows.capacity());
        size_of::<Self>() + rows.sum::<usize>() * size_of::<Address>()
    }
}

/// Those of `rows` that came before `time`, and perhaps some that were stored later.
#[inline]
pub(super) fn before(rows: &[Address], time: Time) -> impl Iterator<Item = Address> {
    let earlier = rows
        .iter()
        .take_while(move |row| !is_fence(row) || row.serial < time);
    earlier.filter(|row| !is_fence(row)).copied()
}

impl List {
    #[inline(never)]
    fn prune(&mut self, exists: impl Fn(Address) -> bool) {
        let rows = &mut self.rows[..];
        let is_due = rows.len() >= self.live as usize * 3 / 2;
        let first = if is_due {
            0
        } else {
            rows.len().saturating_sub(2 * YOUNG as usize)
        };
        let mut kept = first;
        for at in first..rows.len() {
            let row = rows[at];
            kept -= usize::from(is_fence(&row) && kept > 0 && is_fence(&rows[kept - 1]));
            rows[kept] = row;
            kept += usize::from(is_fence(&row) || exists(row));
        }
        self.rows.truncate(kept);
        self.unchecked = 0;
        if is_due {
            self.live = u32::try_from(kept).unwrap_or(u32::MAX);
        }
    }
}
