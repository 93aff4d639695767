//! Asking for the arguments of a fluent.

use chr_runtime::Term;

use crate::{Error, Fluent};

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

/// The pattern with a numbered wildcard for each argument that is asked for, and where those stand.
#[inline]
pub(crate) fn pose<const N: usize>(
    question: impl Question<N>,
) -> Result<(Fluent, [usize; N]), Error> {
    // From the top, so as not to meet the numbers that a user gives to wildcards.
    let mut numbers = (0..=u8::MAX).rev();
    let asked: [Term; N] =
        std::array::from_fn(|_| Term::numbered_wildcard(numbers.next().unwrap_or_default()));
    let pattern = question.ask(asked.clone());
    let position = |wildcard| pattern.args().iter().position(|arg| arg == wildcard);
    let Some(positions) = all_some(asked.each_ref().map(position)) else {
        let fluent = with_plain_wildcards(&pattern, &asked);
        return Err(Error::Question { fluent });
    };
    if !pattern.is_flat() {
        let fluent = with_plain_wildcards(&pattern, &asked);
        return Err(Error::Argument { fluent });
    }
    Ok((pattern, positions))
}

/// For an error, which should not show the numbers that mark the `asked` arguments.
#[cold]
fn with_plain_wildcards(pattern: &Fluent, asked: &[Term]) -> Fluent {
    let plain = |arg: &Term| {
        if asked.contains(arg) {
            Term::wildcard()
        } else {
            arg.clone()
        }
    };
    Fluent::new(Term::compound(
        pattern.name(),
        pattern.args().iter().map(plain),
    ))
}

#[inline]
pub(crate) fn all_some<T, const N: usize>(items: [Option<T>; N]) -> Option<[T; N]> {
    items
        .iter()
        .all(Option::is_some)
        .then(|| items.map(|item| item.expect("all were checked")))
}
