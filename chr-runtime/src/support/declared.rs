//! The declared arguments of a constraint: checking their types, and packing them.

use std::fmt::Debug;

use crate::argument::Argument;
use crate::term::Term;

/// A Rust argument whose type has been checked, so that using it demands nothing more.
pub struct Checked<'a, T> {
    value: &'a T,
    clone: fn(&T) -> T,
    debug: &'a dyn Debug,
}

/// Checks the declared type of a Rust argument.
#[inline]
pub fn argument<T: Clone + PartialEq + Debug + 'static>(value: &T) -> Checked<'_, T> {
    Checked {
        value,
        clone: T::clone,
        debug: value,
    }
}

impl<T> Checked<'_, T> {
    /// A clone of it.
    #[inline]
    #[must_use]
    pub fn copy(self) -> T {
        (self.clone)(self.value)
    }

    /// It, for printing.
    #[must_use]
    pub fn describe(self) -> Argument {
        Argument::of_value(self.debug)
    }
}

/// A term argument, for printing.
#[must_use]
pub fn describe_term(term: &Term) -> Argument {
    Argument::of_term(term.clone())
}

/// Checks that a type written `Term` is the runtime's.
#[diagnostic::on_unimplemented(
    message = "this `Term` is not chr-runtime's",
    label = "an argument type called `Term` is a logic term",
    note = "to store a type of your own, give it another name: `use path::Term as Syntax;`"
)]
pub trait LogicTerm {}

impl LogicTerm for Term {}

/// See [`LogicTerm`].
pub const fn is_term<T: LogicTerm>() {}

/// A generated struct around the tuple of a constraint's arguments.
///
/// An associated type may not be more private than its program, but a field may. A program that
/// includes the constraint infers `T`, which it has no name for.
pub trait Pack<T> {
    /// Wraps the tuple.
    fn pack(fields: T) -> Self;
    /// The tuple.
    fn fields(&self) -> &T;
}

/// A clone of `args`, if they are an `A`.
#[inline(never)]
pub fn downcast<A: Clone + 'static>(args: &dyn std::any::Any) -> Option<A> {
    args.downcast_ref().cloned()
}
