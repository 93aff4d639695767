//! Fibonacci numbers bottom-up, keeping only the last two.

use anyhow::{Context, Result};
use chr_runtime::{Solver, chr};

use crate::input::FIB_MODULUS;

chr! {
    program Fib;

    constraint upto(max: i64);
    constraint fib(n: i64, value: i64);

    start @ upto(_) ==> fib(0, 1), fib(1, 1);
    next  @ upto(max), fib(n2, m2) / fib(n1, m1) <=> n2 == n1 + 1, n2 < max |
            fib(n2 + 1, (m1 + m2) % FIB_MODULUS);
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<Fib>::new();
    solver.tell(Fib::upto(size))?;
    let answer = solver
        .store()
        .fib()
        .find_map(|(n, value)| (n == size).then_some(value));
    answer.context("the last number is missing")
}
