//! How an occurrence starts and ends.

use crate::engine::{Flow, Step, Stop};
use crate::store::Cursor;

/// The cursors to resume from, or fresh ones.
#[inline]
#[must_use]
pub fn cursors<const N: usize>(from: &[Cursor]) -> [Cursor; N] {
    from.try_into().unwrap_or([Cursor::START; N])
}

/// How an occurrence ends whose rule removed the active constraint.
///
/// # Errors
/// As the body did.
#[inline]
pub fn done(body: Flow) -> Result<Step, Stop> {
    body.map(|()| Step::Done)
}
