//! Lets rustc decide how a method takes its receiver, which a macro cannot see.
//!
//! A rule's names are values that can be used any number of times. So `x.method()` must run on
//! `x` itself if the method borrows, and on a clone if it consumes. Generated code has the call
//! both ways, and twice more in code that never runs, from which types say what it does:
//!
//! - A closure that only borrows a [`Boxed`] value is `FnMut`, and one that consumes it is
//!   `UnwindSafe`, but neither is both.
//! - A method that changes a [`Watched`] value needs `DerefMut`, which fixes a type parameter.
//!
//! The way that is not taken begins with a call whose result is uninhabited. It is therefore
//! unreachable, and the borrow checker does not hold its moves and borrows against it.

use std::cell::UnsafeCell;
use std::convert::Infallible;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::panic::UnwindSafe;

/// Stands for a type that is left to inference.
pub struct Type<T: ?Sized>(PhantomData<fn(&T) -> &T>);

impl<T: ?Sized> Clone for Type<T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Type<T> {}

/// A type that is not yet known.
#[inline]
#[must_use]
pub fn some_type<T: ?Sized>() -> Type<T> {
    Type(PhantomData)
}

/// The type of a place.
#[inline]
#[must_use]
pub fn type_of<T: ?Sized>(_: &T) -> Type<T> {
    some_type()
}

/// The type of a part of an `A`.
#[inline]
#[must_use]
pub fn field_type<A, T>(_: fn(&A) -> &T) -> Type<T> {
    some_type()
}

/// Begins code that is there only for its types.
#[inline]
pub fn never() -> ! {
    unreachable!()
}

/// A receiver of which a closure's captures tell whether it is consumed.
pub struct Boxed<T: ?Sized> {
    /// A closure that borrows this is not `UnwindSafe`.
    pub mark: UnsafeCell<()>,
    /// The receiver.
    pub value: T,
}

impl<T: ?Sized> UnwindSafe for Boxed<T> {}

/// A receiver that can be changed only if `Changes` is [`Yes`].
pub struct Watched<T: ?Sized, Changes>(PhantomData<Changes>, Box<T>);

impl<T: ?Sized, Changes> Deref for Watched<T, Changes> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.1
    }
}

impl<T: ?Sized> DerefMut for Watched<T, Yes> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.1
    }
}

impl<T: ?Sized> Type<T> {
    /// For code that never runs.
    #[must_use]
    pub fn boxed(self) -> Box<Boxed<T>> {
        never()
    }

    /// For code that never runs.
    #[must_use]
    pub fn watched<Changes>(self, _: Type<Changes>) -> Watched<T, Changes> {
        never()
    }
}

impl<T> Type<T> {
    /// For code that never runs.
    #[must_use]
    pub fn value(self) -> T {
        never()
    }

    /// `value`, which so has this type.
    #[inline]
    pub fn is(self, value: T) -> T {
        value
    }
}

/// An answer.
pub struct Yes;
/// An answer.
pub struct No;

/// [`Yes`] or [`No`].
pub trait Answer {
    /// Which.
    const HOLDS: bool;
    /// Uninhabited for [`No`].
    type IfYes;
    /// Uninhabited for [`Yes`].
    type IfNo;

    /// Begins the code for [`Yes`].
    #[must_use]
    fn yes() -> Self::IfYes {
        never()
    }

    /// Begins the code for [`No`].
    #[must_use]
    fn no() -> Self::IfNo {
        never()
    }
}

impl Answer for Yes {
    const HOLDS: bool = true;
    type IfYes = ();
    type IfNo = Infallible;

    #[inline]
    fn yes() {}
}

impl Answer for No {
    const HOLDS: bool = false;
    type IfYes = Infallible;
    type IfNo = ();

    #[inline]
    fn no() {}
}

/// A closure, and whether it consumes the [`Boxed`] value that it captures.
pub trait Consumes<A> {}

impl<R, F: FnMut() -> R> Consumes<No> for F {}
impl<F: UnwindSafe> Consumes<Yes> for F {}

/// An answer, which can make a copy of a `T` if it is [`Yes`].
#[diagnostic::on_unimplemented(
    message = "this method consumes a `{T}`, which is needed again and is not `Clone`"
)]
pub trait Copies<T: ?Sized> {
    /// The copy. The box lets the code that is not taken have an unsized one.
    fn copy(value: &T) -> Box<T>;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> Copies<T> for Yes {
    #[inline]
    fn copy(value: &T) -> Box<T> {
        Box::new(value.clone())
    }
}

impl<T: ?Sized> Copies<T> for No {
    fn copy(_: &T) -> Box<T> {
        never()
    }
}

impl<A: Answer> Type<A> {
    /// Makes this the answer to whether `call` consumes its receiver.
    pub fn by(self, _call: impl Consumes<A>) {}

    /// Whether it is [`Yes`].
    #[inline]
    pub fn holds(self) -> bool {
        A::HOLDS
    }

    /// See [`Answer::yes`].
    #[inline]
    pub fn yes(self) -> A::IfYes {
        A::yes()
    }

    /// See [`Answer::no`].
    #[inline]
    pub fn no(self) -> A::IfNo {
        A::no()
    }

    /// See [`Copies`].
    #[inline]
    pub fn copy<T: ?Sized>(self, value: &T) -> Box<T>
    where
        A: Copies<T>,
    {
        A::copy(value)
    }
}

/// If nothing has made the answer [`Yes`], method resolution finds these first and makes it [`No`].
impl Type<No> {
    /// Settles whether the method changes a receiver that may be changed.
    #[inline]
    pub fn settle(self) {}

    /// The same for a receiver that may not.
    #[inline]
    pub fn chr_warning(self) {}
}

/// See the inherent methods of `Type<No>`.
pub trait Changed: Sized {
    /// The receiver may be changed.
    #[inline]
    fn settle(self) {}

    /// It may not, so the call runs on a copy.
    #[deprecated(
        note = "this method changes a copy, and the change is lost; to keep it, write `let mut x = x` first, and put the new value in a constraint"
    )]
    #[inline]
    fn chr_warning(self) {}
}

impl Changed for Type<Yes> {}

/// The receiver, behind the reference `R`, of a call that is given a closure. Two copies of that
/// would have two types, so there is one call, which runs on a clone unless the method changes the
/// receiver or the type has none that consumes.
pub struct Receiver<R, Changes>(R, Type<Changes>);

impl<R, Changes> Receiver<R, Changes> {
    /// The answer comes first, as the code that finds it must not overlap a mutable borrow.
    #[inline]
    pub fn new(changes: Type<Changes>, receiver: R) -> Self {
        Self(receiver, changes)
    }
}

/// A type whose methods that take closures all borrow it.
pub trait Container {}

impl Container for String {}
impl<T> Container for Vec<T> {}
impl<T: ?Sized> Container for &T {}

impl<R: Deref<Target: Container>, Changes> Receiver<R, Changes> {
    /// The receiver itself.
    #[inline]
    pub fn get(self) -> R {
        self.0
    }
}

/// See [`Receiver`].
pub trait ChangedReceiver<R> {
    /// The receiver itself.
    fn get(self) -> R;
}

impl<'a, T> ChangedReceiver<&'a mut T> for Receiver<&'a mut T, Yes> {
    #[inline]
    fn get(self) -> &'a mut T {
        self.0
    }
}

/// See [`Receiver`].
pub trait AnyReceiver<T> {
    /// A clone of the receiver.
    fn get(self) -> Box<T>;
}

impl<R: Deref<Target: Clone + Sized>, Changes> AnyReceiver<R::Target> for &Receiver<R, Changes> {
    #[inline]
    fn get(self) -> Box<R::Target> {
        Box::new((*self.0).clone())
    }
}
