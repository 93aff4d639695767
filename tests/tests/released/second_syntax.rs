//! The syntax of the second release: parts, assignment, terms in Rust values and saving by name.

use chr_runtime::{Solver, Term, chr};

mod counting {
    use chr_runtime::chr;

    chr! {
        #[part]
        pub program Counting;
        constraint tally(n: u32);

        merge @ tally(a), tally(b) <=> tally(a + b);
    }
}

chr! {
    program Words;
    include counting::Counting;
    constraint words(list: Vec<String>), note(text: String);

    words([]) <=> note("empty");
    words(list) <=> let mut n = 0, for word in list { if !word.is_empty() { n += 1 } }, tally(n);
}

#[test]
fn a_part_runs_in_the_program_that_includes_it() {
    let mut solver = Solver::<Words>::new();
    let list = ["a", "", "b"].map(String::from).to_vec();
    let goals = [Words::tally(5), Words::words(list), Words::words(vec![])];
    solver.tell(goals).unwrap();
    assert_eq!(solver.store().to_string(), "tally(7)\nnote(\"empty\")\n");
}

chr! {
    program Waiting;
    constraint next(x: Term, y: Term), watch(value: Option<Term>), seen(n: i64);
    constraint wrap(x: Term), wrapped(t: Term);

    next(x, y) <=> y = x + 1;
    watch(value) <=> let Some(n) = value.as_ref().and_then(Term::as_int) | seen(n);
    wrap(x) <=> wrapped("drop"(x));
}

#[test]
fn a_term_in_a_rust_value_wakes_when_arithmetic_binds_it() {
    let mut solver = Solver::<Waiting>::new();
    let y = solver.fresh();
    solver.tell(Waiting::watch(Some(y.clone()))).unwrap();
    solver
        .tell([Waiting::next(2, &y), Waiting::wrap(&y)])
        .unwrap();
    assert_eq!(solver.store().to_string(), "seen(3)\nwrapped(drop(3))\n");
    assert_eq!(solver.resolve(&y).brief().to_string(), "3");
}

mod before {
    chr_runtime::chr! {
        #[serde(by_name)]
        pub program Best;
        constraint score(n: u32);

        keep @ score(a) / score(b) <=> a > b | true;
    }
}

mod after {
    chr_runtime::chr! {
        #[serde(by_name)]
        pub program Best;
        constraint score(n: u32);

        keep @ score(a) / score(b) <=> a >= b | true;
    }
}

#[test]
fn a_store_saved_by_name_opens_after_a_rule_has_changed() {
    let mut old = Solver::<before::Best>::new();
    old.tell(before::Best::score(3)).unwrap();
    let text = serde_json::to_string(&old).unwrap();
    let mut new: Solver<after::Best> = serde_json::from_str(&text).unwrap();
    new.tell(after::Best::score(3)).unwrap();
    assert_eq!(new.store().to_string(), "score(3)\n");
}
