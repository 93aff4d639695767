//! Pushing onto the stacks that every derivation uses.

use std::iter::once_with;
use std::mem::ManuallyDrop;

/// As `Vec::push`, which builds an enum elsewhere and then copies it, so that it can be dropped if
/// growing panics. That copy stalls.
#[inline]
pub(crate) fn push<T>(stack: &mut Vec<T>, entry: T) {
    let entry = ManuallyDrop::new(entry);
    stack.extend(once_with(|| ManuallyDrop::into_inner(entry)));
}
