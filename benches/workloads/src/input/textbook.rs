//! The inputs of the ten textbook programs.

use std::iter::successors;

/// The number whose greatest common divisor with the size is asked for.
pub const GCD_PARTNER: i64 = 5;

/// Fibonacci numbers are taken modulo this.
pub const FIB_MODULUS: i64 = 1_000_000_007;

/// An operation of the register machine, on the operands `b` and `a`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// `mem[a] += mem[b]`
    Add,
    /// `mem[a] -= mem[b]`
    Sub,
    /// `mem[a] *= mem[b]`
    Mul,
    /// `mem[a] /= mem[b]`
    Div,
    /// `mem[a] = mem[b]`
    Copy,
    /// `mem[a] = mem[mem[b]]`
    Load,
    /// `mem[mem[a]] = mem[b]`
    Store,
    /// `mem[a] = b`
    Set,
    /// Goes to label `a`.
    Jump,
    /// Goes to label `a` if `mem[b]` is zero.
    JumpIfZero,
    /// Stops the machine.
    Halt,
}

/// A label, the next label, an operation, and its operands `b` and `a`.
pub type Instruction = (i64, i64, Op, i64, i64);

/// A program for the register machine, which starts at label 1.
#[derive(Clone, Debug)]
pub struct Machine {
    /// Addresses and their first values.
    pub memory: Vec<(i64, i64)>,
    /// The instructions.
    pub program: Vec<Instruction>,
    /// The address that holds the answer at the end.
    pub result: i64,
}

impl Machine {
    /// Counts one register down from `rounds` and another one up.
    #[must_use]
    pub fn counting(rounds: i64) -> Self {
        Self {
            memory: vec![(1, 1), (2, rounds), (3, 0)],
            program: vec![
                (1, 2, Op::Add, 1, 3),
                (2, 3, Op::Sub, 1, 2),
                (3, 1, Op::JumpIfZero, 2, 4),
                (4, 0, Op::Halt, 0, 0),
            ],
            result: 3,
        }
    }
}

/// The arguments of Takeuchi's function.
#[must_use]
pub fn tak_arguments(size: i64) -> (i64, i64, i64) {
    (size, size * 9 / 10, size * 81 / 100)
}

/// `size` distinct numbers to sort.
pub fn unsorted(size: i64) -> impl Iterator<Item = i64> {
    let numbers = successors(Some(1), |x| Some((1_103_515_245 * x + 12_345) % (1 << 31)));
    (0..size).zip(numbers).map(|(_, number)| number)
}

/// `size` pairs of nodes below `size`.
pub fn unions(size: i64) -> impl Iterator<Item = (i64, i64)> {
    let mut state = 1;
    let mut draw = move || {
        state = 48_271 * state % 2_147_483_647;
        state % size
    };
    (0..size).map(move |_| (draw(), draw()))
}

/// The edges of a chain.
pub fn chain(size: i64) -> impl Iterator<Item = (i64, i64)> {
    (0..size).map(|node| (node, node + 1))
}
