//! An interpreter for the register machine. Labels and addresses are any integers, as in the rules.

use rustc_hash::FxHashMap;

use crate::input::{Machine, Op};

pub fn run(size: i64) -> i64 {
    execute(&Machine::counting(size))
}

pub fn execute(machine: &Machine) -> i64 {
    let mut mem: FxHashMap<_, _> = machine.memory.iter().copied().collect();
    let program: FxHashMap<_, _> = machine.program.iter().map(|line| (line.0, line)).collect();
    let mut counter = 1;
    loop {
        let &(_, next, op, b, a) = program[&counter];
        counter = next;
        let (address, value) = match op {
            Op::Add => (a, mem[&a] + mem[&b]),
            Op::Sub => (a, mem[&a] - mem[&b]),
            Op::Mul => (a, mem[&a] * mem[&b]),
            Op::Div => (a, mem[&a] / mem[&b]),
            Op::Copy => (a, mem[&b]),
            Op::Load => (a, mem[&mem[&b]]),
            Op::Store => (mem[&a], mem[&b]),
            Op::Set => (a, b),
            Op::JumpIfZero if mem[&b] != 0 => continue,
            Op::Jump | Op::JumpIfZero => {
                counter = a;
                continue;
            }
            Op::Halt => return mem[&machine.result],
        };
        mem.insert(address, value);
    }
}
