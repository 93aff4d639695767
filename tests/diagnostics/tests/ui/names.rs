//! Every mistake in a block is reported at once, and its uses stay quiet.

use chr_runtime::{Solver, Term, chr};

chr! {
    program Names;

    constraint edge(from: u32, to: u32), path(from: u32, to: u32), same(x: Term, y: Term), stop;
    constraint edge(length: u32);
    constraint pair(a: u32, a: u32);

    misspelt  @ edge(a, b) ==> pth(a, b);
    in_head   @ edeg(a, b) ==> path(a, b);
    unknown   @ stop ==> elsewhere(1);
    too_few   @ edge(a, b) ==> path(a + b);
    too_many  @ stop(1) ==> true;
    unbound   @ same(x, _) ==> same(x, y);
    near      @ same(left, _) ==> same(left, lefd);
    twice     @ stop ==> true;
    twice     @ stop ==> true;
    slash     @ edge(a, b) / path(a, b) ==> stop;
    binds     @ same(x, y) <=> x = y | stop;
    creates   @ stop ==> fresh x | same(x, x);
    mixed     @ same(x, _), edge(x, _) ==> stop;
    computes  @ same(x, { 1 + 1 }) ==> same(x, x);
    sum       @ edge(a, a + 1) ==> path(a, a);
    term_sum  @ same(x, y) ==> same(x + 1, y);
    misplaced @ edge(a, b) ==> absent path(a, b), stop;
    no_bar    @ edge(a, b) ==> helper(a, b), stop;
    star      @ same(*, _) ==> stop;
    field     @ stop ==> same(1.5, 'c');
}

fn helper(a: u32, b: u32) -> bool {
    a < b
}

fn main() {
    let mut solver = Solver::<Names>::new();
    solver.tell([Names::edge(1, 2), Names::pair(1, 2), Names::stop()]).unwrap();
    let _: Vec<(u32, u32)> = solver.store().path().collect();
}
