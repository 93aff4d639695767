//! Fibonacci numbers bottom-up.

use crate::input::FIB_MODULUS;

pub fn run(size: i64) -> i64 {
    let (mut before, mut last) = (1, 1);
    for _ in 1..size {
        (before, last) = (last, (before + last) % FIB_MODULUS);
    }
    last
}
