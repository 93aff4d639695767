use chr_runtime::{Goal, Solver, Term, chr, fd, term};
use insta::assert_snapshot;

fn half(n: u32) -> Option<u32> {
    n.is_multiple_of(2).then_some(n / 2)
}

chr! {
    program Guards;

    constraint number(n: u32), divisor(n: u32), lonely(n: u32), banned(n: u32), check(n: u32);
    constraint clause(v: Term), refuted(f: Term), pattern(p: Term), wait(x: Term), small(x: Term);
    constraint out(t: Term);

    halve   @ number(n) <=> n > 0, let Some(k) = half(n) | number(k);
    factor  @ divisor(n) <=> for d in 2..n, n % d == 0 | out(factor(n, d));
    alone   @ lonely(n) <=> absent lonely(n), absent banned(_) | out(alone(n));
    refuse  @ banned(n), check(n) <=> fail;
    probe   @ number(n) ==> not { check(n) } | out(banned(n));
    strike  @ refuted(f) / clause(v) <=> for (g, rest) in select(v), f == g | clause(rest);
    sweep   @ pattern(p) / clause(v) <=> for (g, rest) in select(v), covers(p, g) | clause(rest);
    ready   @ wait(x) <=> !is_var(x), is_ground(x) | out(x);
    sure    @ small(x) <=> entailed { x < 5 } | out("sure");
    never   @ small(x) <=> possible { x < 5 } | out("maybe");
}

#[test]
fn let_for_absent_and_not() {
    let mut solver = Solver::<Guards>::new();
    solver
        .tell([
            Guards::divisor(15),
            Guards::divisor(7),
            Guards::lonely(1),
            Guards::banned(3),
            Guards::lonely(2),
        ])
        .unwrap();
    solver
        .tell([Guards::number(12), Guards::number(5)])
        .unwrap();
    assert_snapshot!(solver.store(), @r"
    number(3)
    number(5)
    divisor(7)
    lonely(2)
    banned(3)
    out(alone(1))
    out(banned(3))
    out(factor(15,3))
    ");
}

#[test]
fn searches_through_members_use_indexes_both_ways() {
    let mut solver = Solver::<Guards>::new();
    let x = solver.fresh();
    solver
        .tell([
            Guards::refuted(term!(f(1))),
            Guards::clause(term!([f(1), f(x), g(1, 2), h(3)])),
        ])
        .unwrap();
    solver.tell(Guards::pattern(term!(g(*, 2)))).unwrap();
    assert_eq!(
        solver
            .store()
            .clause()
            .map(|v| v.to_string())
            .collect::<Vec<_>>(),
        ["[f(_0),h(3)]"]
    );
    solver.tell(Goal::unify(&x, 1)).unwrap();
    assert_eq!(solver.store().clause().collect::<Vec<_>>(), [term!([h(3)])]);
    assert!(!Solver::<Guards>::plan().contains("clause(v) by scan"));
}

#[test]
fn tests_on_terms_see_bindings_and_domains() {
    let mut solver = Solver::<Guards>::new();
    let [x, y, z] = solver.fresh_array();
    solver
        .tell([
            Guards::wait(&x),
            Goal::unify(&x, term!(f(y))),
            Goal::unify(&y, 1),
        ])
        .unwrap();
    solver
        .tell([
            fd!(z in 1..=9).into(),
            Guards::small(&z),
            fd!(z < 4).into(),
            Guards::small(&z),
        ])
        .unwrap();
    assert_eq!(
        solver.store().to_string(),
        "out(f(1))\nout(maybe)\nout(sure)\n"
    );
}

chr! {
    program Pairing;

    constraint offer(n: i64), demand(n: i64), deal(n: i64);

    demand(least), offer(n) <=> not { if n >= least { fail } } | deal(n);
}

#[test]
fn a_removed_head_goes_on_to_the_next_partner_after_a_failed_not() {
    let mut solver = Solver::<Pairing>::new();
    solver
        .tell([Pairing::offer(1), Pairing::offer(5), Pairing::demand(3)])
        .unwrap();
    assert_eq!(solver.store().to_string(), "offer(1)\ndeal(5)\n");
}

chr! {
    program Probing;

    constraint ask, probe, seen;

    ask <=> not { probe, if absent ask {} else { fail } } | seen;
}

#[test]
fn an_absent_inside_a_not_sees_the_heads() {
    let mut solver = Solver::<Probing>::new();
    solver.tell(Probing::ask()).unwrap();
    assert_eq!(solver.store().to_string(), "seen\n");
}

chr! {
    program Comparing;

    constraint max(a: Term, b: Term, m: Term), first(a: Term, b: Term), sign(a: Term, zero: i64);
    constraint sorted(pair: Term), out(t: Term);

    max(a, b, m) <=> a <= b | m = b;
    max(a, b, m) <=> a > b | m = a;
    first(a, b) <=> if a.cmp(&b).is_lt() { out(a) } else { out(b) };
    sign(a, _) <=> 0 < a | out("positive");
    sign(a, zero) <=> zero >= a | out("other");
    sorted(pair) <=> let a = pair.args()[0].clone(), let b = pair.args()[1].clone(), a > b | out("reversed");
    sorted(pair) <=> let [a, b] = pair.args(), a < b | out("sorted");
}

#[test]
fn a_comparison_of_terms_waits_for_integers() {
    let mut solver = Solver::<Comparing>::new();
    let [x, y, m] = solver.fresh_array();
    solver
        .tell([
            Comparing::max(&x, &y, &m),
            Comparing::max(1, "a", 1),
            Comparing::sign(&x, 0),
            Comparing::sign(-1, 0),
            Comparing::sorted(term!(pair(x, y))),
            Comparing::sorted(term!(pair(y, x))),
        ])
        .unwrap();
    assert_eq!(solver.store().out().count(), 1);
    solver.tell(fd!(x == 9, y == 1)).unwrap();
    assert_eq!(solver.resolve(&m), 9);
    solver.tell(Comparing::first("b", "a")).unwrap();
    assert_eq!(
        solver.store().to_string(),
        "max(1, a, 1)\nout(a)\nout(other)\nout(positive)\nout(reversed)\nout(sorted)\n"
    );
}
