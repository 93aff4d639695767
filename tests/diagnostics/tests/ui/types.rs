//! Wrong types, each reported once though a rule is compiled for each of its heads.

use chr_runtime::{Solver, Term, chr};

chr! {
    program Types;

    constraint edge(from: u32, to: u32), name(text: String), any(x: Term), ratio(r: f64);

    body     @ edge(a, _), edge(_, a) ==> name(a);
    literal  @ edge(0, 0) ==> name(0);
    pattern  @ edge("one", _) ==> true;
    variant  @ edge(Some(a), _) ==> edge(a, a);
    guard    @ edge(a, b) ==> a + b | true;
    compare  @ edge(a, _), name(text) ==> a < text | true;
    join     @ edge(a, _), name(a) ==> true;
    term     @ any(x) ==> edge(x, 1);
    no_term  @ ratio(r) ==> any(r);
    iterate  @ edge(a, _) ==> for b in a { edge(b, b) };
    method   @ name(text) ==> text.is_blank() | true;
    ordered  @ any(x), edge(a, _) ==> x < a | true;
    formula  @ any(x), ratio(r) ==> x < r;
}

fn main() {
    let mut solver = Solver::<Types>::new();
    solver.tell(Types::edge(1, "two")).unwrap();
    solver.store().edges();
}
