//! Small functions and traits that generated code calls, so that the macro emits less.

#![expect(
    clippy::unused_self,
    reason = "the type of `self` is what picks a method"
)]

mod aggregates;
mod conversions;
mod declared;
mod heap;
mod lints;
mod lists;
mod locals;
mod nested;
mod number;
mod occurrences;
mod receivers;
mod simple;
mod tables;
mod terms;
pub mod tests_on_terms;

pub use aggregates::{Addend, Sum, keep_best, oldest_first};
pub use conversions::*;
pub use declared::*;
pub use heap::Heap;
pub use lints::{Dropped, Named, NoFunction, Operands, Plain, free_name};
pub use lists::*;
pub use locals::{Lazy, Lent, Outside, Part, Relent, Sliced, Unexpected, Value, copy, same};
pub use nested::{may_nest, refresh};
pub use number::Compared;
pub use occurrences::*;
pub use receivers::{Receiver, field_type, never, some_type, type_of};
pub use simple::SimpleArgs;
pub use tables::*;
pub use terms::*;

/// The traits whose methods stand in where no inherent one fits.
pub mod fallbacks {
    pub use super::aggregates::AnyAddend as _;
    pub use super::heap::{AnyHeap as _, KnownHeap as _};
    pub use super::lints::{AnyNamed as _, NotFunction as _, Silent as _};
    pub use super::locals::{
        AnyLazy as _, AnyOutside as _, AnyPart as _, AnySliced as _, Borrowing as _,
        NotBorrowing as _,
    };
    pub use super::number::{ComparedTerm as _, ComparedValue as _};
    pub use super::receivers::{AnyReceiver as _, Changed as _, ChangedReceiver as _};
    pub use crate::store::{AnyKeyed as _, AnyRanked as _};
}
