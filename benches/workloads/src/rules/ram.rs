//! A register machine in which only the counter is active.

use anyhow::{Context, Result};
use chr_runtime::{Solver, chr};

use crate::input::{Machine, Op};

chr! {
    program Ram;

    constraint mem(address: i64, value: i64);
    constraint prog(label: i64, next: i64, op: Op, b: i64, a: i64);
    constraint counter(label: i64);

    add    @ #[passive] prog(l, next, Op::Add, b, a), #[passive] mem(b, y)
             / #[passive] mem(a, x), counter(l) <=> mem(a, x + y), counter(next);
    sub    @ #[passive] prog(l, next, Op::Sub, b, a), #[passive] mem(b, y)
             / #[passive] mem(a, x), counter(l) <=> mem(a, x - y), counter(next);
    mul    @ #[passive] prog(l, next, Op::Mul, b, a), #[passive] mem(b, y)
             / #[passive] mem(a, x), counter(l) <=> mem(a, x * y), counter(next);
    div    @ #[passive] prog(l, next, Op::Div, b, a), #[passive] mem(b, y)
             / #[passive] mem(a, x), counter(l) <=> mem(a, x / y), counter(next);
    copy   @ #[passive] prog(l, next, Op::Copy, b, a), #[passive] mem(b, y)
             / #[passive] mem(a, _), counter(l) <=> mem(a, y), counter(next);
    load   @ #[passive] prog(l, next, Op::Load, b, a), #[passive] mem(b, c), #[passive] mem(c, y)
             / #[passive] mem(a, _), counter(l) <=> mem(a, y), counter(next);
    save   @ #[passive] prog(l, next, Op::Store, b, a), #[passive] mem(b, y), #[passive] mem(a, c)
             / #[passive] mem(c, _), counter(l) <=> mem(c, y), counter(next);
    set    @ #[passive] prog(l, next, Op::Set, b, a)
             / #[passive] mem(a, _), counter(l) <=> mem(a, b), counter(next);
    jump   @ #[passive] prog(l, _, Op::Jump, _, a) / counter(l) <=> counter(a);
    branch @ #[passive] prog(l, _, Op::JumpIfZero, b, a), #[passive] mem(b, 0)
             / counter(l) <=> counter(a);
    pass   @ #[passive] prog(l, next, Op::JumpIfZero, b, _), #[passive] mem(b, y)
             / counter(l) <=> y != 0 | counter(next);
    halt   @ #[passive] prog(l, _, Op::Halt, _, _) / counter(l) <=> true;
}

pub fn run(size: i64) -> Result<i64> {
    execute(&Machine::counting(size))
}

pub fn execute(machine: &Machine) -> Result<i64> {
    let mut solver = Solver::<Ram>::new();
    for &(address, value) in &machine.memory {
        solver.tell(Ram::mem(address, value))?;
    }
    for &(label, next, op, b, a) in &machine.program {
        solver.tell(Ram::prog(label, next, op, b, a))?;
    }
    solver.tell(Ram::counter(1))?;
    let answer = solver
        .store()
        .mem()
        .find_map(|(address, value)| (address == machine.result).then_some(value));
    answer.context("the result register is missing")
}
