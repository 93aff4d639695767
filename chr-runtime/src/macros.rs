//! The macros. Each passes `$crate` on, so it works under any name for this crate.

/// Compiles a block of Constraint Handling Rules to a [`Program`](crate::Program).
///
/// The [crate documentation](crate) introduces the language.
#[macro_export]
macro_rules! chr {
    ($($program:tt)*) => {
        $crate::__private::compile! { [$crate] [] $($program)* }
    };
}

/// Builds a [`Term`](crate::Term) in the syntax of rule bodies.
///
/// A name is a Rust variable that converts to a term, and is not moved. `{ expr }` embeds any
/// such value. `*` is the [wildcard](crate::Term::wildcard). There is no `_`, as only a solver
/// can make a variable.
///
/// ```
/// use chr_runtime::term;
///
/// let x = 3;
/// assert_eq!(term!([at(x, { x + 1 }), "north" | *]).to_string(), "[at(3,4),north|_]");
/// ```
#[macro_export]
macro_rules! term {
    ($($term:tt)*) => {
        $crate::__private::term! { [$crate] $($term)* }
    };
}

/// Builds a finite-domain [`Formula`](crate::fd::Formula) in the syntax of rule bodies.
///
/// Commas join formulas as `&&` does. Operands are as in [`term!`](crate::term!).
///
/// ```
/// use chr_runtime::{Solver, chr, fd};
///
/// chr! { program Plain; }
///
/// let mut solver = Solver::<Plain>::new();
/// let [x, y] = solver.fresh_array();
/// solver.tell(fd!(x in 1..=9, y in 1..=9, x + y == 17, x < y))?;
/// assert_eq!(solver.resolve(&x), 8);
/// # Ok::<(), chr_runtime::Error>(())
/// ```
#[macro_export]
macro_rules! fd {
    ($($formula:tt)*) => {
        $crate::__private::formula! { [$crate] $($formula)* }
    };
}

/// The first block with the feature `serde`, and else the second.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_serde {
    ({ $($with:tt)* } else { $($without:tt)* }) => { $($with)* };
}

/// The first block with the feature `serde`, and else the second.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_serde {
    ({ $($with:tt)* } else { $($without:tt)* }) => { $($without)* };
}
