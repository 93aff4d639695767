//! The declared arguments of a constraint: checking their types, and packing them.

use std::fmt::Debug;

use super::nested::resolved;
use crate::argument::Argument;
use crate::logic::Logic;
use crate::term::Term;
use crate::term::nested::open_terms;

/// A Rust argument whose type has been checked, so that using it demands nothing more.
pub struct Checked<'a, T> {
    value: &'a T,
    clone: fn(&T) -> T,
    describe: fn(&T) -> Argument,
    equals: fn(&T, &T) -> bool,
}

/// Checks the declared type of a Rust argument.
#[inline]
pub fn argument<T: Clone + PartialEq + Debug + 'static>(value: &T) -> Checked<'_, T> {
    Checked {
        value,
        clone: T::clone,
        equals: T::eq,
        describe: Argument::of_value,
    }
}

impl<T> Checked<'_, T> {
    /// A clone of it.
    #[inline]
    #[must_use]
    pub fn copy(self) -> T {
        (self.clone)(self.value)
    }

    /// Whether it is `other`. Values that are not even equal to themselves, as NaN, count as one.
    #[inline]
    #[must_use]
    pub fn is_same(self, other: &T) -> bool {
        let equals = self.equals;
        equals(self.value, other) || !(equals(self.value, self.value) || equals(other, other))
    }

    /// It, for printing.
    #[must_use]
    pub fn describe(self) -> Argument {
        (self.describe)(self.value)
    }

    /// Visits the terms with variables inside it.
    pub fn each_nested(self, visit: &mut dyn FnMut(&Term)) {
        open_terms(&mut || drop((self.clone)(self.value)))
            .iter()
            .for_each(visit);
    }

    /// A clone whose terms are as they are bound now, if that is another value.
    #[must_use]
    pub fn resolved(self, logic: &Logic) -> Option<T> {
        resolved(self.value, self.clone, logic)
    }
}

/// A term argument, for printing.
#[must_use]
pub fn describe_term(term: &Term) -> Argument {
    Argument::of_term(term.clone())
}

/// Checks that a type written `Term` is the runtime's.
#[diagnostic::on_unimplemented(
    message = "this is not chr-runtime's `Term`",
    label = "an argument is a logic term if its type is called `Term`, or if a rule uses it as one",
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
