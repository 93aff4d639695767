//! Slips of syntax, and habits from Prolog.

use chr_runtime::{Solver, Term, chr};

chr! {
    program Prolog;

    :- chr_constraint old/1.
    constraint count(n: u32), leq(x: Term, y: Term);
    constraint gcd/1;

    clause(n) :- count(n);
    at_most @ count(n) ==> n =< 3 | count(n + 1);
    equal   @ count(n) ==> n =:= 3 | count(n + 1);
    compute @ count(n) ==> m is n + 1, count(m);
    stop    @ count(0) <=> true.
    capital @ leq(X, X) <=> true;
    value   @ count(N) ==> N > 1 | count(N - 1);
    both    @ leq(x, y) ==> (x = 1 ; y = 1);
    atom    @ leq(x, _) ==> x = north;
    domain  @ leq(x, y) ==> x #< y;
    passive @ leq(x, y) # id, leq(y, x) ==> true pragma passive(id);
    modulo  @ count(n) ==> n mod 2 == 0 | true;
}

chr! {
    program Slips;

    constraint count(n: u32), seen(n: u32);
    constraint untyped(n), typed(u32);
    pub constraint public(n: u32);

    arrow   @ count(n) => seen(n);
    empty   @ count(_) <=> ;
    bars    @ count(n) ==> n > 1 | n > 2 | seen(n);
    broken  @ count(n) ==> let m = n +, seen(m);
    comma   @ count(n) ==> seen(n) seen(n);
    closure @ count(n) ==> let add = |m| m + n, seen(add(1));
    matched @ count(n) ==> match n { 0 => true, _ => fail };
    printed @ count(n) ==> println!("{n}");
    leaves  @ count(n) ==> { return; }, seen(n);
    unended @ count(n) ==> seen(n)
    next    @ seen(0) <=> true;
    #[inline]
    marked  @ seen(1) <=> untyped(1);
}

chr! {
    constraint nameless(n: u32);
}

chr! {
    #[cfg(test)]
    program Misplaced;

    #[cfg(test)]
    context limit: u32;
    constraint count(n: u32), fail;

    skips  @ count(n), count(m) ==> { if n == m { continue } }, count(n + m);
    tries  @ count(n) ==> let m = n.checked_sub(1)?, count(m);
    always @ #[passive(always)] count(1), count(2) ==> true;
}

chr! {
    #[precompiled]
    program Generic<T: Clone + std::fmt::Debug + 'static>;
    constraint item(value: T);
}

fn main() {
    let _ = chr_runtime::term!(f(_));
    Solver::<Prolog>::new().tell([Prolog::count(1), Prolog::gcd(1)]).unwrap();
    Solver::<Slips>::new().tell([Slips::public(1), Slips::untyped(1)]).unwrap();
}
