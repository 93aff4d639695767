//! Whether the process has only one thread. Counts then need no atomic instructions, which would
//! take a quarter of the time of a program that builds terms.
//!
//! Only glibc tells, since version 2.32. It clears its flag before it starts a second thread, and
//! that start orders all earlier changes before those of the new thread.

use std::sync::atomic::{AtomicPtr, AtomicU8, Ordering};

static UNKNOWN: AtomicU8 = AtomicU8::new(0);
/// Points to [`UNKNOWN`] or to the C library's flag.
static FLAG: AtomicPtr<AtomicU8> = AtomicPtr::new((&raw const UNKNOWN).cast_mut());

/// True only if no other thread exists.
#[inline]
pub(super) fn is_alone() -> bool {
    // SAFETY: both bytes last as long as the process, and the flag changes only while it is true.
    unsafe { (*FLAG.load(Ordering::Relaxed)).load(Ordering::Relaxed) != 0 }
}

/// Finds the flag. Linking to it would rule out older libraries.
pub(super) fn look_for_flag() {
    #[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
    {
        use std::ffi::{c_char, c_void};

        unsafe extern "C" {
            fn dlsym(handle: *mut c_void, name: *const c_char) -> *mut c_void;
        }
        static ONCE: std::sync::Once = std::sync::Once::new();
        ONCE.call_once(|| {
            // SAFETY: the null handle stands for all that is loaded, and the name is a C string.
            let flag = unsafe { dlsym(std::ptr::null_mut(), c"__libc_single_threaded".as_ptr()) };
            if !flag.is_null() {
                FLAG.store(flag.cast(), Ordering::Relaxed);
            }
        });
    }
}
