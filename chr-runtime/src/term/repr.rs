//! How a term is laid out: small values inline, compound terms shared and immutable.

use std::sync::Arc;

use smallvec::SmallVec;

use super::Term;
use super::name::{Functor, Name};
use crate::hash::mix;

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
#[derive(Debug)]
pub(crate) struct VarCell {
    pub(crate) id: VarId,
    /// How many variables the solver had made before this one.
    pub(crate) age: u64,
}

/// The wildcard `_`. Wildcard number `n` is `n + 1`.
pub(crate) const ANONYMOUS: u64 = 0;

/// Every variant holds one word, so that a term travels in two registers.
#[derive(Clone)]
pub(crate) enum Repr {
    Int(i64),
    StaticSymbol(&'static Name),
    Wildcard(u64),
    SharedSymbol(Arc<Name>),
    Var(Arc<VarCell>),
    Node(Arc<Node>),
}

pub(crate) type Args = SmallVec<[Term; 2]>;

/// A compound term, with what would otherwise take a walk to find out.
pub(crate) struct Node {
    pub(crate) functor: Functor,
    pub(crate) args: Args,
    pub(crate) hash: u64,
    pub(crate) has_vars: bool,
    pub(crate) has_wildcards: bool,
}

impl Node {
    #[inline]
    pub(crate) fn same_shape(&self, other: &Self) -> bool {
        self.args.len() == other.args.len() && *self.functor == *other.functor
    }
}

impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        // Two levels are safe to leave to recursion, and that covers most terms.
        let is_deep = |arg: &Term| arg.args().iter().any(|inner| inner.node().is_some());
        if self.args.iter().any(is_deep) {
            dismantle(std::mem::take(&mut self.args), |_| {});
        }
    }
}

/// Drops terms without recursion, and reports each variable that loses a reference.
pub(crate) fn dismantle(mut terms: Args, mut released: impl FnMut(VarId)) {
    while let Some(term) = terms.pop() {
        match term.0 {
            Repr::Var(cell) => released(cell.id),
            Repr::Node(node) => {
                if let Some(mut node) = Arc::into_inner(node) {
                    terms.extend(node.args.drain(..));
                }
            }
            _ => {}
        }
    }
}

impl Term {
    /// `functor(args)`, or the plain symbol when there are no arguments.
    #[inline]
    pub(crate) fn from_parts(functor: Functor, args: Args) -> Self {
        if args.is_empty() {
            return Self(match functor {
                Functor::Static(name) => Repr::StaticSymbol(name),
                Functor::Shared(name) => Repr::SharedSymbol(name),
            });
        }
        let (mut hash, mut has_vars, mut has_wildcards) = (functor.hash, false, false);
        for arg in &args {
            hash = mix(hash, arg.digest());
            has_vars |= !arg.is_ground();
            has_wildcards |= arg.has_wildcards();
        }
        Self(Repr::Node(Arc::new(Node {
            functor,
            args,
            hash,
            has_vars,
            has_wildcards,
        })))
    }

    /// A hash that equal terms share, in constant time.
    #[inline]
    pub(crate) fn digest(&self) -> u64 {
        match &self.0 {
            Repr::Int(value) => value.cast_unsigned(),
            Repr::StaticSymbol(name) => name.hash,
            Repr::SharedSymbol(name) => name.hash,
            Repr::Wildcard(number) => 0x51ed_270b_0000_0000 | number,
            Repr::Var(cell) => 0x7a3c_91e5_0000_0000 | u64::from(cell.id.0),
            Repr::Node(node) => node.hash,
        }
    }

    #[inline]
    pub(crate) fn node(&self) -> Option<&Arc<Node>> {
        match &self.0 {
            Repr::Node(node) => Some(node),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn atom(&self) -> Option<&Name> {
        match &self.0 {
            Repr::StaticSymbol(name) => Some(name),
            Repr::SharedSymbol(name) => Some(name),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn has_wildcards(&self) -> bool {
        match &self.0 {
            Repr::Wildcard(_) => true,
            Repr::Node(node) => node.has_wildcards,
            _ => false,
        }
    }

    /// Whether the term has neither variables nor wildcards, and so matches only itself.
    #[inline]
    pub(crate) fn is_rigid(&self) -> bool {
        self.is_ground() && !self.has_wildcards()
    }
}
