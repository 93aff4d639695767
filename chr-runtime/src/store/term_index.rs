//! An index that finds the rows with a term that may unify with a given one.
//!
//! A term has a few *features*: its functor and its arguments, each either known or open. Two
//! terms can unify only if they agree on the features that both know. So rows are grouped by
//! functor and by which features they know, and a group is hashed on just those features that a
//! query shares with it. Each such *projection* is built when it is asked for, and dropped
//! once keeping it up to date has cost as much as building it again.

use std::collections::BTreeMap;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;

use super::Slot;
use super::chains::{Chains, MIXED};
use super::slots::{NEVER, Slots};
use crate::hash::{mix, short};
use crate::ids::Time;
use crate::term::Term;

/// One bit each for the functor, three arguments, and all further arguments.
type Known = u8;
const ALL: Known = 0b1_1111;
const FUNCTOR: Known = 1;

/// Terms with any further functors share their groups.
const OWN_GROUPS: usize = 24;

#[inline]
fn bit(position: usize) -> Known {
    2 << position.min(3)
}

/// A resolved term, with the part of the key that must be equal.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    key: u32,
    term: &'a Term,
    /// A hash of the name and arity, and zero if it is not compound.
    functor: u64,
    known: Known,
}

#[expect(clippy::inline_always, reason = "an entry can then stay in registers")]
impl<'a> Entry<'a> {
    #[inline(always)]
    pub(super) fn new(key: u32, term: &'a Term) -> Self {
        let functor = term
            .node()
            .map_or(0, |node| node.functor.digest() ^ node.args.len() as u64);
        let known = match term.args() {
            _ if term.is_rigid() => ALL,
            [] => 0,
            args => {
                let open = args.iter().enumerate().filter(|(_, arg)| !arg.is_rigid());
                let all = if args.len() > 3 {
                    ALL
                } else {
                    (2 << args.len()) - 1
                };
                open.fold(all, |known, (position, _)| known & !bit(position))
            }
        };
        Self {
            key,
            term,
            functor,
            known,
        }
    }

    #[inline(always)]
    fn hash(&self, used: Known) -> u32 {
        let mut state = u64::from(self.key) << 32;
        match (used, self.term.node()) {
            (0, _) => state = mix(state, 0),
            (ALL, _) | (_, None) => state = mix(state, self.term.digest()),
            (_, Some(node)) => {
                state = mix(state, self.functor);
                if used != FUNCTOR {
                    state = mix_arguments(state, &node.args, used);
                }
            }
        }
        MIXED | short(state)
    }
}

#[inline(never)]
fn mix_arguments(state: u64, args: &[Term], used: Known) -> u64 {
    let args = args
        .iter()
        .enumerate()
        .filter(|(at, _)| used & bit(*at) != 0);
    args.fold(state, |state, (_, arg)| mix(state, arg.digest()))
}

/// The rows of a projection that have one hash.
#[derive(Clone, Copy)]
pub(super) enum Bucket<'a> {
    One(Slot),
    Many(&'a BTreeMap<Time, Slot>),
}

/// Updates since the last look-up. A look-up has only a shared reference.
#[derive(Default)]
struct Idle(AtomicUsize);

impl Clone for Idle {
    fn clone(&self) -> Self {
        Self(self.0.load(Ordering::Relaxed).into())
    }
}

#[derive(Clone, Default)]
struct Projection {
    used: Known,
    idle: Idle,
    /// The only row with a hash, or [`MANY`].
    only: Chains,
    many: FxHashMap<u32, BTreeMap<Time, Slot>>,
    next: OnceLock<Box<Projection>>,
}

const MANY: Slot = Slot(u32::MAX - 1);

impl Projection {
    #[inline(never)]
    fn many_with(&self, hash: u32) -> Option<&BTreeMap<Time, Slot>> {
        self.many.get(&hash)
    }

    #[inline(never)]
    fn insert(&mut self, entry: &Entry, slot: Slot, rows: &Slots) {
        let hash = entry.hash(self.used);
        self.only.make_room();
        match self.only.first_mut(hash) {
            Some(only @ &mut Slot::NONE) => *only = slot,
            Some(only) => {
                let other = std::mem::replace(only, MANY);
                self.insert_among_many(hash, [other, slot], rows);
            }
            None => unreachable!("there is room"),
        }
    }

    #[inline(never)]
    fn insert_among_many(&mut self, hash: u32, slots: [Slot; 2], rows: &Slots) {
        let many = self.many.entry(hash).or_default();
        for slot in slots.into_iter().filter(|slot| *slot != MANY) {
            many.insert(rows.stamp(slot), slot);
        }
    }

    #[inline(never)]
    fn remove(&mut self, entry: &Entry, slot: Slot, stamp: Time) {
        let hash = entry.hash(self.used);
        let (at, only) = self.only.probe(hash);
        if only == slot {
            self.only.remove(at);
        } else {
            self.remove_among_many(at, hash, stamp);
        }
    }

    #[inline(never)]
    fn remove_among_many(&mut self, at: usize, hash: u32, stamp: Time) {
        if let Some(many) = self.many.get_mut(&hash)
            && many.remove(&stamp).is_some()
            && many.is_empty()
        {
            self.many.remove(&hash);
            self.only.remove(at);
        }
    }
}

/// The terms that have the same functor and know the same features.
#[derive(Clone)]
struct Group {
    /// `None` for those that have no group of their own.
    functor: Option<u64>,
    known: Known,
    size: usize,
    projections: OnceLock<Box<Projection>>,
}

impl Group {
    #[inline]
    fn each_projection(&mut self, slots: usize, mut update: impl FnMut(&mut Projection)) {
        let mut place = &mut self.projections;
        loop {
            if place
                .get_mut()
                .is_some_and(|projection| *projection.idle.0.get_mut() > slots + 256)
            {
                *place = place
                    .take()
                    .map(|projection| projection.next)
                    .unwrap_or_default();
                continue;
            }
            let Some(projection) = place.get_mut() else {
                return;
            };
            *projection.idle.0.get_mut() += 1;
            update(projection);
            place = &mut projection.next;
        }
    }
}

/// What a row is filed under: its key, and its term as that was bound then.
pub(super) type Filing = (u32, Option<Term>);

#[derive(Clone, Default)]
pub(super) struct TermIndex {
    groups: Vec<Group>,
    /// The filings by slot, apart so that they need no padding.
    keys: Vec<u32>,
    terms: Vec<Option<Term>>,
    /// Whether those terms are lists, and stand for their members.
    pub(super) is_on_members: bool,
}

/// The entries of a row.
#[inline(always)]
#[expect(clippy::inline_always, reason = "an entry can then stay in registers")]
fn each_entry(
    key: u32,
    mut rest: Option<&Term>,
    is_on_members: bool,
    mut visit: impl FnMut(&Entry),
) {
    while let Some(mut term) = rest.take() {
        if is_on_members {
            let Some((head, tail)) = term.as_cons() else {
                return;
            };
            (term, rest) = (head, Some(tail));
        }
        visit(&Entry::new(key, term));
    }
}

/// The position of the group of `entry`. Groups are never dropped, so it stays the same.
#[inline]
fn position(groups: &[Group], entry: &Entry) -> Option<usize> {
    groups.iter().position(|group| {
        group.known == entry.known && group.functor.is_none_or(|own| own == entry.functor)
    })
}

impl TermIndex {
    pub(super) fn filing(&self, slot: Slot) -> Filing {
        (
            self.keys[slot.index()],
            self.terms[slot.index()].as_ref().map(Term::share),
        )
    }

    /// `slot` is one that the index has seen, or the next, and is not linked.
    #[inline]
    pub(super) fn file(&mut self, slot: Slot, (key, term): Filing) {
        if slot.index() == self.keys.len() {
            self.keys.push(key);
            self.terms.push(term);
        } else {
            (self.keys[slot.index()], self.terms[slot.index()]) = (key, term);
        }
    }

    /// Enters a row that has its stamp.
    pub(super) fn link(&mut self, slot: Slot, rows: &Slots) {
        let (key, term) = (self.keys[slot.index()], self.terms[slot.index()].as_ref());
        each_entry(key, term, self.is_on_members, |entry| {
            let at = position(&self.groups, entry).unwrap_or_else(|| {
                self.groups.push(Group {
                    functor: (self.groups.len() < OWN_GROUPS).then_some(entry.functor),
                    known: entry.known,
                    size: 0,
                    projections: OnceLock::new(),
                });
                self.groups.len() - 1
            });
            self.groups[at].size += 1;
            self.groups[at].each_projection(rows.len(), |projection| {
                projection.insert(entry, slot, rows);
            });
        });
    }

    pub(super) fn unlink(&mut self, slot: Slot, stamp: Time) {
        let (key, term) = (self.keys[slot.index()], self.terms[slot.index()].as_ref());
        each_entry(key, term, self.is_on_members, |entry| {
            if let Some(at) = position(&self.groups, entry) {
                self.groups[at].size -= 1;
                self.groups[at].each_projection(self.keys.len(), |projection| {
                    projection.remove(entry, slot, stamp);
                });
            }
        });
    }

    /// Visits buckets that between them hold every row that may unify with `query`.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "the query can then stay in registers")]
    pub(super) fn find<'a>(
        &'a self,
        query: &Entry,
        rows: &Slots,
        mut visit: impl FnMut(Bucket<'a>),
    ) {
        for group in &self.groups {
            let used = group.known & query.known;
            if (used == 0 || group.functor.is_none_or(|own| own == query.functor))
                && group.size != 0
                && let Some(bucket) = self.bucket(group, used, query, rows)
            {
                visit(bucket);
            }
        }
    }

    /// The bucket that holds every row whose term is that of `query`.
    #[inline]
    pub(super) fn find_identical(&self, query: &Entry, rows: &Slots) -> Option<Bucket<'_>> {
        let group = &self.groups[position(&self.groups, query)?];
        self.bucket(group, ALL, query, rows)
    }

    #[inline(always)]
    #[expect(clippy::inline_always, reason = "the query can then stay in registers")]
    fn bucket<'a>(
        &'a self,
        group: &'a Group,
        used: Known,
        query: &Entry,
        rows: &Slots,
    ) -> Option<Bucket<'a>> {
        let mut place = &group.projections;
        let projection = loop {
            match place.get() {
                Some(projection) if projection.used == used => break projection,
                Some(projection) => place = &projection.next,
                None => self.project(place, group, used, rows),
            }
        };
        projection.idle.0.store(0, Ordering::Relaxed);
        let hash = query.hash(used);
        match projection.only.probe(hash).1 {
            Slot::NONE => None,
            MANY => projection.many_with(hash).map(Bucket::Many),
            slot => Some(Bucket::One(slot)),
        }
    }

    #[cold]
    #[inline(never)]
    fn project(&self, place: &OnceLock<Box<Projection>>, group: &Group, used: Known, rows: &Slots) {
        let mut projection = Projection {
            used,
            ..Projection::default()
        };
        let filings = self.keys.iter().zip(&self.terms);
        for (slot, (key, term)) in (0..).map(Slot).zip(filings) {
            each_entry(
                *key,
                term.as_ref().filter(|_| rows.stamp(slot) != NEVER),
                self.is_on_members,
                |entry| {
                    if position(&self.groups, entry)
                        .is_some_and(|at| std::ptr::eq(&raw const self.groups[at], group))
                    {
                        projection.insert(entry, slot, rows);
                    }
                },
            );
        }
        place.get_or_init(|| Box::new(projection));
    }
}
