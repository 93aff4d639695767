//! The arguments of constraints that have only terms and integers. All blocks share these types, so
//! their tables are compiled once.

use super::Pack;
use crate::argument::Argument;
use crate::logic::Logic;
use crate::store::{Arguments, Key, Place};
use crate::term::Term;

/// A tuple of up to six terms and integers.
#[derive(Clone)]
pub struct SimpleArgs<T>(pub T);

impl<T> SimpleArgs<T> {
    /// As the struct of any other arguments has.
    #[inline]
    pub fn new(fields: T) -> Self {
        Self(fields)
    }
}

impl<T> Pack<T> for SimpleArgs<T> {
    #[inline]
    fn pack(fields: T) -> Self {
        Self(fields)
    }

    #[inline]
    fn fields(&self) -> &T {
        &self.0
    }
}

/// A term, an integer, a `bool` or a `char`. Each method is its share of the one in [`Arguments`].
pub trait Simple: Clone + 'static {
    const IS_TERM: bool = false;

    /// Moves it out, and leaves what owns nothing.
    #[inline]
    #[must_use]
    fn take(&mut self) -> Self {
        self.clone()
    }
    fn describe(&self) -> Argument;
    fn is_same(&self, other: &Self, logic: &Logic) -> bool;
    fn added_to(&self, key: Key) -> Key;
    #[inline]
    fn each_term(&self, _: &mut dyn FnMut(&Term)) {}
    #[inline]
    fn each_term_mut(&mut self, _: &mut dyn FnMut(&mut Term)) {}
}

impl Simple for Term {
    const IS_TERM: bool = true;

    #[inline]
    fn take(&mut self) -> Self {
        super::take(self)
    }

    fn describe(&self) -> Argument {
        Argument::of_term(self.clone())
    }

    #[inline]
    fn is_same(&self, other: &Self, logic: &Logic) -> bool {
        logic.identical(self, other)
    }

    #[inline]
    fn added_to(&self, key: Key) -> Key {
        key
    }

    #[inline]
    fn each_term(&self, visit: &mut dyn FnMut(&Term)) {
        visit(self);
    }

    #[inline]
    fn each_term_mut(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        visit(self);
    }
}

macro_rules! scalars {
    ($($ty:ty)*) => {$(
        impl Simple for $ty {
            fn describe(&self) -> Argument {
                Argument::of_value(self)
            }

            #[inline]
            fn is_same(&self, other: &Self, _: &Logic) -> bool {
                self == other
            }

            #[inline]
            fn added_to(&self, key: Key) -> Key {
                key.value(self)
            }
        }
    )*};
}

scalars!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize bool char);

macro_rules! tuples {
    ($(($($ty:ident $at:tt),*))*) => {$(
        /// They need no tag to say whether a slot is free.
        impl<$($ty: Simple),*> Place<Self> for SimpleArgs<($($ty,)*)> {
            #[inline]
            fn of(args: Self) -> Self {
                args
            }

            #[inline]
            fn args(&self) -> Option<&Self> {
                Some(self)
            }

            #[inline]
            fn args_mut(&mut self) -> Option<&mut Self> {
                Some(self)
            }

            #[inline]
            fn vacate(&mut self) -> Option<Self> {
                Some(Self(($(self.0.$at.take(),)*)))
            }
        }

        #[allow(unused_variables, reason = "for a constraint without arguments")]
        impl<$($ty: Simple),*> Arguments for SimpleArgs<($($ty,)*)> {
            type Place = Self;

            #[inline]
            fn take_out(from: &mut Option<Self>) -> Option<Self> {
                let args = from.as_mut()?.vacate();
                *from = None;
                args
            }

            fn describe(&self) -> Vec<Argument> {
                Vec::from([$(self.0.$at.describe()),*])
            }

            #[inline]
            fn is_same(&self, other: &Self, logic: &Logic) -> bool {
                true $(&& self.0.$at.is_same(&other.0.$at, logic))*
            }

            #[inline]
            fn key(&self) -> Key {
                let key = Key::EMPTY;
                $(let key = self.0.$at.added_to(key);)*
                key
            }

            #[inline]
            fn may_have_variables() -> bool {
                false $(|| $ty::IS_TERM)*
            }

            #[inline]
            fn each_term(&self, visit: &mut dyn FnMut(&Term)) {
                $(self.0.$at.each_term(visit);)*
            }

            #[inline]
            fn each_term_mut(&mut self, visit: &mut dyn FnMut(&mut Term)) {
                $(self.0.$at.each_term_mut(visit);)*
            }
        }
    )*};
}

tuples! {
    ()
    (A 0)
    (A 0, B 1)
    (A 0, B 1, C 2)
    (A 0, B 1, C 2, D 3)
    (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
}
