//! Asking for the arguments of a fluent.

use chr_runtime::Term;

use crate::Fluent;

mod sealed {
    use super::{Fluent, Term};

    pub trait Question<const N: usize> {
        fn ask(self, arguments: [Term; N]) -> Fluent;
    }

    pub trait Value: Sized {
        fn read(term: &Term) -> Option<Self>;
    }
}

/// A function from `N` arguments that are asked for to a fluent: `at` asks for both
/// coordinates, and `|y| at(Any, y)` for the second. `N` is at most 6.
///
/// It is sealed: no other crate can implement it.
pub trait Question<const N: usize>: sealed::Question<N> {}

macro_rules! questions {
    (@term $name:ident) => { Term };
    ($($count:literal: $($name:ident)*;)*) => {$(
        impl<F: FnOnce($(questions!(@term $name)),*) -> Fluent> Question<$count> for F {}

        impl<F: FnOnce($(questions!(@term $name)),*) -> Fluent> sealed::Question<$count> for F {
            #[inline]
            fn ask(self, [$($name),*]: [Term; $count]) -> Fluent {
                self($($name),*)
            }
        }
    )*};
}

questions! {
    1: first;
    2: first second;
    3: first second third;
    4: first second third fourth;
    5: first second third fourth fifth;
    6: first second third fourth fifth sixth;
}

/// What a known argument can be read as: an integer type, `String` for a symbol, or [`Term`].
///
/// It is sealed: no other crate can implement it.
pub trait Value: sealed::Value {}

macro_rules! values {
    ($($ty:ty),* => $read:expr) => {$(
        impl Value for $ty {}

        impl sealed::Value for $ty {
            #[inline]
            fn read(term: &Term) -> Option<Self> {
                $read(term)
            }
        }
    )*};
}

values!(i8, i16, i32, isize, u8, u16, u32, u64, usize => |term: &Term| term.as_int()?.try_into().ok());
values!(i64 => Term::as_int);
values!(String => |term: &Term| term.as_symbol().map(String::from));
values!(Term => |term: &Term| Some(term.clone()));
