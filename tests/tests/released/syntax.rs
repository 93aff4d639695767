//! Each kind of head, guard goal and body goal. A rule reports what it found in `out`.

use std::collections::BTreeMap;

use chr_runtime::fd::{Domain, Formula};
use chr_runtime::{ErrorKind, Goal, Solver, Term, chr, fd, term};

const LIMIT: u32 = 100;

#[derive(Clone, Debug, PartialEq)]
enum Op {
    Add(i64, i64),
    Negate { value: i64 },
}

chr! {
    program Tour;
    context prices: BTreeMap<String, u32>;

    constraint out(t: Term), number(n: u32), op(op: Op), pair(p: (i64, bool)), word(w: String);
    constraint colour(name: &str), weight(w: f64), shape(t: Term), twins(a: Term, b: Term);
    constraint bell, ear, lonely(n: u32), friend(n: u32, name: char), relate(a: Term, b: Term);
    constraint pick(list: Term), judge(x: Term), sign(n: i64), basket(text: String), coin, huge(n: u64);
    constraint bind(x: Term), paint(a: Term, b: Term, c: Term), sum(xs: Term), nest(n: u32);
    private constraint hidden(n: u32);

    number(0) <=> out("zero");
    number(1..=3) <=> out("few");
    number(LIMIT) <=> hidden(LIMIT | 1);
    number(n) <=> for d in 2..n, n % d == 0 | out(factor(d));
    number(n) <=> let Some(rest) = n.checked_sub(10), (rest | 1) > 1 | out(rest);
    op(Op::Add(a, b)) <=> out({ a + b });
    op(Op::Negate { value }) <=> let negated = -value, out(negated);
    pair((x, _)) <=> let 1..=9 = x, out(x);
    word("stop") <=> fail;
    colour("red") <=> true;
    weight(a), weight(b) <=> weight(a + b);

    shape(3) <=> out("three");
    shape("north") <=> out([]);
    shape(at(x, 1)) <=> out(row(x, _));
    shape([]) <=> out("empty");
    shape([f, g | rest]) <=> out([g, f | rest]);
    twins(x, x) <=> out("same");

    bell, #[passive] ear <=> out("heard");
    lonely(n) <=> absent friend(n, _) | out(n);

    relate(a, b) ==> a == b | out("identical");
    relate(a, b) ==> a != b, is_var(a), is_ground(b) | out("open");
    relate(a, b) ==> unifiable(a, b) | out("unifiable");
    relate(a, b) ==> instance_of(b, a) | out("instance");
    relate(a, b) ==> covers(a, b) | out("covers");
    pick(list) <=> for x in members(list), x == 0 | out("zero");
    pick(list) <=> for (x, rest) in select(list), x > 4 | out([x | rest]);

    judge(x) <=> not { x = 7 }, entailed { x < 5 } | out("small");
    judge(x) <=> possible { x < 5 } | out("perhaps");
    nest(n) <=> not { nest(n + 1) } | true;

    sign(n) <=> if n < 0 { out("minus") } else if n == 0 { true } else { out("plus") }, if n > 9 { out("big") };
    basket(text) <=> let mut count = 0, { count += text.split(' ').count(); }, out(count),
        for name in text.split(' ') { if let Some(price) = prices.get(&name) { out(price) } };
    coin <=> either { out("heads") } or { fail } or { choose n in (1..).map(|n| n * 2), out(n) };
    huge(n) <=> out(n);
    bind(x) <=> fresh y, fresh (u, v), x = f(y, u, v), y = u, u = 1, v = [y];

    paint(a, b, c) <=> a in ["red", "green"], b in vec!["red"], c in Domain::from(["red", "green", "blue"]),
        all_different(a, b, c), label [a, b, c];
    sum(xs) <=> fresh (x, y, z), xs = [x, y, z], x in 1..=4, y in 1..5, z in 0..=9, all_different(xs),
        x + 2 * y <= z, z - x >= 5, y > 1, x < 2 || !(y == 2 && z != 9), post Formula::less(&z, 8), label xs;

    #[allow(dead_code)]
    coin <=> true;
}

fn store_after(goal: impl Into<Goal<Tour>>) -> String {
    let mut solver = Solver::<Tour>::with_context([("tea".to_owned(), 3)].into());
    solver.tell(goal).unwrap();
    solver.store().to_string().trim_end().replace('\n', " ")
}

fn error_of(goal: Goal<Tour>) -> ErrorKind {
    Solver::<Tour>::new().tell(goal).unwrap_err().kind()
}

#[test]
fn heads_are_rust_patterns() {
    assert_eq!(
        store_after([0, 2, LIMIT].map(Tour::number)),
        "out(few) out(zero) hidden(101)"
    );
    let ops = [Op::Add(4, 6), Op::Negate { value: -9 }];
    assert_eq!(store_after(ops.map(Tour::op)), "out(9) out(10)");
    assert_eq!(
        store_after(["red", "blue"].map(Tour::colour)),
        "colour(\"blue\")"
    );
    assert_eq!(store_after([0.5, 0.25].map(Tour::weight)), "weight(0.75)");
    assert_eq!(error_of(Tour::word("stop".to_owned())), ErrorKind::Failed);
}

#[test]
fn heads_are_term_patterns() {
    for (shape, store) in [
        (term!(3), "out(three)"),
        (term!("north"), "out([])"),
        (term!(at(5, 1)), "out(row(5,_0))"),
        (term!(at(5, 2)), "shape(at(5,2))"),
        (term!([]), "out(empty)"),
        (term!([1, 2, 3]), "out([2,1,3])"),
    ] {
        assert_eq!(store_after(Tour::shape(shape)), store);
    }
}

#[test]
fn matching_waits_for_a_binding() {
    let mut solver = Solver::<Tour>::new();
    let [x, y] = solver.fresh_array();
    solver.tell(Tour::twins(&x, &y)).unwrap();
    assert_eq!(solver.store().to_string(), "twins(_0, _1)\n");
    solver.tell(Goal::unify(&x, &y)).unwrap();
    assert_eq!(solver.store().to_string(), "out(same)\n");

    solver.tell(Tour::bind(&x)).unwrap();
    assert_eq!(solver.resolve(&y), term!(f(1, 1, [1])));
    let z = solver.fresh();
    assert_eq!(solver.admits(Goal::unify(&z, term!(f(z)))), Ok(false));
}

#[test]
fn a_passive_head_starts_no_search() {
    assert_eq!(store_after([Tour::ear(), Tour::bell()]), "out(heard)");
    assert_eq!(store_after([Tour::bell(), Tour::ear()]), "bell ear");
}

#[test]
fn guards_test_and_search() {
    assert_eq!(
        store_after([35, 13, 7].map(Tour::number)),
        "out(3) out(factor(5)) number(7)"
    );
    assert_eq!(
        store_after([Tour::friend(1, 'a'), Tour::lonely(1), Tour::lonely(2)]),
        "out(2) lonely(1) friend(1, 'a')"
    );
    assert_eq!(store_after(Tour::pick([5, 0])), "out(zero)");
    assert_eq!(store_after(Tour::pick([1, 5, 6])), "out([5,1,6])");
}

#[test]
fn guards_relate_terms() {
    let mut solver = Solver::<Tour>::new();
    let x = solver.fresh();
    for (a, b, expected) in [
        (term!(1), term!(1), "covers identical instance unifiable"),
        (term!(x), term!(1), "instance open unifiable"),
        (term!(at(*)), term!(at(x)), "covers instance unifiable"),
        (term!(at(1)), term!(at(x)), "unifiable"),
        (term!(1), term!(2), ""),
    ] {
        let mut found: Vec<_> = solver.hypothetically(|solver| {
            solver.tell(Tour::relate(a, b)).unwrap();
            solver.store().out().map(|t| t.to_string()).collect()
        });
        found.sort();
        assert_eq!(found.join(" "), expected);
    }
}

#[test]
fn guards_ask_the_domains() {
    for (values, expected) in [
        (1..=4, Some("small")),
        (4..=8, Some("perhaps")),
        (5..=8, None),
    ] {
        let mut solver = Solver::<Tour>::new();
        let x = solver.fresh();
        solver.tell(fd!(x in values)).unwrap();
        solver.tell(Tour::judge(x)).unwrap();
        assert_eq!(solver.store().out().next(), expected.map(Term::symbol));
    }
}

#[test]
fn bodies_branch_and_loop() {
    assert_eq!(
        store_after([-1, 0, 10].map(Tour::sign)),
        "out(big) out(minus) out(plus)"
    );
    assert_eq!(
        store_after(Tour::basket("tea gold".to_owned())),
        "out(2) out(3)"
    );
    assert_eq!(store_after(Tour::pair((4, true))), "out(4)");
    assert_eq!(error_of(Tour::pair((0, true))), ErrorKind::Failed);
}

#[test]
fn the_context_can_change() {
    let mut solver = Solver::<Tour>::new();
    solver.context_mut().insert("gold".to_owned(), 90);
    assert_eq!(solver.context().len(), 1);
    solver.tell(Tour::basket("gold".to_owned())).unwrap();
    assert_eq!(solver.store().to_string(), "out(1)\nout(90)\n");
}

#[test]
fn choices_are_lazy_and_in_order() {
    let mut solver = Solver::<Tour>::new();
    let found = solver.solutions(Tour::coin(), |s| s.store().to_string());
    let found: Result<String, _> = found.take(3).collect();
    assert_eq!(found.unwrap(), "out(heads)\nout(2)\nout(4)\n");
}

#[test]
fn bodies_post_finite_domain_constraints() {
    let mut solver = Solver::<Tour>::new();
    let [a, b, c, xs] = solver.fresh_array();
    solver.tell(Tour::paint(&a, &b, &c)).unwrap();
    assert_eq!(
        solver.resolve(&term!([a, b, c])),
        term!(["green", "red", "blue"])
    );

    let found = solver.solutions(Tour::sum(&xs), |s| s.resolve(&xs).to_string());
    let mut found = found.collect::<Result<Vec<_>, _>>().unwrap();
    found.sort();
    assert_eq!(found, ["[1,2,6]", "[1,2,7]", "[1,3,7]"]);
}

#[test]
fn the_limits_of_the_language_are_errors() {
    assert_eq!(error_of(Tour::huge(u64::MAX)), ErrorKind::Conversion);
    assert_eq!(error_of(Tour::nest(0)), ErrorKind::NestingLimit);
}

#[test]
fn terms_compare_as_integers_and_a_star_is_the_wildcard() {
    chr! {
        program Ranges;
        constraint range(low: Term, high: Term), pattern(t: Term);

        range(low, high) <=> 0 <= low, low < high | pattern(at(low, *));
    }

    let mut solver = Solver::<Ranges>::new();
    let [high, other] = solver.fresh_array();
    solver
        .tell([Ranges::range(1, &high), Ranges::range(high.clone(), other)])
        .unwrap();
    assert_eq!(solver.store().pattern().count(), 0);
    solver.tell(chr_runtime::Goal::unify(high, 2)).unwrap();
    assert_eq!(
        solver.store().to_string(),
        "range(2, _0)\npattern(at(1,_))\n"
    );
}
