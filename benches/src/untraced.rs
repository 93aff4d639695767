//! The workloads compiled a second time, without the hooks that tracing needs.

#![expect(
    clippy::duplicate_mod,
    reason = "both builds must have the very same rules"
)]

macro_rules! untraced {
    ($($program:tt)*) => { chr_runtime::chr! { #[__untraced] $($program)* } };
}
use untraced as chr;

#[path = "rules/closure.rs"]
pub mod closure;
#[path = "rules/fib.rs"]
pub mod fib;
#[path = "rules/gcd.rs"]
pub mod gcd;
#[path = "rules/leq.rs"]
pub mod leq;
#[path = "rules/mergesort.rs"]
pub mod mergesort;
#[path = "rules/primes.rs"]
pub mod primes;
#[path = "rules/queens.rs"]
pub mod queens;
#[path = "rules/ram.rs"]
pub mod ram;
#[path = "rules/tak.rs"]
pub mod tak;
#[path = "rules/union_find.rs"]
pub mod union_find;
