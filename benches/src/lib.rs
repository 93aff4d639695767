//! Benchmarks, and the comparison with other systems.
