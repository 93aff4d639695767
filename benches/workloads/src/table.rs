//! Every workload, with its size and its answer.

use anyhow::Result;

use self::Kind::{Joins, Logic, Textbook};
use crate::{native, rules};

/// One problem, solved in two ways. Both map a size to one number.
#[derive(Clone, Copy, Debug)]
pub struct Workload {
    /// Its name on the command line and in the tables.
    pub name: &'static str,
    /// The size at which systems are compared.
    pub size: i64,
    /// The right answer at that size.
    pub answer: i64,
    /// The group that it is judged in.
    pub kind: Kind,
    /// The `chr!` program.
    pub rules: fn(i64) -> Result<i64>,
    /// The same algorithm in plain Rust.
    pub native: fn(i64) -> i64,
}

impl Workload {
    /// Whether it is not one of the textbook programs.
    #[must_use]
    pub fn is_untuned(&self) -> bool {
        !matches!(self.kind, Textbook { .. })
    }
}

/// What a workload stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A program on which CHR systems are usually compared.
    Textbook {
        /// The time of the best of CCHR, CHR++ and JCHR over that of the first release.
        lead: f64,
    },
    /// An untuned program over terms, logic variables, search or finite domains.
    Logic,
    /// An untuned program that joins Rust values.
    Joins,
}

macro_rules! workload {
    ($module:ident, $($rest:tt)*) => { workload!($module as stringify!($module), $($rest)*) };
    ($module:ident as $name:expr, $size:expr, $answer:expr, $kind:expr) => {
        Workload {
            name: $name,
            size: $size,
            answer: $answer,
            kind: $kind,
            rules: rules::$module::run,
            native: native::$module::run,
        }
    };
}

/// All workloads, in the order of the tables.
#[expect(clippy::approx_constant, reason = "a lead was measured as 3.14")]
pub const WORKLOADS: [Workload; 19] = [
    workload!(gcd, 100_000_000, 5, Textbook { lead: 3.14 }),
    workload!(fib, 1_000_000, 534_400_663, Textbook { lead: 1.84 }),
    workload!(primes, 30_000, 3245, Textbook { lead: 4.0 }),
    workload!(leq, 100, 100, Textbook { lead: 1.25 }),
    workload!(ram, 1_000_000, 1_000_000, Textbook { lead: 6.12 }),
    workload!(tak, 1000, 811, Textbook { lead: 0.73 }),
    workload!(mergesort, 65_536, 31_514_923_475, Textbook { lead: 2.09 }),
    workload!(union_find as "union-find", 200_000, 32_234, Textbook { lead: 1.16 }),
    workload!(closure, 1000, 500_500, Textbook { lead: 1.97 }),
    workload!(queens, 10, 724, Textbook { lead: 0.9 }),
    workload!(infer, 600, 856_948_191, Logic),
    workload!(sat, 8, 1070, Logic),
    workload!(sudoku, 60, 966_627_868, Logic),
    workload!(congruence, 100_000, 27_386, Logic),
    workload!(dijkstra, 50_000, 12_219_503, Joins),
    workload!(triangles, 60_000, 3467, Joins),
    workload!(pointsto, 10_000, 186_402, Joins),
    workload!(cyk, 150, 55_672, Joins),
    workload!(overlap, 8000, 19_680, Joins),
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::{Machine, Op};

    #[test]
    fn the_rules_agree_with_plain_rust_on_small_inputs() {
        for workload in WORKLOADS {
            let sizes = match (workload.name, workload.kind) {
                ("queens", _) => (1..=7).collect(),
                ("sat" | "sudoku", _) => vec![1],
                ("infer" | "cyk", _) => vec![1, 2, 10],
                (_, Textbook { .. }) => (1..=30).collect(),
                _ => vec![1, 2, 10, 500],
            };
            for size in sizes {
                let (rules, native) = ((workload.rules)(size).unwrap(), (workload.native)(size));
                assert_eq!(rules, native, "{} at {size}", workload.name);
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
