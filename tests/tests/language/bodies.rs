use chr_runtime::{ErrorKind, Goal, Solver, Term, chr};

chr! {
    program Bodies;

    constraint spell(word: String), letter(c: char), sign(n: i32), total(items: Vec<u32>), big(n: u64);
    constraint pick(x: Term), colour(x: Term), even(x: Term), triple(t: Term), square(at_least: u64);
    constraint out(t: Term);

    spell(word) <=> for c in word.chars() { letter(c) }, out({ word.len() });
    sign(n) <=> if n < 0 { out("minus") } else if n > 0, let half = n / 2 { out(half) } else { fail }, out(n);
    total(items) <=> let mut sum = 0, for item in items.iter() { { sum += item } }, out(sum);
    big(n) <=> out(n);

    woken @ pick(x) <=> !is_var(x) | fresh y, either { y = 1 } or { y = 2 } or { y = 3 }, colour(y), out(y);
    colour(x) ==> x != 1;
    even(x) <=> let Some(n) = x.as_int() | if n % 2 == 1 { fail };
    triple(t) <=> fresh (a, b, c), t = [a, b, c], a in 1..=20, b in 1..=20, c in 1..=20,
                  a < b, a * a + b * b == c * c, label t;
    square(least) <=> choose n in (1_u64..).map(|n| n * n), if n < least { fail }, out(n);
}

fn out(solver: &Solver<Bodies>) -> String {
    solver
        .store()
        .out()
        .map(|term| term.to_string())
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn loops_branches_and_plain_rust() {
    let mut solver = Solver::<Bodies>::new();
    solver
        .tell([
            Bodies::spell("abc".into()),
            Bodies::sign(-1),
            Bodies::sign(8),
            Bodies::total(vec![10, 20]),
        ])
        .unwrap();
    assert_eq!(solver.store().letter().collect::<String>(), "abc");
    assert_eq!(out(&solver), "3 minus -1 4 8 30");
    assert_eq!(
        solver.tell(Bodies::sign(0)).unwrap_err().to_string(),
        "in rule `Bodies#2`: the goal failed"
    );
    assert_eq!(
        solver.tell(Bodies::big(u64::MAX)).unwrap_err().kind(),
        ErrorKind::Conversion
    );
}

#[test]
fn a_choice_in_a_woken_constraint_is_taken_up_again() {
    let mut solver = Solver::<Bodies>::new();
    let x = solver.fresh();
    solver.tell(Bodies::pick(&x)).unwrap();
    let all: Result<Vec<_>, _> = solver
        .solutions([Goal::unify(&x, 0), Bodies::out("after")], out)
        .collect();
    assert_eq!(all.unwrap(), ["2 after", "3 after"]);
    assert_eq!(solver.store().to_string(), "pick(_0)\n");
}

#[test]
fn labelling_and_endless_choices() {
    let mut solver = Solver::<Bodies>::new();
    let t = solver.fresh();
    let triples = solver.solutions(Bodies::triple(&t), |s| s.resolve(&t).to_string());
    let mut triples: Vec<_> = triples.map(Result::unwrap).collect();
    triples.sort();
    assert_eq!(
        triples,
        [
            "[12,16,20]",
            "[3,4,5]",
            "[5,12,13]",
            "[6,8,10]",
            "[8,15,17]",
            "[9,12,15]"
        ]
    );
    solver.tell(Bodies::square(50)).unwrap();
    assert_eq!(out(&solver), "64");
}

chr! {
    program Lent;

    constraint words(text: String), numbers(items: Vec<u8>), names(items: Vec<&'static str>);
    constraint word(at: usize, word: String), pair(a: u8, b: u8), name(name: &'static str);

    words(text) <=> for (at, w) in text.split(' ').enumerate().skip(1) { word(at, w) };
    numbers(items) ==> for two in items.windows(2) { pair(two[0], two[1]) };
    numbers(items) ==> for (&a, b) in items.iter().rev().zip(7..8) { pair(a, b) };
    numbers(items) <=> for (at, n) in items.iter().enumerate(), n > 1 | word(at, n.to_string());
    names(items) <=> choose &one in &items, name(one), for other in items.into_iter().skip(1) { name(other) };
}

#[test]
fn borrowed_items_are_seen_by_value() {
    let mut solver = Solver::<Lent>::new();
    solver
        .tell([
            Lent::words("a b".into()),
            Lent::numbers(vec![1, 2]),
            Lent::names(vec!["x", "y"]),
        ])
        .unwrap();
    insta::assert_snapshot!(solver.store(), @r#"
    word(1, "2")
    word(1, "b")
    pair(1, 2)
    pair(2, 7)
    name("x")
    name("y")
    "#);
}
