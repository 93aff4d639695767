//! The effect of each pass: the plan of a small program just before it, and just after.

use super::checked;
use crate::ir::Program;
use crate::{analyse, plan};

/// A program that the pass improves.
fn example(pass: &str) -> Program {
    let rules = match pass {
        "symmetry" => "constraint leq(x: Term, y: Term);
             antisymmetric @ leq(x, y), leq(y, x) <=> x = y;",
        "join_order" => "constraint run(at: u32), cell(address: u32, value: i64), load(at: u32, address: u32);
             step @ #[passive] cell(a, v), #[passive] load(at, a) / run(at) <=> v > 0 | true;",
        "early_guards" => "constraint ask(n: u32), number(n: u32);
             split @ #[passive] number(a), #[passive] number(b) / ask(n) <=> n > 1, a < n, a * b == n | true;",
        "head_indexes" => "constraint ask(x: Term), fact(f: Term), banned(x: Term);
             answer @ #[passive] fact(at(x, 1)) / ask(x) <=> absent banned(x) | true;",
        "guard_indexes" => "constraint fib(n: u32, value: u64), ask(f: Term), clause(v: Term);
             forget @ fib(n, _) / fib(m, _) <=> n == m + 2 | true;
             strike @ ask(f) / clause(v) <=> for g in members(v), unifiable(f, g) | true;",
        "partial_indexes" => "constraint test(address: u32), cell(address: u32, value: i64);
             zero @ #[passive] cell(a, 0) / test(a) <=> true;",
        "history" => "constraint edge(x: u32, y: u32), path(x: u32, y: u32);
             direct @ edge(x, y) ==> path(x, y);
             extend @ edge(x, y), path(y, z) ==> path(x, z);",
        "tail_calls" => "constraint count(n: u32);
             down @ count(n) <=> n > 0 | count(n - 1);",
        "shared_indexes" => "constraint ask(f: Term), fact(f: Term);
             known @ #[passive] fact(f) / ask(f) <=> true;
             doubtful @ #[passive] fact(g) / ask(f) <=> unifiable(f, g) | fail;",
        "shared_lookups" => "constraint run(at: u32), jump(at: u32, to: u32);
             stop @ #[passive] jump(at, to) / run(at) <=> to < at | true;
             skip @ #[passive] jump(at, to) / run(at) <=> to > at | fail;",
        "in_place" => "constraint add(key: u32), count(key: u32, n: u64);
             bump @ add(k), #[passive] count(k, n) <=> count(k, n + 1);",
        "shorter_side" => "constraint ask(a: u32, b: u32), edge(from: u32, to: u32);
             between @ #[passive] edge(a, x), #[passive] edge(x, b) / ask(a, b) <=> true;",
        "ranges" => "constraint ask(at: u32), stay(from: u32, to: u32);
             present @ #[passive] stay(from, to) / ask(at) <=> from <= at, at < to | true;",
        "waking" => "constraint half(n: u32, result: Term);
             tabled @ half(n, a) / half(n, b) <=> a = b;
             compute @ half(n, result) ==> result = { n / 2 };",
        "unreached" => "constraint ask(n: u32), known(n: u32);
             default @ ask(_) <=> true;
             late @ ask(0) <=> known(0);",
        "late_storage" => "constraint ask(n: u32), answer(n: u32);
             reply @ ask(n) ==> answer(n);
             done @ ask(_) <=> true;",
        "partnerless" => "constraint ask(n: u32), known(n: u32);
             hit @ known(n) / ask(n) <=> true;
             miss @ ask(_) <=> fail;",
        _ => panic!("the pass `{pass}` needs an example here"),
    };
    checked(&format!("program P; {rules}"))
}

fn assert_effect(pass: &str, before: &str, after: &str) {
    assert_ne!(before, after, "`{pass}` does nothing to its example");
    insta::assert_snapshot!(pass, format!("# before\n{before}\n# after\n{after}"));
}

#[test]
fn passes_over_one_rule() {
    for (position, (name, pass)) in plan::PASSES.into_iter().enumerate() {
        let program = example(name);
        let print = |plan: &_| analyse::print::whole(&analyse::naive(&program, plan));
        let mut plan = plan::naive(&program);
        for (_, earlier) in &plan::PASSES[..position] {
            earlier(&program, &mut plan);
        }
        let before = print(&plan);
        pass(&program, &mut plan);
        assert_effect(name, &before, &print(&plan));
    }
}

#[test]
fn passes_over_the_whole_program() {
    for (position, (name, pass)) in analyse::PASSES.into_iter().enumerate() {
        let program = example(name);
        let mut whole = analyse::naive(&program, &plan::program(&program));
        for (_, earlier) in &analyse::PASSES[..position] {
            earlier(&mut whole);
        }
        let before = analyse::print::whole(&whole);
        pass(&mut whole);
        assert_effect(name, &before, &analyse::print::whole(&whole));
    }
}
