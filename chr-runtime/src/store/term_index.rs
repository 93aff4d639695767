//! An index that finds the rows with a term that may unify with a given one.
//!
//! A term is reduced to a few *features*: its functor and its arguments, each either known or
//! open. Two terms can unify only if they agree on the features that both know. So rows are
//! grouped by which features they know, and a group is hashed on just those features that a
//! query shares with it. Each such *projection* is built when it is asked for, and dropped
//! once keeping it up to date has cost as much as building it again.

use std::collections::BTreeMap;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use smallvec::SmallVec;

use super::rows::Row;
use super::{Key, Slot};
use crate::hash::{mix, short, widen};
use crate::logic::Logic;
use crate::logic::trail::Time;
use crate::term::Term;

/// The functor, three arguments, and all further arguments as one.
const FEATURES: usize = 5;

/// One bit per feature.
type Known = u8;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Signature {
    /// The part of the key that must be equal.
    key: u32,
    features: [u32; FEATURES],
    known: Known,
}

impl Signature {
    #[inline]
    pub(super) fn new(key: Key, term: &Term, logic: &Logic) -> Self {
        let mut signature = Self {
            key: key.short(),
            features: [0; FEATURES],
            known: (1 << FEATURES) - 1,
        };
        let term = logic.walk(term);
        let Some(node) = term.node() else {
            signature.features[0] = short(mix(0, term.digest()));
            signature.known = if term.is_rigid() { signature.known } else { 0 };
            return signature;
        };
        signature.features[0] = short(node.functor.digest().wrapping_add(node.args.len() as u64));
        for (position, arg) in node.args.iter().enumerate() {
            let feature = (position + 1).min(FEATURES - 1);
            let arg = logic.walk(arg);
            let digest = match arg.open_node() {
                Some(_) => Some(logic.resolve(arg))
                    .filter(|arg| arg.is_rigid())
                    .map(|arg| arg.digest()),
                _ => arg.is_rigid().then(|| arg.digest()),
            };
            match digest {
                Some(digest) => {
                    signature.features[feature] =
                        short(mix(signature.features[feature].into(), digest));
                }
                None => signature.known &= !(1 << feature),
            }
        }
        signature
    }

    #[inline]
    fn hash(&self, used: Known) -> u32 {
        let feature = |at: usize| {
            u64::from(if used & (1 << at) == 0 {
                0
            } else {
                self.features[at]
            })
        };
        let state = mix(u64::from(self.key) << 32, feature(0));
        short(mix(
            mix(state, feature(1) << 32 | feature(2)),
            feature(3) << 32 | feature(4),
        ))
    }
}

/// Rows by stamp.
#[derive(Clone)]
pub(super) enum Bucket {
    One(u32, Slot, Time),
    #[expect(
        clippy::box_collection,
        reason = "most buckets hold one row, and should be small"
    )]
    Many(u32, Box<BTreeMap<Time, Slot>>),
}

impl Bucket {
    #[inline]
    fn hash(&self) -> u32 {
        let (Self::One(hash, ..) | Self::Many(hash, _)) = self;
        *hash
    }

    /// The oldest row with a stamp of `earliest` or later.
    #[inline]
    pub(super) fn first_from(&self, earliest: Time) -> Option<(Time, Slot)> {
        match self {
            Self::One(_, slot, stamp) => (*stamp >= earliest).then_some((*stamp, *slot)),
            Self::Many(_, rows) => rows
                .range(earliest..)
                .next()
                .map(|(stamp, slot)| (*stamp, *slot)),
        }
    }
}

/// Updates since the last look-up. A look-up has only a shared reference.
#[derive(Default)]
struct Idle(AtomicUsize);

impl Clone for Idle {
    fn clone(&self) -> Self {
        Self(self.0.load(Ordering::Relaxed).into())
    }
}

#[derive(Clone)]
struct Projection {
    used: Known,
    idle: Idle,
    buckets: HashTable<Bucket>,
    next: OnceLock<Box<Projection>>,
}

impl Projection {
    fn insert(&mut self, signature: &Signature, slot: Slot, stamp: Time) {
        let hash = signature.hash(self.used);
        match self.buckets.entry(
            widen(hash),
            |bucket| bucket.hash() == hash,
            |bucket| widen(bucket.hash()),
        ) {
            Entry::Vacant(entry) => {
                entry.insert(Bucket::One(hash, slot, stamp));
            }
            Entry::Occupied(mut entry) => match entry.get_mut() {
                Bucket::Many(_, rows) => {
                    rows.insert(stamp, slot);
                }
                &mut Bucket::One(_, other, its_stamp) => {
                    *entry.get_mut() =
                        Bucket::Many(hash, Box::new([(its_stamp, other), (stamp, slot)].into()));
                }
            },
        }
    }

    fn remove(&mut self, signature: &Signature, stamp: Time) {
        let hash = signature.hash(self.used);
        if let Ok(mut entry) = self
            .buckets
            .find_entry(widen(hash), |bucket| bucket.hash() == hash)
        {
            let is_emptied = match entry.get_mut() {
                Bucket::One(.., its_stamp) => *its_stamp == stamp,
                Bucket::Many(_, rows) => rows.remove(&stamp).is_some() && rows.is_empty(),
            };
            if is_emptied {
                entry.remove();
            }
        }
    }
}

/// The terms that know the same features.
#[derive(Clone)]
struct Group {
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

/// A row has several when the index is on the members of a list.
pub(super) type Signatures = SmallVec<[Signature; 1]>;

#[derive(Clone, Default)]
pub(super) struct TermIndex {
    groups: Vec<Group>,
    pub(super) signatures: Vec<Signatures>,
}

impl TermIndex {
    /// Makes room for `slot`, and forgets the row that was there.
    #[inline]
    pub(super) fn reset(&mut self, slot: Slot) {
        match self.signatures.get_mut(slot.index()) {
            Some(signatures) => signatures.clear(),
            None => self.signatures.push(Signatures::new()),
        }
    }

    /// Enters the row under each of its signatures.
    pub(super) fn link(&mut self, slot: Slot, stamp: Time) {
        for signature in &self.signatures[slot.index()] {
            let group = group_for(&mut self.groups, signature.known);
            group.size += 1;
            group.each_projection(self.signatures.len(), |projection| {
                projection.insert(signature, slot, stamp);
            });
        }
    }

    pub(super) fn unlink(&mut self, slot: Slot, stamp: Time) {
        for signature in &self.signatures[slot.index()] {
            let group = group_for(&mut self.groups, signature.known);
            group.size -= 1;
            group.each_projection(self.signatures.len(), |projection| {
                projection.remove(signature, stamp);
            });
        }
    }

    /// Adds buckets that between them hold every row that may unify with `query`.
    #[inline]
    pub(super) fn find<'a>(
        &'a self,
        query: &Signature,
        rows: &[Row],
        found: &mut SmallVec<[&'a Bucket; 2]>,
    ) {
        for group in self.groups.iter().filter(|group| group.size > 0) {
            let used = group.known & query.known;
            let build = || Box::new(self.project(group.known, used, rows));
            let mut projection = group.projections.get_or_init(build);
            while projection.used != used {
                projection = projection.next.get_or_init(build);
            }
            projection.idle.0.store(0, Ordering::Relaxed);
            let hash = query.hash(used);
            if let Some(bucket) = projection
                .buckets
                .find(widen(hash), |bucket| bucket.hash() == hash)
            {
                found.push(bucket);
            }
        }
    }

    #[cold]
    fn project(&self, known: Known, used: Known, rows: &[Row]) -> Projection {
        let mut projection = Projection {
            used,
            idle: Idle::default(),
            buckets: HashTable::new(),
            next: OnceLock::new(),
        };
        for ((slot, row), signatures) in (0..).map(Slot).zip(rows).zip(&self.signatures) {
            for signature in signatures
                .iter()
                .filter(|signature| row.is_linked() && signature.known == known)
            {
                projection.insert(signature, slot, row.stamp);
            }
        }
        projection
    }
}

#[inline]
fn group_for(groups: &mut Vec<Group>, known: Known) -> &mut Group {
    let at = groups
        .iter()
        .position(|group| group.known == known)
        .unwrap_or_else(|| {
            groups.push(Group {
                known,
                size: 0,
                projections: OnceLock::new(),
            });
            groups.len() - 1
        });
    &mut groups[at]
}
