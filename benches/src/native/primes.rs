//! The sieve: each candidate is tried against every prime so far.

use crate::input::count;

pub fn run(size: i64) -> i64 {
    let mut primes = Vec::new();
    for candidate in 2..=size {
        if primes.iter().all(|prime| candidate % prime != 0) {
            primes.push(candidate);
        }
    }
    count(primes)
}

/// The divisions that the primes cost each other, which outgrow all the rest.
pub fn divisions(size: i64) -> i64 {
    let primes = run(size);
    primes * (primes - 1) / 2
}
