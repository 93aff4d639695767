//! The memory of nodes. While a thread runs a solver it keeps some small blocks for reuse, as the
//! allocator would take a sixth of the time of a program that builds terms.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr::{self, NonNull};

use super::{BYTES, Header};

/// Blocks for up to this many arguments are all of one size.
const SMALL: usize = 2;
const MOST_KEPT: u32 = 4096;

struct Pool {
    /// Small blocks that nothing else knows, each beginning with a pointer to the next.
    first: Cell<*mut Header>,
    room: Cell<u32>,
    is_open: Cell<bool>,
}

thread_local! {
    // Without a destructor of its own, it is as cheap to reach as a static.
    static POOL: Pool = const {
        Pool { first: Cell::new(ptr::null_mut()), room: Cell::new(0), is_open: Cell::new(false) }
    };
    static UNTIL_THE_THREAD_ENDS: Lease = const { Lease };
}

/// Empties its thread's pool when dropped, so that a solver leaves no memory behind.
#[derive(Clone, Default)]
pub(crate) struct Lease;

impl Lease {
    #[inline]
    pub(crate) fn renew() {
        POOL.with(|pool| {
            if !pool.is_open.get() && UNTIL_THE_THREAD_ENDS.try_with(|_| ()).is_ok() {
                pool.is_open.set(true);
                pool.room.set(MOST_KEPT);
            }
        });
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        while let Some(block) = take() {
            // SAFETY: it was allocated with this layout, and is now out of the pool.
            unsafe { alloc::dealloc(block.as_ptr().cast(), layout(SMALL)) };
        }
        POOL.with(|pool| {
            pool.is_open.set(false);
            pool.room.set(0);
        });
    }
}

#[inline]
fn layout(arity: usize) -> Layout {
    let size = size_of::<Header>() + arity.max(SMALL) * BYTES;
    Layout::from_size_align(size, align_of::<Header>()).expect("`MAX_ARITY` bounds the size")
}

#[inline]
fn take() -> Option<NonNull<Header>> {
    POOL.with(|pool| {
        let block = NonNull::new(pool.first.get())?;
        // SAFETY: as `first` says.
        pool.first.set(unsafe { block.cast().read() });
        pool.room.set(pool.room.get() + 1);
        Some(block)
    })
}

/// Room for a header and `arity` terms, where that is at most [`MAX_ARITY`](super::MAX_ARITY).
#[inline]
pub(super) fn allocate(arity: usize) -> NonNull<Header> {
    if arity <= SMALL
        && let Some(block) = take()
    {
        return block;
    }
    // SAFETY: the layout is not empty.
    NonNull::new(unsafe { alloc::alloc(layout(arity)) }.cast())
        .unwrap_or_else(|| alloc::handle_alloc_error(layout(arity)))
}

/// # Safety
/// `block` must be from [`allocate`] with this arity, and known to nothing else.
#[inline]
pub(super) unsafe fn deallocate(block: *mut Header, arity: usize) {
    // SAFETY: the caller's word.
    POOL.with(|pool| unsafe {
        if arity <= SMALL && pool.room.get() > 0 {
            pool.room.set(pool.room.get() - 1);
            block.cast::<*mut Header>().write(pool.first.replace(block));
        } else {
            alloc::dealloc(block.cast(), layout(arity));
        }
    });
}
