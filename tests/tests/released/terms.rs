//! Building and reading terms in Rust.

use chr_runtime::{Members, OutOfRange, Solver, Term, term};

use crate::timetable::Timetable;

#[test]
fn rust_values_convert() {
    let ones: [Term; 7] = [
        1_i8.into(),
        1_i16.into(),
        1_i32.into(),
        1_i64.into(),
        1_u8.into(),
        1_u16.into(),
        1_u32.into(),
    ];
    assert!(ones.iter().all(|one| one.as_int() == Some(1)));
    let wide: [Result<Term, OutOfRange>; 5] = [
        1_usize.try_into(),
        1_isize.try_into(),
        1_i128.try_into(),
        u64::MAX.try_into(),
        u128::MAX.try_into(),
    ];
    assert_eq!(
        wide.map(|term| term.is_ok()),
        [true, true, true, false, false]
    );

    let text = "a".to_owned();
    let symbols: [Term; 5] = [
        "a".into(),
        'a'.into(),
        (&text).into(),
        text.into(),
        Term::symbol("a"),
    ];
    assert!(
        symbols
            .iter()
            .all(|a| *a == "a" && a.as_symbol() == Some("a"))
    );
    assert_eq!(Term::from(true), "true");

    let lists: [Term; 5] = [
        [1, 2].into(),
        vec![1, 2].into(),
        (1..=2).collect(),
        Term::list([1, 2]),
        Term::cons(1, Term::cons(2, Term::nil())),
    ];
    assert!(lists.iter().all(|list| *list == term!([1, 2])));
}

#[test]
fn compound_terms_come_apart() {
    let x = 3;
    let cell = term!(at(x, { x + 1 }));
    assert_eq!(cell, Term::compound("at", [3, 4]));
    assert_eq!(cell.name(), Some("at"));
    assert_eq!(cell.args(), [3, 4]);
    assert_eq!(cell.with_args(["home"]), Some(term!(at("home"))));
    assert_eq!(term!([1]).with_args([2, 3]), Some(term!([2 | 3])));
    for term in [term!([1]), term!([]), term!(1), term!(*)] {
        assert_eq!(term.with_args([1]), None);
    }
    assert_eq!(format!("{cell:>9}"), "  at(3,4)");
    assert_eq!(Term::list([3_u8, 4].iter()), term!([3, 4]));
    assert_eq!(term!([cell, "north" | *]).to_string(), "[at(3,4),north|_]");
}

#[test]
fn a_list_may_have_an_open_tail() {
    let tail = Solver::<Timetable>::new().fresh();
    let list = Term::list_with_tail([1, 2], &tail);
    assert!(tail.is_var() && !list.is_ground() && !list.is_nil() && Term::nil().is_nil());
    assert_eq!(list.as_cons(), Some((&term!(1), &term!([2 | tail]))));
    let mut members: Members<'_> = list.members();
    assert_eq!(members.by_ref().filter_map(Term::as_int).sum::<i64>(), 3);
    assert_eq!(members.rest(), &tail);
    assert_eq!(list.to_string(), "[1,2|_0]");
}

#[test]
fn wildcards_stand_for_every_value() {
    let (x, n) = (
        Solver::<Timetable>::new().fresh(),
        Term::numbered_wildcard(0),
    );
    assert!(n.is_wildcard() && term!(*) == Term::wildcard());
    assert!(term!(at(n, n)).covers(&term!(at(1, 1))));
    assert!(!term!(at(n, n)).unifiable(&term!(at(1, 2))));
    assert!(term!(at(1)).instance_of(&term!(at(x))));
    assert!(!term!(at(x)).covers(&term!(at(1))));
}

#[test]
fn terms_are_ordered() {
    let [old, new] = Solver::<Timetable>::new().fresh_array();
    let terms = [
        old,
        new,
        term!(*),
        term!(9),
        term!(10),
        term!("a"),
        term!(f(1)),
    ];
    assert!(terms.is_sorted_by(|a, b| a < b));
    assert_eq!(terms.iter().filter(|term| **term < 10).count(), 1);
}
