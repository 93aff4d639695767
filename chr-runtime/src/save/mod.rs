//! Saving and loading solvers with `serde`.
//!
//! The [`Solver`] of a program marked `#[serde]` is `Serialize` and `Deserialize`. Loading fires no
//! rule, and the loaded solver goes on as the saved one would. `docs/saving.md` in the repository
//! describes the format.
//!
//! ```
//! use chr_runtime::{Solver, chr};
//!
//! chr! {
//!     #[serde]
//!     program Gcd;
//!     constraint gcd(n: u64);
//!
//!     gcd(0) <=> true;
//!     gcd(n) / gcd(m) <=> n <= m | gcd(m % n);
//! }
//!
//! let mut solver = Solver::<Gcd>::new();
//! solver.tell([Gcd::gcd(12), Gcd::gcd(18)])?;
//! let text = serde_json::to_string(&solver)?;
//!
//! let mut loaded: Solver<Gcd> = serde_json::from_str(&text)?;
//! loaded.tell(Gcd::gcd(4))?;
//! assert_eq!(loaded.store().to_string(), "gcd(2)\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cause;
mod checksum;
mod format;
mod interning;
pub(crate) mod program;
mod read;
mod signature;
mod terms;
mod write;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Solver;
pub use cause::{Error, explained};
use program::SavedProgram;

/// What arguments, contexts and kept values must be: `Serialize`, and `Deserialize` with nothing
/// borrowed from the data. A `&'static str` is one: loading keeps each distinct text for good.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be saved",
    label = "a `#[serde]` program saves its arguments and its context",
    note = "derive `serde::Serialize` and `serde::Deserialize` for it"
)]
pub trait Value: Serialize + Deserialize<'static> {}

#[diagnostic::do_not_recommend]
impl<T: Serialize + Deserialize<'static>> Value for T {}

/// A [`Solver`] of a `#[serde]` program, or a FLUX state on one: what [`WithVariables`] can save.
///
/// Use it as a bound only. Its methods are not part of the API.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be saved",
    note = "mark its program `#[serde]`"
)]
pub trait Save: Sized {
    /// Writes it together with `kept`, whose terms may have its variables.
    ///
    /// # Errors
    /// If the format fails, or a term has a variable that is not this solver's.
    #[doc(hidden)]
    fn save_with<T: Serialize, S: Serializer>(&self, kept: &T, to: S) -> Result<S::Ok, S::Error>;

    /// Reads what [`Self::save_with`] wrote.
    ///
    /// # Errors
    /// If the data is damaged, or is not that of this program.
    #[doc(hidden)]
    fn load_with<'de, T: Value, D: Deserializer<'de>>(from: D) -> Result<(Self, T), D::Error>;
}

impl<P: SavedProgram<Context: Value>> Save for Solver<P> {
    fn save_with<T: Serialize, S: Serializer>(&self, kept: &T, to: S) -> Result<S::Ok, S::Error> {
        write::machine(self.machine(), kept, to)
    }

    fn load_with<'de, T: Value, D: Deserializer<'de>>(from: D) -> Result<(Self, T), D::Error> {
        read::machine(from).map(|(machine, kept)| (Self::of_machine(machine), kept))
    }
}

impl<P: SavedProgram<Context: Value>> Serialize for Solver<P> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        self.save_with(&(), to)
    }
}

impl<'de, P: SavedProgram<Context: Value>> Deserialize<'de> for Solver<P> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Self::load_with(from).map(|(solver, ())| solver)
    }
}

/// A solver and a value whose terms have its variables. They are saved as one, so that the loaded
/// terms have the variables of the loaded solver.
///
/// ```
/// use chr_runtime::save::WithVariables;
/// use chr_runtime::{Solver, Term, chr, fd};
///
/// chr! { #[serde] program Empty; }
///
/// let mut solver = Solver::<Empty>::new();
/// let [x, y] = solver.fresh_array();
/// solver.tell(fd!(x in 1..=9, y == x + 1))?;
/// let text = serde_json::to_string(&WithVariables(&solver, [x, y]))?;
///
/// let WithVariables(mut solver, [x, y]): WithVariables<Solver<Empty>, [Term; 2]> =
///     serde_json::from_str(&text)?;
/// solver.tell(fd!(x == 4))?;
/// assert_eq!(solver.resolve(&y), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct WithVariables<S, T>(pub S, pub T);

impl<S: Save, T: Serialize> Serialize for WithVariables<&S, T> {
    fn serialize<W: Serializer>(&self, to: W) -> Result<W::Ok, W::Error> {
        self.0.save_with(&self.1, to)
    }
}

impl<'de, S: Save, T: Value> Deserialize<'de> for WithVariables<S, T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        S::load_with(from).map(|(solver, kept)| Self(solver, kept))
    }
}
