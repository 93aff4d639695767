//! How Rust code inside a rule sees names, and Rust's own syntax among goals.

use std::collections::BTreeSet;

use chr_runtime::{Solver, Term, chr, term};

const LIMIT: u32 = 10;
const GREETING: &str = "hello";

#[derive(Clone, Debug, PartialEq)]
struct Point {
    x: i32,
    tags: Vec<String>,
}

impl Point {
    const ORIGIN: i32 = 0;

    fn shift(&mut self) {
        self.x += 1;
    }
}

chr! {
    program Plain;

    context step: u32;

    constraint number(n: u32), text(s: String), word(s: &str), point(p: Point), at(x: i32), maybe(m: Option<u32>);
    constraint set(s: BTreeSet<u32>), list(l: Term), weight(w: f64), bytes(b: [u8; 2]), out(s: String);

    number(LIMIT | 99) <=> out("limit".into());
    number(n) <=> n == 50 | out(n.next_power_of_two().swap_bytes().swap_bytes().to_string());
    number(n) <=> n < *step, n < step + 1 | number(*step);
    number(n) <=> (n | 1) == 7, matches!(n, 6 | 7) | out(format!("{n} {}", n + 1));
    text(s) <=> let Ok(n) = s.parse() | number(n);
    text(s) <=> let t = s.trim(), t.len() < s.len() | text(t.to_owned());
    text(s) <=> let Some((a, b)) = s.split_once('=') | out(a), out(b);
    text(s) <=> s.starts_with('#') | let tag = s.trim_start_matches('#'), out("tag".into()), out(tag);
    text(s) <=> s == "shout" | out(s.to_uppercase()), out(s);
    word(GREETING) <=> out("greeted".into());
    word(s) <=> out(s.to_owned());
    point(p) <=> p.tags.iter().any(|tag| tag == "move") | let mut q = p, { q.shift(); q.tags.clear() }, point(q);
    point(Point { x, .. }) <=> at(x);
    at(Point::ORIGIN) <=> out("origin".into());
    maybe(None) <=> out("none".into());
    maybe(m) <=> number(m.map_or(0, |m| m + *step));
    set(s) <=> let Some(&least) = s.first(), let Some(most) = s.iter().max() | out(format!("{least}..{most}"));
    list(l) <=> let total: i64 = l.members().filter_map(Term::as_int).sum() | out(total.to_string());
    weight(w) / weight(w) <=> true;
    bytes([a, a]) <=> out(match a { 0 => "zeros".into(), n => format!("two {n}") });
}

#[test]
fn ordinary_rust_needs_no_clone_or_star() {
    let tags = vec!["move".to_owned()];
    let cases = [
        (Plain::number(10), "out(\"limit\")"),
        (Plain::number(50), "out(\"64\")"),
        (Plain::number(1), "number(4)"),
        (Plain::text(" 6 ".into()), "out(\"6 7\")"),
        (Plain::text("a=b".into()), "out(\"a\") out(\"b\")"),
        (Plain::text("shout".into()), "out(\"SHOUT\") out(\"shout\")"),
        (Plain::text("#x".into()), "out(\"tag\") out(\"x\")"),
        (Plain::word("hello"), "out(\"greeted\")"),
        (Plain::point(Point { x: -1, tags }), "out(\"origin\")"),
        (Plain::maybe(None), "out(\"none\")"),
        (Plain::maybe(Some(5)), "number(9)"),
        (Plain::set([3, 1, 2].into()), "out(\"1..3\")"),
        (Plain::list(term!([1, "a", 2])), "out(\"3\")"),
        ([0.5, 0.5].map(Plain::weight).into(), "weight(0.5)"),
        (Plain::bytes([2, 2]), "out(\"two 2\")"),
    ];
    for (goal, expected) in cases {
        let mut solver = Solver::<Plain>::with_context(4);
        solver.tell(goal).unwrap();
        assert_eq!(
            solver.store().to_string().trim().replace('\n', " "),
            expected
        );
    }
}
