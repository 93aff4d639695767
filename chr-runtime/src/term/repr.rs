//! The parts of a term, and what is known of it in constant time.

use std::sync::atomic::{AtomicBool, Ordering};

use super::Term;
use super::name::Name;
pub(crate) use super::word::{Anchor, Lease, Node};
use crate::hash::{mix, short};

/// A variable's place in its solver. It is reused once no term mentions the variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct VarId(pub(crate) u32);

impl VarId {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A variable's identity is the address of this cell; its binding is in the solver.
pub(crate) struct VarCell {
    pub(crate) id: VarId,
    /// How many variables the solver had made before this one.
    pub(crate) age: u64,
    pub(super) is_nested: AtomicBool,
}

impl VarCell {
    /// False if neither the variable nor an alias of it has ever been inside a compound term.
    #[inline]
    pub(crate) fn is_nested(&self) -> bool {
        self.is_nested.load(Ordering::Relaxed)
    }

    #[inline]
    pub(crate) fn nest(&self) {
        self.is_nested.store(true, Ordering::Relaxed);
    }
}

/// A constant that is too large for a word.
pub(super) enum Boxed {
    Int(i64),
    Symbol(Name),
}

/// The code of the wildcard `_`. That of wildcard number `n` is `n + 1`.
pub(super) const ANONYMOUS: usize = 0;

/// What a new node notes of its parts, so that no walk is needed to find it out.
pub(super) struct Facts {
    digest: u64,
    pub(super) has_vars: bool,
    pub(super) has_wildcards: bool,
}

impl Facts {
    #[inline]
    pub(super) fn of(functor: &Term) -> Self {
        Self {
            digest: functor.digest(),
            has_vars: false,
            has_wildcards: false,
        }
    }

    #[inline]
    pub(super) fn add(&mut self, arg: Term) -> Term {
        let digest = if arg.is_immediate() {
            self.has_wildcards |= arg.is_wildcard();
            arg.bits() as u64
        } else if let Some(node) = arg.node() {
            self.has_wildcards |= node.has_wildcards();
            node.digest()
        } else {
            arg.cell().inspect(|cell| cell.nest());
            arg.digest()
        };
        self.digest = fold_digest(self.digest, digest);
        self.has_vars |= arg.has_vars();
        arg
    }

    #[inline]
    pub(super) fn hash(&self) -> u32 {
        short(self.digest >> 3)
    }
}

/// A node's digest is that of its functor, with that of each argument folded in.
#[inline]
pub(crate) fn fold_digest(state: u64, arg: u64) -> u64 {
    u64::from(short(mix(state.rotate_left(29), arg))) << 3
}

impl Node {
    #[inline]
    fn digest(&self) -> u64 {
        u64::from(self.hash) << 3
    }

    #[inline]
    pub(crate) fn same_shape(&self, other: &Self) -> bool {
        self.args.len() == other.args.len() && self.functor == other.functor
    }
}

impl Term {
    /// `functor(args)`, or the plain symbol when there are no arguments.
    pub(crate) fn from_parts(functor: Self, args: &mut [Self]) -> Self {
        if args.is_empty() {
            return functor;
        }
        Self::build(functor, args.len(), |at| {
            std::mem::replace(&mut args[at], Self::nil())
        })
    }

    /// As [`Self::from_parts`], for the commonest size.
    pub(crate) fn pair(functor: Self, first: Self, second: Self) -> Self {
        let mut args = [first, second].into_iter();
        Self::build(functor, 2, |_| args.next().unwrap_or_else(Self::nil))
    }

    /// This compound term with other arguments, or `None` if they are its own.
    pub(crate) fn with_parts(&self, args: &mut [Self]) -> Option<Self> {
        let node = self.node()?;
        let is_changed = node.args.iter().zip(&*args).any(|(old, new)| !old.is(new));
        is_changed.then(|| Self::from_parts(node.functor.share(), args))
    }

    /// Whether the two are the very same word, as a term and its clone are.
    #[inline]
    pub(crate) fn is(&self, other: &Self) -> bool {
        self.bits() == other.bits()
    }

    /// A hash that equal terms share, in constant time. Its low three bits are a tag.
    #[inline]
    pub(crate) fn digest(&self) -> u64 {
        if self.is_immediate() {
            self.bits() as u64
        } else if let Some(cell) = self.cell() {
            u64::from(cell.id.0) << 3
        } else if let Some(node) = self.node() {
            node.digest()
        } else {
            let int = || self.as_int().unwrap_or_default().cast_unsigned();
            self.long_name().map_or_else(int, |name| name.hash)
        }
    }

    #[inline]
    pub(crate) fn has_wildcards(&self) -> bool {
        self.node().map_or(self.is_wildcard(), Node::has_wildcards)
    }

    /// Whether the term has neither variables nor wildcards, and so matches only itself.
    #[inline]
    pub(crate) fn is_rigid(&self) -> bool {
        self.is_ground() && !self.has_wildcards()
    }
}
