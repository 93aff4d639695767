use chr_runtime::{Solver, Term, chr, term};
use insta::assert_snapshot;

#[derive(Clone, Debug, PartialEq)]
enum Op {
    Add(i64, i64),
    Neg(Box<Op>),
    Named { name: String, weight: f64 },
    Nop,
}

chr! {
    pub program Patterns;

    constraint op(op: Op);
    constraint cell(at: (i32, i32), label: String);
    constraint column(x: i32);
    constraint digit(n: u8);
    constraint sum(items: Vec<i64>, total: i64);
    constraint out(text: String);

    op(Op::Add(a, a)) <=> out(format!("twice {a}"));
    op(Op::Add(a, b)) <=> out((a + b).to_string());
    op(Op::Neg(inner)) <=> op(*inner);
    op(Op::Named { name, weight }) <=> weight > 0.5, name.len() > 1 | out(name), out(name + "!");
    op(Op::Nop) <=> true;
    cell(_, "skip" | "drop") <=> true;
    column(x) / cell((x, _), label) <=> out(label);
    digit(n @ 1..=9) <=> out(n.to_string());
    sum(items, total) <=> let [first, rest @ ..] = &items[..] | sum(rest, total + first);
}

#[test]
fn rust_patterns_match_private_types() {
    let mut solver = Solver::<Patterns>::new();
    let named = Op::Named {
        name: "ab".into(),
        weight: 1.0,
    };
    solver
        .tell(
            [
                Op::Add(2, 2),
                Op::Neg(Box::new(Op::Add(1, 2))),
                named,
                Op::Nop,
            ]
            .map(Patterns::op),
        )
        .unwrap();
    for (at, label) in [((1, 1), "a"), ((2, 1), "b"), ((1, 2), "drop")] {
        solver.tell(Patterns::cell(at, label.into())).unwrap();
    }
    solver
        .tell([
            Patterns::column(1),
            Patterns::digit(0),
            Patterns::digit(7),
            Patterns::sum(vec![1, 2, 3], 0),
        ])
        .unwrap();
    assert_snapshot!(solver.store(), @r#"
    cell((2, 1), "b")
    column(1)
    digit(0)
    sum([], 6)
    out("3")
    out("7")
    out("a")
    out("ab!")
    out("ab")
    out("twice 2")
    "#);
}

chr! {
    pub program Order;

    constraint leq(x: Term, y: Term);

    reflexive     @ leq(x, x) <=> true;
    antisymmetric @ leq(x, y), leq(y, x) <=> x = y;
    idempotent    @ leq(x, y) / leq(x, y) <=> true;
    transitive    @ leq(x, y), leq(y, z) ==> leq(x, z);
}

#[test]
fn aliasing_wakes_and_reindexes() {
    let mut solver = Solver::<Order>::new();
    let [a, b, c] = solver.fresh_array();
    solver
        .tell([Order::leq(&a, &b), Order::leq(&b, &c)])
        .unwrap();
    assert_eq!(
        solver.store().to_string(),
        "leq(_0, _1)\nleq(_0, _2)\nleq(_1, _2)\n"
    );
    solver.tell(Order::leq(&c, &a)).unwrap();
    assert_eq!(solver.store().leq().count(), 0);
    assert_eq!(solver.resolve(&a), solver.resolve(&c));
}

chr! {
    program Shapes;

    constraint fact(f: Term);
    constraint query(x: Term);
    constraint out(t: Term);
    constraint bind(a: Term, b: Term);

    bind(a, b) <=> a = b;
    query(x) / fact(at(x, 1)) <=> out(found(x));
    fact([f, "north" | rest]) <=> out([rest, f]);
    #[passive] fact("late"), query(0) <=> out("paired");
}

#[test]
fn a_binding_inside_a_key_is_followed() {
    let mut solver = Solver::<Shapes>::new();
    let [f, x] = solver.fresh_array();
    solver
        .tell([
            Shapes::fact(&f),
            Shapes::bind(&f, term!(at(x, 1))),
            Shapes::bind(&x, 5),
            Shapes::query(5),
        ])
        .unwrap();
    solver.tell(Shapes::fact(term!([1, "north", 2]))).unwrap();
    assert_eq!(
        solver.store().to_string(),
        "query(5)\nout([[2],1])\nout(found(5))\n"
    );
}

#[test]
fn a_passive_head_starts_no_search() {
    let mut solver = Solver::<Shapes>::new();
    solver
        .tell([Shapes::query(0), Shapes::fact("late")])
        .unwrap();
    assert_eq!(solver.store().out().count(), 0);
    solver.tell(Shapes::query(0)).unwrap();
    assert_eq!(
        solver.store().out().collect::<Vec<_>>(),
        [Term::from("paired")]
    );
}

chr! {
    program Constants;

    constraint cell(address: u32, value: i64, mark: char, is_live: bool);
    constraint set(address: u32, value: i64);
    constraint probe(address: u32);
    constraint found(address: u32);

    #[passive] cell(a, _, mark, live), set(a, value) <=> cell(a, value, mark, live);
    #[passive] cell(a, -1, 'x', true) / probe(a) <=> found(a);
    probe(_) <=> true;
}

#[test]
fn a_row_is_found_by_constants_exactly_while_it_has_them() {
    let mut solver = Solver::<Constants>::new();
    let cells = [
        (0, -1, 'x', true),
        (1, 1, 'x', true),
        (2, -1, 'y', true),
        (3, -1, 'x', false),
    ];
    solver
        .tell(cells.map(|(a, value, mark, live)| Constants::cell(a, value, mark, live)))
        .unwrap();
    solver.tell([0, 1, 2, 3].map(Constants::probe)).unwrap();
    solver
        .tell([Constants::set(0, 5), Constants::set(1, -1)])
        .unwrap();
    solver.tell([0, 1].map(Constants::probe)).unwrap();
    assert_eq!(solver.store().found().collect::<Vec<_>>(), [0, 1]);
}
