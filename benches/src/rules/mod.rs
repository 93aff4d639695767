//! The workloads as `chr!` programs. Each has a twin with the same rules in `prolog/`.
//!
//! The files take `chr` from this module so that [`crate::untraced`] can compile them again.

use chr_runtime::chr;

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
