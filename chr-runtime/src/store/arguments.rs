//! What the store needs to know of a constraint's arguments.

use std::any::Any;

use crate::argument::Argument;
use crate::logic::Logic;
use crate::term::Term;
use crate::term::memory::TermMemory;

/// The arguments of a constraint, whatever their types. The defaults are for plain numbers.
pub trait Arguments: Any {
    /// What a table keeps them in.
    type Place: Place<Self>
    where
        Self: Sized;

    /// The arguments, for printing.
    fn describe(&self) -> Vec<Argument>;

    /// Whether they are the same as `other`, with terms as they are bound now.
    fn is_same(&self, other: &Self, logic: &Logic) -> bool
    where
        Self: Sized;

    /// The key of those that are Rust values and can be hashed.
    fn key(&self) -> super::Key
    where
        Self: Sized;

    /// Visits those that are declared as terms.
    #[inline]
    fn each_term(&self, _: &mut dyn FnMut(&Term)) {}

    /// The same, to change.
    #[inline]
    fn each_term_mut(&mut self, _: &mut dyn FnMut(&mut Term)) {}

    /// As [`Option::take`]. A copy in one piece stalls if the fields have just been written.
    #[inline]
    fn take_out(from: &mut Option<Self>) -> Option<Self>
    where
        Self: Sized,
    {
        from.take()
    }

    /// Whether a Rust value among them could have a term inside.
    #[inline]
    #[must_use]
    fn may_nest() -> bool
    where
        Self: Sized,
    {
        false
    }

    /// Whether there can be a term among them, or inside one.
    #[inline]
    #[must_use]
    fn may_have_variables() -> bool
    where
        Self: Sized,
    {
        Self::may_nest()
    }

    /// Visits the terms with variables that are inside Rust values.
    #[inline]
    fn each_nested(&self, _: &mut dyn FnMut(&Term)) {}

    /// Whether they have a variable of another solver. Notes if one is inside a Rust value.
    fn has_foreign(&self, logic: &Logic, has_nested: &mut bool) -> bool {
        let mut has_any = false;
        self.each_term(&mut |term| has_any |= logic.vars.has_foreign(term));
        if logic.vars.has_made_any() {
            self.each_nested(&mut |term| {
                *has_nested = true;
                has_any |= logic.vars.has_foreign(term);
            });
        }
        has_any
    }

    /// Replaces those by what they are bound to now.
    #[inline]
    fn resolve_nested(&mut self, _: &Logic) {}

    /// The bytes behind those that are a `String` or a `Vec`.
    #[inline]
    fn heap(&self) -> usize {
        0
    }
}

/// Room for the arguments of a row, which owns nothing while the row's slot is free.
pub trait Place<A>: Clone {
    /// One that holds `args`.
    fn of(args: A) -> Self;
    /// What it holds. That of a free slot may be anything.
    fn args(&self) -> Option<&A>;
    /// The same, to change.
    fn args_mut(&mut self) -> Option<&mut A>;
    /// Moves them out.
    fn vacate(&mut self) -> Option<A>;
}

impl<A: Clone> Place<A> for Option<A> {
    #[inline]
    fn of(args: A) -> Self {
        Some(args)
    }

    #[inline]
    fn args(&self) -> Option<&A> {
        self.as_ref()
    }

    #[inline]
    fn args_mut(&mut self) -> Option<&mut A> {
        self.as_mut()
    }

    #[inline]
    fn vacate(&mut self) -> Self {
        self.take()
    }
}

impl dyn Arguments {
    /// As [`Arguments::heap`]. Their terms go to `terms`.
    pub(crate) fn memory(&self, terms: &mut TermMemory) -> usize {
        self.each_term(&mut |term| terms.add(term));
        self.heap()
    }
}
