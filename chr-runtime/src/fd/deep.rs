//! Room for the walks over a deeply nested formula, which recurse once for each level.

use std::cell::Cell;
use std::{panic, thread};

/// The levels that a walk may take on the caller's stack, where they need up to 64 KiB.
pub(crate) const SHALLOW: u32 = if cfg!(debug_assertions) { 10 } else { 32 };
const STACK_BYTES: usize = 8 << 20;

thread_local! {
    static HAS_ROOM: Cell<bool> = const { Cell::new(false) };
}

/// Runs `walk`. If `is_deep`, it runs on a thread with a large stack, and the caller waits.
#[inline]
pub(crate) fn with_room<T: Send>(is_deep: bool, walk: impl FnOnce() -> T + Send) -> T {
    if !is_deep {
        return walk();
    }
    let (mut walk, mut result) = (Some(walk), None);
    on_large_stack(&mut || result = walk.take().map(|walk| walk()));
    result.expect("the walk has run")
}

#[cold]
fn on_large_stack(walk: &mut (dyn FnMut() + Send)) {
    let has_run = !HAS_ROOM.get()
        && thread::scope(|scope| {
            let thread = thread::Builder::new().stack_size(STACK_BYTES);
            let thread = thread.spawn_scoped(scope, || {
                HAS_ROOM.set(true);
                walk();
            });
            let finish = |thread: thread::ScopedJoinHandle<'_, ()>| {
                thread
                    .join()
                    .unwrap_or_else(|panic| panic::resume_unwind(panic));
            };
            thread.map(finish).is_ok()
        });
    // Some platforms have no threads.
    if !has_run {
        walk();
    }
}
