//! The inputs that the `chr!` programs and the versions in plain Rust share.

mod lambda;
mod textbook;
mod untuned;

pub(crate) use lambda::*;
pub use textbook::*;
pub(crate) use untuned::*;
pub use untuned::{Statement, roads, statements};

/// How many items there are, as an answer.
pub fn count(items: impl IntoIterator) -> i64 {
    items.into_iter().fold(0, |count, _| count + 1)
}

/// A sequence of numbers as an answer, to which their order matters.
pub(crate) fn checksum(numbers: impl IntoIterator<Item = i64>) -> i64 {
    let add = |sum, number| (31 * sum + number) % 1_000_000_007;
    numbers.into_iter().fold(0, add)
}

/// A seeded generator (`SplitMix64`) that is too cheap to show in a measurement.
#[derive(Default)]
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed >> 32) as usize % bound
    }

    fn shuffled<const N: usize>(&mut self) -> [usize; N] {
        let mut numbers = std::array::from_fn(|number| number);
        for last in 1..N {
            numbers.swap(last, self.below(last + 1));
        }
        numbers
    }
}

pub(crate) fn unsigned(size: i64) -> usize {
    usize::try_from(size).expect("a size is positive")
}

pub(crate) fn signed(number: usize) -> i64 {
    i64::try_from(number).expect("inputs are far below 2^63")
}
