//! Store diffs and coverage.

use chr_runtime::trace::Coverage;
use chr_runtime::{Goal, Solver, Term, chr, term};
use flux_rules::exact::{Exact, ExactState};
use flux_rules::{State, fluents};
use insta::assert_snapshot;

chr! {
    program Stock;
    constraint item(n: i64), label(text: &str), slot(x: Term), link(x: Term, y: Term);
    constraint boxed(xs: Vec<Term>), sell(n: i64), recount(n: i64);

    sell    @ sell(n), item(n) <=> label("sold");
    recount @ recount(n), item(n) <=> item(n);
    sell(_) <=> fail;
}

fn diff(solver: &mut Solver<Stock>, goal: impl Into<Goal<Stock>>) -> String {
    let (result, diff) = solver.diff(|solver| solver.tell(goal));
    assert_eq!(result, Ok(()));
    diff.to_string()
}

#[test]
fn one_rewrite_of_a_large_store_is_a_few_lines() {
    let mut solver = Solver::new();
    solver
        .tell((0..5000).map(Stock::item).collect::<Goal<_>>())
        .unwrap();
    let goals = [Stock::sell(10), Stock::sell(9), Stock::item(-1)];
    assert_snapshot!(diff(&mut solver, goals), @r#"
    - item(9)
    - item(10)
    + item(-1)
    + label("sold")
    + label("sold")
    "#);
}

#[test]
fn copies_count_and_what_comes_back_is_no_change() {
    let mut solver = Solver::new();
    solver.tell([1, 1, 1].map(Stock::item)).unwrap();
    assert_eq!(diff(&mut solver, Stock::item(1)), "+ item(1)\n");
    assert_eq!(
        diff(&mut solver, Stock::sell(1)),
        "- item(1)\n+ label(\"sold\")\n"
    );
    assert_eq!(diff(&mut solver, Stock::recount(1)), "");

    let (result, failed) = solver.diff(|solver| solver.tell([1, 2].map(Stock::sell)));
    assert!(result.is_err() && failed.is_empty());
}

#[test]
fn a_binding_shows_on_both_sides_with_the_same_names() {
    let mut solver = Solver::new();
    let [w, x, y, z] = solver.fresh_array();
    let goals = [Stock::slot(&w), Stock::slot(&x), Stock::link(&x, &y)];
    solver.tell(goals).unwrap();
    assert_snapshot!(diff(&mut solver, Goal::unify(&x, term!(f(z, y)))), @r"
    - slot(_0)
    - link(_0, _1)
    + slot(f(_2,_1))
    + link(f(_2,_1), _1)
    ");
}

#[test]
fn the_direction_of_an_alias_does_not_show() {
    for is_flipped in [false, true] {
        let mut solver = Solver::new();
        let [unused, x, y] = solver.fresh_array();
        let alias = |a, b| {
            if is_flipped {
                Goal::unify(b, a)
            } else {
                Goal::unify(a, b)
            }
        };
        solver.tell([Stock::slot(&x), Stock::link(&y, 0)]).unwrap();
        assert_eq!(
            diff(&mut solver, alias(&x, &y)),
            "- link(_0, 0)\n+ link(_1, 0)\n"
        );
        assert_eq!(diff(&mut solver, alias(&x, &unused)), "");
    }
}

#[test]
fn a_rollback_is_a_step_too() {
    let mut solver = Solver::new();
    let x = solver.fresh();
    solver.tell([Stock::slot(&x), Stock::item(1)]).unwrap();
    let checkpoint = solver.checkpoint();
    let y = solver.fresh();
    solver
        .tell([Goal::unify(&x, 1), Stock::sell(1), Stock::link(&y, &y)])
        .unwrap();
    let (_, diff) = solver.diff(|solver| solver.rollback(checkpoint));
    assert!(
        diff.removed()
            .eq([r#"label("sold")"#, "slot(1)", "link(_0, _0)"])
    );
    assert!(diff.added().eq(["item(1)", "slot(_1)"]));
}

#[test]
fn a_state_has_diffs() {
    fluents! { at(x); lit(x); }
    let mut state = State::new();
    state.or_holds([at(1), at(2)]).unwrap();
    state.not_holds(lit(1)).unwrap();
    let (result, diff) = state.diff(|state| state.not_holds(at(1)));
    assert_eq!(result, Ok(()));
    assert_snapshot!(diff, @r"
    - or_holds([at(1),at(2)], _0)
    + not_holds(at(1), _0)
    + not_holds(at(2), _0)
    + listed(at(2))
    ");

    let mut exact = State::<Exact>::default();
    exact.exactly(1, [at(1), at(2), at(3)]).unwrap();
    let before = exact.to_string();
    let (_, diff) = exact.diff(|state| state.not_holds(at(1)));
    let after = exact.to_string();
    assert!(!diff.is_empty());
    assert!(diff.removed().all(|line| before.contains(line)), "{diff}");
    assert!(diff.added().all(|line| after.contains(line)), "{diff}");
}

chr! {
    program Shop;
    constraint close;
    sell @ close <=> true;
    include Stock;
}

#[test]
fn unfired_rules_come_in_the_programs_order() {
    let mut solver = Solver::<Stock>::new();
    assert_eq!(solver.trace().unfired(), ["sell", "recount", "Stock#3"]);
    solver.start_trace();
    solver.tell([Stock::item(1), Stock::recount(1)]).unwrap();
    assert_eq!(solver.trace().unfired(), ["sell", "Stock#3"]);
    solver.tell(Stock::sell(2)).unwrap_err();
    assert_eq!(solver.stop_trace().unfired(), ["sell"]);
}

#[test]
fn coverage_adds_up_over_solvers_and_programs() {
    let run = |goal| {
        let mut solver = Solver::<Stock>::traced();
        let _ = solver.tell([Stock::item(1), goal]);
        solver.trace().coverage()
    };
    let goals = [Stock::sell(1), Stock::sell(1), Stock::sell(2)];
    let mut coverage: Coverage = goals.map(run).into_iter().sum();
    assert_eq!(coverage.unfired(), ["recount"]);

    let mut shop = Solver::traced();
    shop.tell([Shop::item(1), Shop::recount(1)]).unwrap();
    coverage.merge(&shop.trace().coverage());
    assert_snapshot!(coverage, @r"
    sell: 2
    recount: 1
    Stock#3: 1
    sell: never
    ");
}
