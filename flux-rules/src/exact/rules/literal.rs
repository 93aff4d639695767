//! Names of truth values, and sorted lists of them.

use std::hash::{BuildHasher, Hash};
use std::sync::Arc;
use std::{fmt, iter, ops};

use rustc_hash::FxBuildHasher;

/// A name that stands for a truth value, its negation, or a constant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Lit(u32);

pub const TRUE: Lit = Lit(0);
pub const FALSE: Lit = Lit(1);

/// Identifies a stored count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Id(u32);

pub fn hash(value: &impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

/// Numbers to try in turn for something new. A counter would do, but as a head of every rule that
/// makes a name, it would put all earlier assertions into each explanation.
fn candidates(hash: u64) -> impl Iterator<Item = u32> + Clone {
    let [a, b, c, d, ..] = hash.to_le_bytes();
    iter::successors(Some(u32::from_le_bytes([a, b, c, d])), |n| {
        Some(n.wrapping_add(0x9E37_79B9))
    })
}

pub fn ids(hash: u64) -> impl Iterator<Item = Id> + Clone {
    candidates(hash).map(Id)
}

/// Each comes with its negation.
pub fn names(hash: u64) -> impl Iterator<Item = (Lit, Lit)> + Clone {
    candidates(hash)
        .map(|n| Lit(n << 1))
        .filter(|name| *name != TRUE)
        .map(|name| (name, !name))
}

impl Lit {
    /// The literal without its sign.
    pub fn name(self) -> Self {
        Self(self.0 & !1)
    }

    pub fn is_constant(self) -> bool {
        self.name() == TRUE
    }

    /// The literal that is true if this one has that truth value.
    pub fn being(self, truth: bool) -> Self {
        Self(self.0 ^ u32::from(!truth))
    }
}

impl ops::Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl fmt::Debug for Lit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            TRUE => f.write_str("true"),
            FALSE => f.write_str("false"),
            Self(n) if n & 1 == 0 => write!(f, "#{:x}", n >> 1),
            Self(n) => write!(f, "!#{:x}", n >> 1),
        }
    }
}

pub fn with<T>(mut items: Vec<T>, item: T) -> Vec<T> {
    items.push(item);
    items
}

/// Literals in order, cheap to clone. None is a constant, and no name is there with both signs.
#[derive(Clone, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Lits(Arc<[Lit]>);

/// "At least `k` of `lits`" in its normal form. A literal that is there twice counts twice.
pub fn count(mut k: usize, mut lits: Vec<Lit>) -> (usize, Lits) {
    lits.sort_unstable();
    let mut kept = 0;
    for at in 0..lits.len() {
        let l = lits[at];
        if l == TRUE {
            k = k.saturating_sub(1);
        } else if kept > 0 && lits[kept - 1] == !l {
            (k, kept) = (k.saturating_sub(1), kept - 1);
        } else if l != FALSE {
            lits[kept] = l;
            kept += 1;
        }
    }
    lits.truncate(kept);
    if k == 1 {
        lits.dedup();
    }
    (k, Lits(lits.into()))
}

/// Rules ask this, since a `1` in a head would cost the counts a further index.
pub fn is_clause(k: usize) -> bool {
    k == 1
}

impl Lits {
    /// What is left of "at least `k` of these" once `l` is known to have that `value`.
    pub fn given(&self, k: usize, l: Lit, value: Lit) -> (usize, Self) {
        let (from, to) = (
            self.partition_point(|m| *m < l),
            self.partition_point(|m| *m <= l),
        );
        let k = k.saturating_sub(if value == TRUE { to - from } else { 0 });
        let rest = self[..from].iter().chain(&self[to..]).copied();
        (k, Self(rest.collect()))
    }

    pub fn contains(&self, l: Lit) -> bool {
        self.binary_search(&l).is_ok()
    }

    /// Each literal once.
    pub fn distinct(self) -> impl Iterator<Item = Lit> + Clone {
        let mut last = TRUE;
        self.into_iter()
            .filter(move |l| std::mem::replace(&mut last, *l) != *l)
    }
}

/// The members must be some of those of other `Lits`, in their order.
impl From<Vec<Lit>> for Lits {
    fn from(members: Vec<Lit>) -> Self {
        Self(members.into())
    }
}

impl ops::Deref for Lits {
    type Target = [Lit];

    fn deref(&self) -> &[Lit] {
        &self.0
    }
}

impl fmt::Debug for Lits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Owns its list, so that a rule's body can loop over it without a copy.
#[derive(Clone)]
pub struct Members(Lits, usize);

impl Iterator for Members {
    type Item = Lit;

    fn next(&mut self) -> Option<Lit> {
        self.1 += 1;
        self.0.get(self.1 - 1).copied()
    }
}

impl IntoIterator for Lits {
    type Item = Lit;
    type IntoIter = Members;

    fn into_iter(self) -> Members {
        Members(self, 0)
    }
}
