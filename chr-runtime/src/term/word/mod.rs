//! A term as one machine word. This module has the only `unsafe` code of the project.
//!
//! The low three bits of the word are a tag. The invariant, which every constructor sets up and
//! nothing outside this module can break:
//!
//! | Tag | The rest of the word |
//! |---|---|
//! | `INT`, `WILDCARD` | A number |
//! | `SHORT` | A length, and that many bytes of UTF-8 |
//! | `STATIC` | A `&'static Name` |
//! | `GROUND`, `OPEN` | One count on a [`Node`] with all its arguments in place |
//! | `BOXED`, `VAR` | One count on a `Box<Counted<_>>` of a [`Boxed`] or a [`VarCell`] |
//!
//! A counted block begins with its count, is freed by whoever takes that to zero, and is changed
//! only through atomics while it is shared.

#![expect(unsafe_code)]

mod count;
mod pool;

use std::num::NonZero;
use std::ptr::{self, NonNull};
use std::sync::atomic::AtomicU64;

pub(crate) use count::Anchor;
pub(crate) use pool::Lease;

use super::Term;
use super::name::Name;
use super::repr::{Boxed, Facts, VarCell};

const STATIC: usize = 0b000;
const INT: usize = 0b010;
const SHORT: usize = 0b100;
const WILDCARD: usize = 0b110;
// The lowest bit says that there is a count, and with it the next that there are variables.
const GROUND: usize = 0b001;
const OPEN: usize = 0b011;
const BOXED: usize = 0b101;
const VAR: usize = 0b111;
const TAG: usize = 0b111;

const BYTES: usize = size_of::<usize>();
/// Where the text of a short name begins: beside the byte that has the tag.
const TEXT_AT: usize = cfg!(target_endian = "little") as usize;

#[repr(transparent)]
pub(super) struct Word(NonNull<u8>);

// SAFETY: by the invariant, what a word shares is immutable or atomic.
unsafe impl Send for Word {}
// SAFETY: as above.
unsafe impl Sync for Word {}

#[repr(C, align(8))]
struct Counted<T> {
    count: AtomicU64,
    value: T,
}

/// A compound term, with its arguments inline.
#[repr(C, align(8))]
pub(crate) struct Node<Args: ?Sized = [Term]> {
    count: AtomicU64,
    /// A symbol.
    pub(crate) functor: Term,
    pub(crate) hash: u32,
    /// Twice the arity, plus one if a wildcard occurs.
    shape: u32,
    pub(crate) args: Args,
}

type Header = Node<[Term; 0]>;

impl Node {
    #[inline]
    pub(crate) fn has_wildcards(&self) -> bool {
        self.shape & 1 == 1
    }
}

const MAX_ARITY: usize = u32::MAX as usize >> if BYTES < 8 { 4 } else { 1 };

/// A symbol that fits in a word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Short(NonZero<usize>);

impl Short {
    /// A `reserved` symbol differs from any that a user can spell.
    #[inline]
    pub(super) const fn new(text: &str, reserved: bool) -> Option<Self> {
        if text.len() >= BYTES {
            return None;
        }
        let (mut bytes, mut at) = ([0; BYTES], 0);
        while at < BYTES - 1 {
            if at < text.len() {
                bytes[TEXT_AT + at] = text.as_bytes()[at];
            }
            at += 1;
        }
        let low = SHORT | text.len() << 3 | (!reserved as usize) << 6;
        match NonZero::new(usize::from_ne_bytes(bytes) | low) {
            Some(bits) => Some(Self(bits)),
            None => None,
        }
    }
}

impl Term {
    /// The word as a number, which for a term that is not counted is all of it.
    #[inline]
    pub(crate) fn bits(&self) -> usize {
        self.0.0.addr().get()
    }

    #[inline]
    fn tag(&self) -> usize {
        self.bits() & TAG
    }

    #[inline]
    fn block<T>(&self, tag: usize) -> *mut T {
        self.0.0.as_ptr().wrapping_sub(tag).cast()
    }

    /// # Safety
    /// `block` and `tag` must be as the invariant says.
    #[inline]
    unsafe fn tagged<T>(block: *const T, tag: usize) -> Self {
        // SAFETY: no block is at zero or at the very end of memory, and a number's tag is not zero.
        Self(Word(unsafe {
            NonNull::new_unchecked(block.cast::<u8>().cast_mut().wrapping_add(tag))
        }))
    }

    #[inline]
    pub(super) fn int(value: i64) -> Self {
        match isize::try_from(value) {
            // SAFETY: a number.
            Ok(small) if small << 3 >> 3 == small => unsafe {
                Self::tagged(
                    ptr::without_provenance::<u8>(small.cast_unsigned() << 3),
                    INT,
                )
            },
            _ => Self::boxed(Boxed::Int(value)),
        }
    }

    #[inline]
    pub(super) fn small_int(&self) -> Option<i64> {
        (self.tag() == INT).then(|| (self.bits().cast_signed() >> 3) as i64)
    }

    #[inline]
    pub(super) fn of_wildcard(code: u16) -> Self {
        // SAFETY: a number.
        unsafe {
            Self::tagged(
                ptr::without_provenance::<u8>(usize::from(code) << 3),
                WILDCARD,
            )
        }
    }

    #[inline]
    pub(super) fn wildcard_code(&self) -> Option<usize> {
        (self.tag() == WILDCARD).then(|| self.bits() >> 3)
    }

    #[inline]
    pub(super) fn short(name: Short) -> Self {
        Self(Word(NonNull::dangling().with_addr(name.0)))
    }

    #[inline]
    pub(super) fn is_short(&self, name: Short) -> bool {
        self.bits() == name.0.get()
    }

    #[inline]
    pub(super) fn short_text(&self) -> Option<&str> {
        // SAFETY: `Short::new` copied a whole `str` of that length to that place in the word.
        (self.tag() == SHORT).then(|| unsafe {
            let start = ptr::from_ref(self).cast::<u8>().add(TEXT_AT);
            str::from_utf8_unchecked(std::slice::from_raw_parts(start, self.bits() >> 3 & 7))
        })
    }

    #[inline]
    pub(super) fn of_static(name: &'static Name) -> Self {
        const { assert!(align_of::<Name>() > TAG) };
        // SAFETY: it is static, and its alignment leaves room for the tag.
        unsafe { Self::tagged(name, STATIC) }
    }

    #[inline]
    pub(super) fn static_name(&self) -> Option<&'static Name> {
        // SAFETY: by the tag.
        (self.tag() == STATIC).then(|| unsafe { &*self.block(STATIC) })
    }

    #[cold]
    pub(super) fn boxed(value: Boxed) -> Self {
        let count = AtomicU64::new(1);
        // SAFETY: the term takes the only count.
        unsafe { Self::tagged(Box::into_raw(Box::new(Counted { count, value })), BOXED) }
    }

    #[inline]
    pub(super) fn as_boxed(&self) -> Option<&Boxed> {
        // SAFETY: by the tag, and `self` keeps its count while it is borrowed.
        (self.tag() == BOXED).then(|| unsafe { &(*self.block::<Counted<_>>(BOXED)).value })
    }

    #[inline]
    pub(crate) fn cell(&self) -> Option<&VarCell> {
        // SAFETY: as for `as_boxed`.
        (self.tag() == VAR).then(|| unsafe { &(*self.block::<Counted<_>>(VAR)).value })
    }

    /// `functor(arg(0), .., arg(arity - 1))`, where `arity` is not zero.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "a known arity unrolls it")]
    pub(crate) fn build(functor: Self, arity: usize, mut arg: impl FnMut(usize) -> Self) -> Self {
        assert!(arity <= MAX_ARITY, "too many arguments for one term");
        let mut facts = Facts::of(&functor);
        // SAFETY: the block has room for the header and `arity` terms. All are
        // written before there is a term, so a panic in `arg` only leaks.
        unsafe {
            let node = pool::allocate(arity);
            for at in 0..arity {
                node.add(1).cast::<Self>().add(at).write(facts.add(arg(at)));
            }
            #[expect(clippy::cast_possible_truncation, reason = "it was checked")]
            node.write(Node {
                count: AtomicU64::new(1),
                functor,
                hash: facts.hash(),
                shape: (arity as u32) << 1 | u32::from(facts.has_wildcards),
                args: [],
            });
            Self::tagged(node.as_ptr(), if facts.has_vars { OPEN } else { GROUND })
        }
    }

    #[inline]
    pub(crate) fn node(&self) -> Option<&Node> {
        // SAFETY: by the tag, and `self` keeps its count while it is borrowed.
        (self.bits() & BOXED == GROUND).then(|| unsafe {
            let header = self.block::<Header>(self.tag());
            let arity = (*header).shape as usize >> 1;
            &*(ptr::slice_from_raw_parts(header.cast::<Self>(), arity) as *const Node)
        })
    }

    /// The node, if this is a compound term with variables.
    #[inline]
    pub(crate) fn open_node(&self) -> Option<&Node> {
        if self.tag() == OPEN {
            self.node()
        } else {
            None
        }
    }

    #[inline]
    pub(super) fn has_vars(&self) -> bool {
        self.bits() & OPEN == OPEN
    }

    /// Whether this is a constant that no other word equals.
    #[inline]
    pub(crate) fn is_immediate(&self) -> bool {
        self.bits() & 1 == 0 && self.tag() != STATIC
    }

    /// Whether no other word is an equal term.
    #[inline]
    pub(crate) fn is_canonical(&self) -> bool {
        (1 << INT | 1 << SHORT | 1 << WILDCARD | 1 << VAR) >> self.tag() & 1 == 1
    }
}
