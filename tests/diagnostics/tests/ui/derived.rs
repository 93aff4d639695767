use chr_runtime::{Solver, Term, chr};

chr! {
    program Misuses;
    constraint item(n: u32), note(n: u32), bind(x: Term);
    #[derived]
    constraint big(n: u32), open(x: Term);

    big(0) <=> true;
    item(n) <=> big(n);
    item(n) ==> big(n), note(n);
    item(n), bind(x) ==> x = 1, big(n);
    item(n) ==> either { big(n) } or { big(0) };
    item(n) ==> not { big(n) } | note(n);
    item(n), #[passive] note(n) ==> big(n);
}

chr! {
    program Cycle;
    constraint node(n: u32);
    #[derived]
    constraint wins(n: u32), loses(n: u32), size(n: usize);

    node(n) ==> absent loses(n) | wins(n);
    wins(n) ==> loses(n + 1);
    node(_) ==> let n = count of size(_) | size(n);
}

chr! {
    program Orders;
    constraint item(n: u32), pop(m: u32);

    pop(m), #[min(m)] item(_) <=> true;
    pop(_), #[newest] #[oldest] item(_) <=> true;
    pop(_) <=> let n = average p of item(p) | item(n);
}

chr! {
    program Fine;
    constraint item(n: u32);
    #[derived]
    constraint big(n: u32);

    item(n) ==> big(n);
}

fn main() {
    let mut solver = Solver::<Fine>::new();
    let _ = solver.tell(Fine::big(1));
    let _ = solver.retract(Fine::big(1));
}
