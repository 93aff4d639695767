//! Why saving or loading failed, also in a format whose errors hold no text.

use std::cell::Cell;
use std::fmt::Display;

thread_local! {
    static LATEST: Cell<Option<Error>> = const { Cell::new(None) };
}

/// Why saving or loading failed. See [`explained`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }

    pub(super) fn damaged(what: impl Display) -> Self {
        Self(format!("the saved solver is damaged: {what}"))
    }

    pub(super) fn mismatch(what: impl Display) -> Self {
        Self(format!(
            "the saved solver does not fit this program: {what}"
        ))
    }

    pub(super) fn in_reading<E: serde::de::Error>(self) -> E {
        E::custom(self.noted())
    }

    pub(super) fn in_writing<E: serde::ser::Error>(self) -> E {
        E::custom(self.noted())
    }

    fn noted(self) -> Self {
        LATEST.set(Some(self.clone()));
        self
    }
}

impl serde::ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self(message.to_string())
    }
}

/// Runs a call that saves or loads, and gives its error the cause in words.
///
/// Some binary formats, postcard among them, drop the text of an error. JSON does not need this.
///
/// ```
/// use chr_runtime::{Solver, chr, save::explained};
///
/// chr! { #[serde] program Before; constraint item(price: u32); }
/// chr! { #[serde] program After; constraint item(price: String); }
///
/// let bytes = postcard::to_stdvec(&Solver::<Before>::new())?;
/// let error = explained(|| postcard::from_bytes::<Solver<After>>(&bytes)).unwrap_err();
/// assert!(error.to_string().ends_with("`item(u32)` is now `item(String)`"));
/// # Ok::<(), postcard::Error>(())
/// ```
///
/// # Errors
/// If `call` fails.
pub fn explained<T, E: Display>(call: impl FnOnce() -> Result<T, E>) -> Result<T, Error> {
    LATEST.take();
    call().map_err(|error| LATEST.take().unwrap_or_else(|| Error(error.to_string())))
}
