//! Guards that divide by zero or index out of bounds really panic.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::prelude::UNDEFINED;

thread_local! {
    static WAS_IN_GUARD: Cell<bool> = const { Cell::new(false) };
}

/// `None` if one of the partial functions panicked. Any other panic goes on.
pub fn unless_undefined<T>(run: impl FnOnce() -> T) -> Option<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            let is_in_rule = info
                .location()
                .is_some_and(|at| at.file().ends_with("programs.rs"));
            let text = info.to_string();
            let is_partial = text.contains("divide by zero") || text.contains("out of bounds");
            WAS_IN_GUARD.set(text.contains(UNDEFINED) || (is_in_rule && is_partial));
            if !WAS_IN_GUARD.get() {
                report(info);
            }
        }));
    });
    match panic::catch_unwind(AssertUnwindSafe(run)) {
        Ok(value) => Some(value),
        Err(_) if WAS_IN_GUARD.take() => None,
        Err(payload) => panic::resume_unwind(payload),
    }
}
