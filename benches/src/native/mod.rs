//! Each workload's algorithm in plain Rust, with the data structures a programmer would pick.

pub mod closure;
pub mod fib;
pub mod gcd;
pub mod leq;
pub mod mergesort;
pub mod primes;
pub mod queens;
pub mod ram;
pub mod tak;
pub mod union_find;
