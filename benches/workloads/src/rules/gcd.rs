//! Euclid's algorithm by subtraction.

use anyhow::{Context, Result};
use chr_runtime::{Solver, chr};

use crate::input::GCD_PARTNER;

chr! {
    program Gcd;

    constraint gcd(n: i64);

    zero     @ gcd(0) <=> true;
    subtract @ gcd(n) / gcd(m) <=> n <= m | gcd(m - n);
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<Gcd>::new();
    solver.tell(Gcd::gcd(GCD_PARTNER))?;
    solver.tell(Gcd::gcd(size))?;
    let answer = solver.store().gcd().next();
    answer.context("no number is left")
}
