//! The look-ups in a term index. Each yields the rows that may have a key and a term like the
//! query, oldest first.

use smallvec::SmallVec;

use super::term_index::{Bucket, Entry};
use super::{Arguments, Cursor, Key, Rows, Slot, Table};
use crate::ids::Time;
use crate::logic::Logic;
use crate::term::Term;

/// The buckets that a look-up has found. Most have one row or none, and then it is two registers.
struct Candidates<'a> {
    only: Slot,
    buckets: Option<Box<SmallVec<[Bucket<'a>; 4]>>>,
}

impl<'a> Candidates<'a> {
    const NONE: Self = Self {
        only: Slot::NONE,
        buckets: None,
    };

    #[inline]
    fn add(&mut self, rows: &Rows, bucket: Bucket<'a>, earliest: Time) {
        match bucket {
            Bucket::One(slot) if earliest != 0 && rows.stamp(slot) < earliest => {}
            Bucket::One(slot) if self.only == Slot::NONE && self.buckets.is_none() => {
                self.only = slot;
            }
            _ => self.add_another(bucket),
        }
    }

    #[inline(never)]
    fn add_another(&mut self, bucket: Bucket<'a>) {
        let buckets = self.buckets.get_or_insert_default();
        if self.only != Slot::NONE {
            buckets.push(Bucket::One(std::mem::replace(&mut self.only, Slot::NONE)));
        }
        buckets.push(bucket);
    }
}

/// A term index, the hash of the rest of the key, and the earliest stamp that is wanted.
type Search = (usize, u32, Time);

impl Rows {
    #[inline(never)]
    fn identical(
        &self,
        index: usize,
        key: u32,
        from: Time,
        term: &Term,
        logic: &Logic,
    ) -> Candidates<'_> {
        let (mut found, term) = (Candidates::NONE, logic.resolve(term));
        let bucket = self.term_indexes[index].find_identical(&Entry::new(key, &term), &self.slots);
        if let Some(bucket) = bucket {
            found.add(self, bucket, from);
        }
        found
    }

    #[inline(never)]
    fn near(
        &self,
        index: usize,
        key: u32,
        from: Time,
        term: &Term,
        logic: &Logic,
    ) -> Candidates<'_> {
        let mut found = Candidates::NONE;
        self.add_near((index, key, from), &logic.resolve(term), &mut found);
        found
    }

    #[inline(never)]
    fn near_members(
        &self,
        index: usize,
        key: u32,
        from: Time,
        list: &Term,
        logic: &Logic,
    ) -> Candidates<'_> {
        let mut found = Candidates::NONE;
        for member in logic.resolve(list).members() {
            self.add_near((index, key, from), member, &mut found);
        }
        found
    }

    #[inline(always)]
    #[expect(clippy::inline_always, reason = "the query can then stay in registers")]
    fn add_near<'a>(&'a self, (index, key, from): Search, term: &Term, found: &mut Candidates<'a>) {
        self.term_indexes[index].find(&Entry::new(key, term), &self.slots, |bucket| {
            found.add(self, bucket, from);
        });
    }
}

macro_rules! lookups {
    ($($(#[$doc:meta])* $name:ident;)*) => {
        impl<A: Arguments> Table<A> {$(
            $(#[$doc])*
            #[inline]
            #[must_use]
            pub fn $name(&self, index: usize, key: Key, term: &Term, logic: &Logic, from: Cursor) -> Near<'_, A> {
                Near {
                    found: self.rows.$name(index, key.short(), from.earliest, term, logic),
                    table: self,
                    earliest: from.earliest,
                }
            }
        )*}
    };
}

lookups! {
    /// Those whose term may be `term`.
    identical;
    /// Those whose term may unify with `term`.
    near;
    /// Those whose term may unify with a member of `term`.
    near_members;
}

/// From [`Table::near`]: a merge of buckets by stamp.
pub struct Near<'a, A: Arguments> {
    found: Candidates<'a>,
    table: &'a Table<A>,
    earliest: Time,
}

#[inline(never)]
fn first_in(buckets: &[Bucket], rows: &Rows, earliest: Time) -> (Time, Slot) {
    let firsts = buckets.iter().filter_map(|bucket| match *bucket {
        Bucket::One(slot) => Some((rows.stamp(slot), slot)).filter(|row| row.0 >= earliest),
        Bucket::Many(all) => all
            .range(earliest..)
            .next()
            .map(|(stamp, slot)| (*stamp, *slot)),
    });
    firsts
        .min_by_key(|(stamp, _)| *stamp)
        .unwrap_or((earliest, Slot::NONE))
}

impl<'a, A: Arguments> Iterator for Near<'a, A> {
    type Item = (Slot, &'a A);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut slot = std::mem::replace(&mut self.found.only, Slot::NONE);
        if let Some(buckets) = &self.found.buckets {
            let stamp;
            (stamp, slot) = first_in(buckets, &self.table.rows, self.earliest);
            self.earliest = stamp + 1;
        }
        Some((slot, self.table.get(slot)?))
    }
}
