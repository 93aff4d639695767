//! What `chr!` implements for a program.

use std::any::Any;
use std::fmt::{Debug, Display};

use super::derived::Derivation;
use super::{Cause, Control, Flow, Machine, RuleId};
use crate::logic::Logic;
use crate::store::{Address, AnyTables, Arguments, Rows, Slot, Table, TableId};
use crate::trace::RuleInfo;

/// A program compiled by [`chr!`](crate::chr). Only that macro implements it.
pub trait Program: Compiled {
    /// The value that rules can read, as declared with `context`; otherwise `()`.
    type Context;

    /// What [`Solver::store`](crate::Solver::store) returns.
    ///
    /// It has one method per constraint, which iterates over the stored ones: the argument if
    /// there is one, else a tuple, with terms resolved. It prints one constraint per line.
    type Store<'a>: Copy + Display + Debug;

    #[doc(hidden)]
    fn store(machine: &Machine<Self>) -> Self::Store<'_>;

    /// Its deriving rules, if it has any.
    #[doc(hidden)]
    const DERIVATION: Option<&'static Derivation<Self>> = None;

    /// Runs a constraint from a [`Goal`](crate::Goal).
    #[doc(hidden)]
    fn tell(
        machine: &mut Machine<Self>,
        control: &mut Control,
        cause: Cause,
        call: Self::Call,
    ) -> Flow;

    /// Makes a stored constraint active again.
    #[doc(hidden)]
    fn wake(machine: &mut Machine<Self>, control: &mut Control, row: Address) -> Flow;
}

/// Program `Self` includes program `P`, at any depth, or is `P`.
///
/// With this bound a library can run its own goals on a user's extension of its rules; see
/// [`Goal::lift`](crate::Goal::lift). It cannot be implemented by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not include `{P}`",
    note = "add `include {P};` to its `chr!` block"
)]
pub trait Extends<P: Program>: Program {
    /// Only the implementation below can name this type.
    #[doc(hidden)]
    const SEAL: Seal;
}

/// See [`Extends::SEAL`].
pub struct Seal;

#[diagnostic::do_not_recommend]
impl<Q: Program, P: Program + PartOf<Q>> Extends<P> for Q {
    const SEAL: Seal = Seal;
}

/// [`Extends`] the other way round, which is the way that the orphan rule lets `chr!` implement.
pub trait PartOf<Q> {}

/// The tables of a program, and what is known of it at compile time.
pub trait Compiled: Sized + 'static {
    /// One [`Table`] per constraint.
    type Tables: AnyTables + Clone;
    /// A constraint with its arguments, not yet added.
    type Call: Clone;

    /// The rules, by [`RuleId`].
    const RULES: &'static [RuleInfo];
    /// How many tables there are.
    const TABLES: u32;
    /// The plan, printed.
    const PLAN: &'static str;

    /// Empty tables.
    fn tables() -> Self::Tables;
    /// The id, name and arguments of a call's constraint.
    fn unpack(call: &Self::Call) -> (u64, &'static str, &dyn Arguments);
    /// Hands the table and the arguments of a call to `visitor`.
    fn dispatch<V: CallVisitor>(call: Self::Call, visitor: V) -> V::Output;
    /// The call with those arguments, if this program has that constraint.
    fn repack(constraint: u64, args: &dyn Any) -> Option<Self::Call>;
}

/// Something to do with a constraint of any types.
pub trait CallVisitor {
    /// What comes of it.
    type Output;

    /// Does it.
    fn visit<A: Arguments + Clone>(self, table: TableId, args: A) -> Self::Output;
}

/// The block that declares the constraint `C`.
pub trait Declares<const C: u64> {
    /// See [`Hosts::Args`].
    type Args;
}

/// A block that declares a context, or includes one that does.
pub trait HasContext {
    /// See [`Program::Context`].
    type Context;
}

/// A program that has the constraint `C`, declared or included.
///
/// Rules are compiled where they are written, generic over such a host. That is how an
/// included rule still reaches its own module's private helpers.
pub trait Hosts<const C: u64>: Program {
    /// The constraint's arguments; see [`Pack`](crate::support::Pack).
    type Args: Arguments + Clone + 'static;

    /// Whether it tries no rule when it is added.
    const IS_PASSIVE: bool;
    /// The position of its table.
    const TABLE: TableId;

    /// The constraint's table.
    fn table(tables: &Self::Tables) -> &Table<Self::Args>;
    /// The same, to change.
    fn table_mut(tables: &mut Self::Tables) -> &mut Table<Self::Args>;
    /// Files the row in `slot` in each hash index as a new row with `args` would be.
    #[inline]
    fn refile(_: &mut Rows, _: Slot, _: &Self::Args, _: &Logic) {}
    /// The constraint as a call, if it is derived.
    #[inline]
    #[must_use]
    fn as_call(_: Self::Args) -> Option<Self::Call> {
        None
    }
    /// The reverse of that.
    #[inline]
    #[must_use]
    fn of_call(_: &Self::Call) -> Option<&Self::Args> {
        None
    }
    /// Adds the constraint and runs it.
    ///
    /// # Errors
    /// If it does not run to its end.
    fn call(
        machine: &mut Machine<Self>,
        control: &mut Control,
        cause: Cause,
        args: Self::Args,
    ) -> Flow;
}

/// A program that has the rules of the program with id `P`: its own, or included ones.
pub trait Includes<const P: u64> {
    /// The program that declares those rules. A nested include may have no other name.
    type Part;

    /// The position here of each of its rules.
    const RULES: &'static [RuleId];
    /// The position in its table of each of its indexes.
    const INDEXES: &'static [usize];
    /// For each of its occurrences, whether the body can tell if the active constraint is stored.
    const OBSERVED: &'static [bool];
}
