//! The sieve: a prime removes its multiples.

use anyhow::Result;
use chr_runtime::{Solver, chr};

use crate::input::count;

chr! {
    program Primes;

    constraint candidate(n: i64);
    constraint prime(n: i64);

    stop     @ candidate(1) <=> true;
    generate @ candidate(n) <=> candidate(n - 1), prime(n);
    sift     @ prime(i) / prime(j) <=> j % i == 0 | true;
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<Primes>::new();
    solver.tell(Primes::candidate(size))?;
    Ok(count(solver.store().prime()))
}
