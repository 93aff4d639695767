//! What the generated source uses.

use std::cell::Cell;

pub use chr_runtime::{Goal, Term, chr};

pub use crate::ballast;
pub use crate::own::*;
pub use crate::subject::Generated;

#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Shape {
    Dot,
    Line(i64),
    Rect { w: i64, h: i64 },
}

/// A query's Rust values travel as terms, which this and the functions after it turn back.
pub fn int(term: &Term) -> i64 {
    term.as_int().unwrap()
}

pub fn pair(term: &Term) -> (i64, i64) {
    (int(&term.args()[0]), int(&term.args()[1]))
}

pub fn shape(term: &Term) -> Shape {
    match term.args() {
        [] => Shape::Dot,
        [length] => Shape::Line(int(length)),
        [w, h, ..] => Shape::Rect {
            w: int(w),
            h: int(h),
        },
    }
}

pub fn alias(term: &Term) -> Alias {
    term.clone()
}

pub fn maybe(term: &Term) -> Option<Term> {
    term.args().first().cloned()
}

pub fn keyed(term: &Term) -> (Term, i64) {
    (term.args()[0].clone(), int(&term.args()[1]))
}

pub fn held(term: &Term) -> Held {
    Held(term.args()[0].clone())
}

pub fn ints(term: &Term) -> Vec<i64> {
    term.args().iter().map(int).collect()
}

pub fn terms(term: &Term) -> Vec<Term> {
    term.args().to_vec()
}

pub fn bag(term: &Term) -> Bag {
    Bag::of(&ints(term))
}

/// Makes the enclosing stack frame larger than the engine lets direct calls use.
#[macro_export]
macro_rules! ballast {
    () => {{
        let ballast = [0_u8; 40 << 10];
        ::std::hint::black_box(&ballast);
    }};
}

thread_local! {
    /// How many more times [`tripwire`] holds before it panics.
    pub static FUSE: Cell<Option<usize>> = const { Cell::new(None) };
}

/// The payload of that panic.
pub struct Tripped;

pub fn tripwire() -> bool {
    if FUSE.get() == Some(0) {
        // Unlike `panic!`, it prints nothing.
        std::panic::resume_unwind(Box::new(Tripped));
    }
    FUSE.set(FUSE.get().map(|left| left - 1));
    true
}
