//! Small functions and traits that generated code calls, so that the macro emits less.

use std::borrow::{Borrow, Cow};
use std::fmt::Debug;

use smallvec::SmallVec;

use crate::engine::{Flow, Machine, Step, Stop};
use crate::fd::Expr;
use crate::logic::Logic;
use crate::program::Hosts;
use crate::store::print::Argument;
use crate::store::{Cursor, Table};
use crate::term::Term;
use crate::term::name::{Functor, Name};
use crate::term::repr::Repr;

/// The symbol `name`.
#[inline]
#[must_use]
pub fn symbol(name: &'static Name) -> Term {
    Term(Repr::StaticSymbol(name))
}

/// The term `name(args)`.
#[inline(never)]
#[must_use]
pub fn compound<const N: usize>(name: &'static Name, args: [Term; N]) -> Term {
    let mut all = SmallVec::with_capacity(N);
    for arg in args {
        all.push(arg);
    }
    Term::from_parts(Functor::Static(name), all)
}

/// Whether a walked term is the symbol `name`.
#[inline]
#[must_use]
pub fn is_symbol(term: &Term, name: &Name) -> bool {
    term.atom() == Some(name)
}

/// The arguments of a walked term, if it has this name and arity.
#[inline]
#[must_use]
pub fn arguments<'a, const N: usize>(term: &'a Term, name: &Name) -> Option<&'a [Term; N]> {
    term.node().filter(|node| *node.functor == *name)?.args[..]
        .try_into()
        .ok()
}

/// `list` without its item at `position`.
#[must_use]
pub fn without(list: &Term, position: usize) -> Term {
    let mut members = list.members();
    let before: SmallVec<[&Term; 8]> = members.by_ref().take(position).collect();
    members.next();
    Term::list_with_tail(before, members.rest())
}

/// The items of a list, as `members` gives them to a rule.
pub fn members(list: &Term) -> impl Iterator<Item = Term> + Clone + use<> {
    let mut rest = list.clone();
    std::iter::from_fn(move || {
        let (head, tail) = rest
            .as_cons()
            .map(|(head, tail)| (head.clone(), tail.clone()))?;
        rest = tail;
        Some(head)
    })
}

/// Each item of a list with the list of the others, as `select` gives them to a rule.
pub fn select(list: &Term) -> impl Iterator<Item = (Term, Term)> + Clone + use<> {
    let whole = list.clone();
    members(list)
        .enumerate()
        .map(move |(position, item)| (item, without(&whole, position)))
}

/// Takes a term by value or by reference.
#[inline]
pub fn term_ref(term: &impl Borrow<Term>) -> &Term {
    term.borrow()
}

/// What a body can put in a term.
#[diagnostic::on_unimplemented(
    message = "a term cannot hold a `{Self}`",
    label = "this must convert to a `Term`",
    note = "integers, strings, `char`, `bool` and lists of those do; for a type of your own, implement `From<{Self}> for Term`"
)]
pub trait TermValue: TryInto<Term> {}

#[diagnostic::do_not_recommend]
impl<T: TryInto<Term>> TermValue for T {}

/// Converts a Rust value in a body.
#[inline]
pub fn try_term(value: impl TermValue) -> Option<Term> {
    value.try_into().ok()
}

/// A clone of the value itself, even if it is a reference.
#[inline]
pub fn copy<T: Clone>(value: &T) -> T {
    value.clone()
}

/// The stored constraints `C`, for a typed reader.
pub fn read<P: Hosts<C>, const C: u64, T>(
    machine: &Machine<P>,
    item: fn(&P::Args, &Logic) -> T,
) -> impl Iterator<Item = T> {
    P::table(&machine.tables)
        .scan(Cursor::START)
        .map(move |(_, args)| item(args, &machine.core.logic))
}

/// A variable whose type the macro does not know, and which is a term to resolve or not. Method
/// resolution prefers the inherent methods to those of [`AnyLocal`].
pub struct Local<'a, T: ?Sized>(pub &'a T);

impl<'a> Local<'a, Term> {
    /// The term as it is bound now.
    #[inline]
    #[must_use]
    pub fn current(self, logic: &'a Logic) -> Cow<'a, Term> {
        logic.resolve(self.0)
    }

    /// Whether the terms are identical now.
    #[inline]
    #[must_use]
    pub fn equals(self, other: &Term, logic: &Logic) -> bool {
        logic.identical(self.0, other)
    }
}

/// See [`Local`].
pub trait AnyLocal<'a, T: ?Sized> {
    /// The value itself.
    fn current(self, logic: &Logic) -> &'a T;

    /// Whether the values are equal.
    fn equals(self, other: &T, logic: &Logic) -> bool
    where
        T: PartialEq;
}

impl<'a, T: ?Sized> AnyLocal<'a, T> for Local<'a, T> {
    #[inline]
    fn current(self, _: &Logic) -> &'a T {
        self.0
    }

    #[inline]
    fn equals(self, other: &T, _: &Logic) -> bool
    where
        T: PartialEq,
    {
        self.0 == other
    }
}

/// As [`Local`], by value.
pub struct Owned<T>(pub T);

impl Owned<Term> {
    /// The term as it is bound now.
    #[inline]
    #[must_use]
    pub fn updated(self, logic: &Logic) -> Term {
        logic.resolve(&self.0).into_owned()
    }
}

impl<T: Lent> Owned<T> {
    /// A clone of what is borrowed.
    #[inline]
    pub fn detached(self) -> T::Owned {
        self.0.into_value()
    }
}

/// See [`Owned`].
pub trait AnyOwned<T> {
    /// The value itself.
    fn detached(self) -> T;

    /// The value itself.
    fn updated(self, logic: &Logic) -> T;
}

impl<T> AnyOwned<T> for Owned<T> {
    #[inline]
    fn detached(self) -> T {
        self.0
    }

    #[inline]
    fn updated(self, _: &Logic) -> T {
        self.0
    }
}

/// An item that an iterator over a collection lends.
pub trait Lent {
    /// The same, owned.
    type Owned;
    /// Clones what is borrowed.
    fn into_value(self) -> Self::Owned;
}

impl<T: ToOwned + ?Sized> Lent for &T {
    type Owned = T::Owned;

    #[inline]
    fn into_value(self) -> T::Owned {
        self.to_owned()
    }
}

impl<K: Clone, V: Clone> Lent for (&K, &V) {
    type Owned = (K, V);

    #[inline]
    fn into_value(self) -> (K, V) {
        (self.0.clone(), self.1.clone())
    }
}

/// The same items from an iterator that borrows nothing.
#[inline]
pub fn collected<I: Iterator<Item: Clone + 'static>>(items: I) -> std::vec::IntoIter<I::Item> {
    items.collect::<Vec<_>>().into_iter()
}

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

/// Clones a table out of line, as a program may have hundreds.
#[inline(never)]
#[must_use]
pub fn copy_table<A: Clone>(table: &Table<A>) -> Table<A> {
    table.clone()
}

/// What a formula can compare.
#[diagnostic::on_unimplemented(
    message = "a finite-domain constraint cannot compare a `{Self}`",
    label = "expected an integer, a symbol or a `Term`",
    note = "a comparison in a body is posted to the solver; to test Rust values, put it in a guard or after `if`"
)]
pub trait Operand: Into<Expr> {}

#[diagnostic::do_not_recommend]
impl<T: Into<Expr>> Operand for T {}

/// A clone of `args`, if they are an `A`.
#[inline(never)]
pub fn downcast<A: Clone + 'static>(args: &dyn std::any::Any) -> Option<A> {
    args.downcast_ref().cloned()
}

/// An operand of a formula.
#[inline]
pub fn operand(value: impl Operand) -> Expr {
    value.into()
}

/// An integer term.
#[inline]
#[must_use]
pub fn int(value: i64) -> Term {
    value.into()
}

/// The list `[items | tail]`.
#[inline(never)]
#[must_use]
pub fn list<const N: usize>(items: [Term; N], tail: Term) -> Term {
    items
        .into_iter()
        .rfold(tail, |tail, head| Term::cons(head, tail))
}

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
        Argument::Value(format!("{:?}", self.debug))
    }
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
