//! Taking and giving up the counts on blocks.

use std::mem::ManuallyDrop;
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering, fence};

use super::{BOXED, Counted, Header, VAR, Word, pool};
use crate::term::Term;
use crate::term::repr::{Boxed, VarCell, VarId};

impl Term {
    #[inline]
    fn count(&self) -> Option<&AtomicU64> {
        // SAFETY: a counted block begins with its count.
        (self.bits() & 1 == 1).then(|| unsafe { &*self.block(self.tag()) })
    }

    /// How many terms are this very one, or zero if it has no part on the heap.
    #[inline]
    pub(crate) fn sharers(&self) -> u64 {
        self.count()
            .map_or(0, |count| count.load(Ordering::Relaxed) % ANCHOR)
    }

    /// A clone that no visit sees; see [`nested`](crate::term::nested).
    #[inline]
    pub(crate) fn share(&self) -> Self {
        if let Some(count) = self.count() {
            // Anchors take at most half the range, and 2^63 clones would take centuries.
            count.fetch_add(1, Ordering::Relaxed);
        }
        Self(Word(self.0.0))
    }

    /// Drops the term without recursion, and reports each variable that loses its last mention.
    #[inline]
    pub(crate) fn dismantle(self, mut released: impl FnMut(VarId)) {
        let term = ManuallyDrop::new(self);
        // SAFETY: `term` is not used again.
        unsafe {
            if term.give_up(&mut released) {
                free(term.0.0, released);
            }
        }
    }

    /// Gives up the term's count, and tells whether its block is now the caller's to free.
    ///
    /// # Safety
    /// The term must not be dropped.
    #[inline]
    unsafe fn give_up(&self, released: &mut impl FnMut(VarId)) -> bool {
        let (Some(count), id) = (self.count(), self.cell().map(|cell| cell.id)) else {
            return false;
        };
        // SAFETY: the term owns one count.
        let left = unsafe { subtract(count, 1) };
        id.filter(|_| left % ANCHOR == 0).map(released);
        left == 0
    }
}

/// Frees a block, and those that only it holds.
///
/// # Safety
/// `word` must be counted, and its count given up to zero.
#[inline(never)]
unsafe fn free(word: NonNull<u8>, mut released: impl FnMut(VarId)) {
    // Nodes whose count is zero, each with the next in the place of its functor.
    let mut dead: *mut Header = ptr::null_mut();
    // SAFETY: nothing else knows these blocks. A node is in the list once, so each of its arguments
    // is given up once. A functor is a symbol, so its drop does not come back here for a node.
    unsafe {
        let bury = |term: &Term, dead: &mut *mut Header| match term.tag() {
            VAR => drop(Box::<Counted<VarCell>>::from_raw(term.block(VAR))),
            BOXED => drop(Box::<Counted<Boxed>>::from_raw(term.block(BOXED))),
            tag => {
                let functor = &raw mut (*term.block::<Header>(tag)).functor;
                functor.drop_in_place();
                functor.cast::<*mut Header>().write(*dead);
                *dead = term.block(tag);
            }
        };
        bury(&ManuallyDrop::new(Term(Word(word))), &mut dead);
        while !dead.is_null() {
            let (node, arity) = (dead, (*dead).shape as usize >> 1);
            dead = (&raw const (*node).functor).cast::<*mut Header>().read();
            for arg in std::slice::from_raw_parts(node.add(1).cast::<Term>(), arity) {
                if arg.give_up(&mut released) {
                    bury(arg, &mut dead);
                }
            }
            pool::deallocate(node, arity);
        }
    }
}

/// Takes `share` off a count, and returns what is left. At zero the block is the caller's to free.
///
/// # Safety
/// The caller must own that share. It is a pointer, as another thread may free the block at once.
#[inline]
unsafe fn subtract(count: *const AtomicU64, share: u64) -> u64 {
    // SAFETY: the share keeps the block alive. A sole owner cannot be raced, so it need not write.
    let left = match unsafe { (*count).load(Ordering::Relaxed) } - share {
        0 => 0,
        _ => (unsafe { (*count).fetch_sub(share, Ordering::Release) }) - share,
    };
    if left == 0 {
        fence(Ordering::Acquire);
    }
    left
}

impl Drop for Word {
    #[inline]
    fn drop(&mut self) {
        // It cannot unwind, which spares each caller a path for that.
        #[inline(never)]
        extern "C" fn release(word: NonNull<u8>) {
            Term(Word(word)).dismantle(|_| {});
        }
        if self.0.addr().get() & 1 == 1 {
            release(self.0);
        }
    }
}

/// An anchor's share of a count. The terms are counted below it.
const ANCHOR: u64 = 1 << 38;

/// A solver's hold on the cell of a variable, which does not count as a term that mentions it.
pub(crate) struct Anchor(ManuallyDrop<Term>);

impl Anchor {
    /// A new variable. It takes the cell that is in `place`, if nothing else knows that.
    #[inline]
    pub(crate) fn renew(place: &mut Option<Self>, id: VarId, age: u64) -> Term {
        let new = Counted {
            count: AtomicU64::new(ANCHOR + 1),
            value: VarCell {
                id,
                age,
                is_nested: AtomicBool::new(false),
            },
        };
        // SAFETY: a cell is overwritten only by its sole owner. Either way its count has one share
        // for the anchor and one for the term.
        unsafe {
            let anchor = match place {
                Some(anchor) if anchor.is_sole() => {
                    anchor.0.block::<Counted<VarCell>>(VAR).write(new);
                    anchor
                }
                _ => {
                    let cell = Term::tagged(Box::into_raw(Box::new(new)), VAR);
                    place.insert(Self(ManuallyDrop::new(cell)))
                }
            };
            Term(Word(anchor.0.0.0))
        }
    }

    #[inline]
    fn count(&self) -> &AtomicU64 {
        // SAFETY: the word is a variable, and the anchor's share keeps its cell alive.
        unsafe { &*self.0.block(VAR) }
    }

    /// Whether no term and no other solver knows the cell.
    #[inline]
    pub(crate) fn is_sole(&self) -> bool {
        self.count().load(Ordering::Acquire) == ANCHOR
    }

    /// The variable. It is only lent, so it is not among its own [`Term::sharers`].
    #[inline]
    pub(crate) fn term(&self) -> &Term {
        &self.0
    }
}

impl Clone for Anchor {
    fn clone(&self) -> Self {
        if self.count().fetch_add(ANCHOR, Ordering::Relaxed) > u64::MAX / 2 {
            std::process::abort();
        }
        Self(ManuallyDrop::new(Term(Word(self.0.0.0))))
    }
}

impl Drop for Anchor {
    fn drop(&mut self) {
        // SAFETY: the anchor's share is given up here alone.
        unsafe {
            if subtract(self.count(), ANCHOR) == 0 {
                drop(Box::<Counted<VarCell>>::from_raw(self.0.block(VAR)));
            }
        }
    }
}
