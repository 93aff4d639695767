//! The ten workloads: their implementations, inputs, answers and targets.

use anyhow::Result;

use crate::{datalog, native, rules, untraced};

/// One problem, solved in several ways. Every implementation maps a size to one number.
#[derive(Clone, Copy, Debug)]
pub struct Workload {
    /// Its name, and the name of its twin in `prolog/`.
    pub name: &'static str,
    /// The size at which systems are compared.
    pub size: i64,
    /// The right answer at that size.
    pub answer: i64,
    /// How many times as fast as SWI-Prolog the best of CCHR, CHR++ and JCHR is.
    pub par: f64,
    /// The `chr!` program.
    pub rules: fn(i64) -> Result<i64>,
    /// The same program without trace hooks.
    pub untraced: fn(i64) -> Result<i64>,
    /// The same algorithm in plain Rust.
    pub native: fn(i64) -> i64,
    /// The same rules in Ascent, where Datalog can express them.
    pub ascent: Option<fn(i64) -> i64>,
    /// The two sizes between which growth is measured.
    pub scaling: [i64; 2],
    /// How the steps of the algorithm grow.
    pub time: Growth,
    /// How the data that it must hold grows.
    pub space: Growth,
}

/// How a cost depends on the size.
#[derive(Clone, Copy, Debug)]
pub enum Growth {
    /// As this power of the size.
    Power(i32),
    /// As a count taken by running the hand-written version.
    Counted(fn(i64) -> i64),
}

impl Growth {
    /// The factor by which the cost grows from one size to the other.
    #[must_use]
    #[expect(
        clippy::cast_precision_loss,
        reason = "sizes and counts are far below 2^52"
    )]
    pub fn factor(self, [from, to]: [i64; 2]) -> f64 {
        let cost = |size: i64| match self {
            Self::Power(exponent) => (size as f64).powi(exponent),
            Self::Counted(count) => count(size) as f64,
        };
        cost(to) / cost(from)
    }
}

const CONSTANT: Growth = Growth::Power(0);
const LINEAR: Growth = Growth::Power(1);
const QUADRATIC: Growth = Growth::Power(2);
const CUBIC: Growth = Growth::Power(3);

/// All workloads, in the order of the tables.
pub const WORKLOADS: [Workload; 10] = [
    Workload {
        name: "gcd",
        size: 100_000_000,
        answer: 5,
        par: 800.0,
        rules: rules::gcd::run,
        untraced: untraced::gcd::run,
        native: native::gcd::run,
        ascent: None,
        scaling: [100_000_000, 1_000_000_000],
        time: LINEAR,
        space: CONSTANT,
    },
    Workload {
        name: "fib",
        size: 1_000_000,
        answer: 534_400_663,
        par: 27.0,
        rules: rules::fib::run,
        untraced: untraced::fib::run,
        native: native::fib::run,
        ascent: None,
        scaling: [1_000_000, 10_000_000],
        time: LINEAR,
        space: CONSTANT,
    },
    Workload {
        name: "primes",
        size: 30_000,
        answer: 3245,
        par: 49.0,
        rules: rules::primes::run,
        untraced: untraced::primes::run,
        native: native::primes::run,
        ascent: None,
        scaling: [30_000, 300_000],
        time: Growth::Counted(native::primes::divisions),
        space: LINEAR,
    },
    Workload {
        name: "leq",
        size: 100,
        answer: 100,
        par: 29.0,
        rules: rules::leq::run,
        untraced: untraced::leq::run,
        native: native::leq::run,
        ascent: None,
        scaling: [30, 300],
        time: CUBIC,
        space: QUADRATIC,
    },
    Workload {
        name: "ram",
        size: 1_000_000,
        answer: 1_000_000,
        par: 90.0,
        rules: rules::ram::run,
        untraced: untraced::ram::run,
        native: native::ram::run,
        ascent: None,
        scaling: [1_000_000, 10_000_000],
        time: LINEAR,
        space: CONSTANT,
    },
    Workload {
        name: "tak",
        size: 1000,
        answer: 811,
        par: 7.1,
        rules: rules::tak::run,
        untraced: untraced::tak::run,
        native: native::tak::run,
        ascent: None,
        scaling: [200, 2000],
        time: Growth::Counted(native::tak::distinct_calls),
        space: Growth::Counted(native::tak::distinct_calls),
    },
    Workload {
        name: "mergesort",
        size: 65_536,
        answer: 31_514_923_475,
        par: 3.2,
        rules: rules::mergesort::run,
        untraced: untraced::mergesort::run,
        native: native::mergesort::run,
        ascent: None,
        scaling: [65_536, 655_360],
        time: Growth::Counted(native::mergesort::comparisons),
        space: LINEAR,
    },
    Workload {
        name: "union-find",
        size: 200_000,
        answer: 32_234,
        par: 2.9,
        rules: rules::union_find::run,
        untraced: untraced::union_find::run,
        native: native::union_find::run,
        ascent: None,
        scaling: [200_000, 2_000_000],
        time: LINEAR,
        space: LINEAR,
    },
    Workload {
        name: "closure",
        size: 1000,
        answer: 500_500,
        par: 7.0,
        rules: rules::closure::run,
        untraced: untraced::closure::run,
        native: native::closure::run,
        ascent: Some(datalog::closure),
        scaling: [300, 3000],
        time: QUADRATIC,
        space: QUADRATIC,
    },
    Workload {
        name: "queens",
        size: 10,
        answer: 724,
        par: 5.1,
        rules: rules::queens::run,
        untraced: untraced::queens::run,
        native: native::queens::run,
        ascent: None,
        scaling: [10, 12],
        time: Growth::Counted(native::queens::comparisons),
        space: LINEAR,
    },
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::{Machine, Op};

    #[test]
    fn every_implementation_agrees_on_small_inputs() {
        for workload in WORKLOADS {
            let largest = if workload.name == "queens" { 7 } else { 30 };
            for size in 1..=largest {
                let expected = (workload.native)(size);
                let case = format!("{} at {size}", workload.name);
                assert_eq!((workload.rules)(size).unwrap(), expected, "{case}");
                assert_eq!((workload.untraced)(size).unwrap(), expected, "{case}");
                if let Some(ascent) = workload.ascent {
                    assert_eq!(ascent(size), expected, "{case}");
                }
            }
        }
    }

    #[test]
    fn the_register_machine_runs_every_instruction() {
        let machine = Machine {
            memory: vec![(1, 0), (2, 0), (3, 0), (4, 0), (5, 0)],
            program: vec![
                (1, 2, Op::Set, 6, 1),
                (2, 3, Op::Set, 4, 2),
                (3, 4, Op::Copy, 1, 3),
                (4, 5, Op::Mul, 1, 3),
                (5, 6, Op::Div, 2, 3),
                (6, 7, Op::Store, 3, 2),
                (7, 8, Op::JumpIfZero, 5, 9),
                (8, 0, Op::Halt, 0, 0),
                (9, 10, Op::Load, 2, 5),
                (10, 11, Op::Add, 1, 5),
                (11, 12, Op::Sub, 2, 5),
                (12, 1, Op::Jump, 0, 7),
            ],
            result: 5,
        };
        let expected = 6 * 6 / 4 + 6 - 4;
        assert_eq!(native::ram::execute(&machine), expected);
        assert_eq!(rules::ram::execute(&machine).unwrap(), expected);
    }
}
