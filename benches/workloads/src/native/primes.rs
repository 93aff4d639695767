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
