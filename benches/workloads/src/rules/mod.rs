//! The workloads as `chr!` programs. The textbook ones have twins in `benches/prolog`.

pub mod closure;
pub mod congruence;
pub mod cyk;
pub mod dijkstra;
pub mod fib;
pub mod gcd;
pub mod infer;
pub mod leq;
pub mod mergesort;
pub mod overlap;
pub mod pointsto;
pub mod primes;
pub mod queens;
pub mod ram;
pub mod sat;
pub mod sudoku;
pub mod tak;
pub mod triangles;
pub mod union_find;
