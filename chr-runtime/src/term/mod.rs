//! Terms as plain values. Nothing here knows of bindings; those are in [`crate::logic`].

pub(crate) mod brief;
mod compare;
mod convert;
mod list;
pub(crate) mod memory;
pub(crate) mod name;
pub(crate) mod nested;
pub(crate) mod print;
mod relations;
pub(crate) mod repr;
pub(crate) mod seen;
#[cfg(test)]
mod tests;
mod word;

pub use convert::OutOfRange;
pub use list::Members;
use name::{CELL, NIL};
use repr::Boxed;
use smallvec::SmallVec;

/// An integer, a symbol, a list, a compound term, a wildcard or a logic variable.
///
/// A term is immutable and cheap to clone. Variables come from
/// [`Solver::fresh`](crate::Solver::fresh) and their bindings live in that solver, so read a
/// result through [`Solver::resolve`](crate::Solver::resolve). Rust code inside a rule always
/// sees terms resolved.
///
/// `==` is identity: two variables are equal only if they are the same variable. The order is
/// variables (oldest first), wildcards, integers, symbols, then compound terms.
///
/// ```
/// use chr_runtime::{Term, term};
///
/// let cell = term!(at(1, 2));
/// assert_eq!(cell, Term::compound("at", [1, 2]));
/// assert_eq!(cell.name(), Some("at"));
/// assert_eq!(cell.args()[1].as_int(), Some(2));
/// assert_eq!(term!([cell, "north"]).to_string(), "[at(1,2),north]");
/// ```
#[repr(transparent)]
pub struct Term(word::Word);

impl Term {
    /// The symbol spelled `text`.
    #[inline]
    #[must_use]
    pub fn symbol(text: impl Into<String>) -> Self {
        Self::of_text(text.into())
    }

    /// `name(args)`. Without arguments it is the symbol `name`.
    #[inline]
    #[must_use]
    pub fn compound(name: impl Into<String>, args: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::symbol(name).applied_to(args)
    }

    #[inline]
    pub(crate) fn applied_to(self, args: impl IntoIterator<Item: Into<Self>>) -> Self {
        let mut args = args.into_iter().map(Into::into).fuse();
        match (args.next(), args.next(), args.next()) {
            (Some(first), Some(second), None) => Self::pair(self, first, second),
            (Some(only), None, _) => Self::from_parts(self, &mut [only]),
            (first, second, third) => {
                let mut all: SmallVec<[Self; 6]> = SmallVec::new();
                [first, second, third]
                    .into_iter()
                    .flatten()
                    .chain(args)
                    .for_each(|arg| all.push(arg));
                Self::from_parts(self, &mut all)
            }
        }
    }

    /// A term like this one with other [`args`](Self::args). `None` for an integer, a variable or
    /// a wildcard, and for a list unless there are as many as before.
    #[must_use]
    pub fn with_args(&self, args: impl IntoIterator<Item: Into<Self>>) -> Option<Self> {
        let functor = self.node().map_or(self, |node| &node.functor);
        let changed = functor.text().map(|_| functor.share().applied_to(args))?;
        (self.name().is_some() || changed.args().len() == self.args().len()).then_some(changed)
    }

    /// The empty list, `[]`.
    #[inline]
    #[must_use]
    pub fn nil() -> Self {
        Self::short(NIL)
    }

    /// The list `[head | tail]`.
    #[inline]
    #[must_use]
    pub fn cons(head: impl Into<Self>, tail: impl Into<Self>) -> Self {
        Self::pair(Self::short(CELL), head.into(), tail.into())
    }

    /// The wildcard, which stands for every value. It is written `*` in a term, and prints as `_`.
    ///
    /// Unlike a variable it is never bound. It matches anything in
    /// [`unifiable`](Self::unifiable), [`instance_of`](Self::instance_of) and
    /// [`covers`](Self::covers), and is a constant everywhere else.
    #[inline]
    #[must_use]
    pub fn wildcard() -> Self {
        Self::of_wildcard(0)
    }

    /// A wildcard that stands for the same value wherever `number` recurs within one term.
    #[inline]
    #[must_use]
    pub fn numbered_wildcard(number: u8) -> Self {
        Self::of_wildcard(u16::from(number) + 1)
    }

    /// The value, if this is an integer.
    #[inline]
    #[must_use]
    pub fn as_int(&self) -> Option<i64> {
        self.small_int().or_else(|| match self.as_boxed()? {
            Boxed::Int(value) => Some(*value),
            Boxed::Symbol(_) => None,
        })
    }

    /// The text, if this is a symbol. The empty list is not one.
    #[inline]
    #[must_use]
    pub fn as_symbol(&self) -> Option<&str> {
        self.text().filter(|_| !self.is_nil())
    }

    /// The name of a compound term or the text of a symbol. Lists have no name.
    #[inline]
    #[must_use]
    pub fn name(&self) -> Option<&str> {
        match self.node() {
            Some(node) => node.functor.text().filter(|_| !node.functor.is_short(CELL)),
            None => self.as_symbol(),
        }
    }

    /// The arguments of a compound term, or the head and tail of a list; otherwise empty.
    #[inline]
    #[must_use]
    pub fn args(&self) -> &[Self] {
        self.node().map_or(&[], |node| &node.args)
    }

    /// Whether this is a logic variable.
    #[inline]
    #[must_use]
    pub fn is_var(&self) -> bool {
        self.cell().is_some()
    }

    /// Whether this is a wildcard, numbered or not.
    #[inline]
    #[must_use]
    pub fn is_wildcard(&self) -> bool {
        self.wildcard_code().is_some()
    }

    /// Whether no logic variable occurs in this term. It takes constant time.
    #[inline]
    #[must_use]
    pub fn is_ground(&self) -> bool {
        !self.has_vars()
    }
}
