//! The order check, on programs that are known to be confluent and ones that are known not to be.

use chr_runtime::order::{Counterexample, OrderCheck, OrderError};
use chr_runtime::{ErrorKind, Goal, Limits, Solver, Term, chr};
use flux_rules::{State, fluents};
use insta::assert_snapshot;

chr! {
    program Confluent;
    constraint leq(x: Term, y: Term), gcd(n: u64), edge(a: u8, b: u8), path(a: u8, b: u8);
    constraint spawn(n: u8), token(id: Term, boxed: Vec<Term>);

    leq(x, x) <=> true;
    leq(x, y), leq(y, x) <=> x = y;
    leq(x, y) / leq(x, y) <=> true;
    leq(x, y), leq(y, z) ==> leq(x, z);

    gcd(0) <=> true;
    gcd(n) / gcd(m) <=> n <= m | gcd(m % n);

    path(a, b) / path(a, b) <=> true;
    edge(a, b) ==> path(a, b);
    edge(a, b), path(b, c) ==> path(a, c);

    spawn(n) <=> fresh x, fresh y, x in 0..=n, token(x, vec![y.clone()]), token(y, vec![x.clone()]);
}

#[test]
fn confluent_programs_pass() {
    let mut solver = Solver::<Confluent>::new();
    let x: [Term; 5] = solver.fresh_array();
    let leq = [(0, 1), (1, 2), (2, 0), (2, 3), (4, 3)].map(|(a, b)| Confluent::leq(&x[a], &x[b]));
    let edges = [(0, 1), (1, 2), (2, 0), (2, 3)].map(|(a, b)| Confluent::edge(a, b));
    let check = OrderCheck::new().runs(30);
    assert_snapshot!(check.run(&solver, leq).unwrap(), @"30 variations of the order agree. That is a test, not a proof.");
    check.run(&solver, edges).unwrap();
    check
        .run(&solver, [12, 18, 27, 0].map(Confluent::gcd))
        .unwrap();
    check
        .run(&solver, [1, 2, 2, 3].map(Confluent::spawn))
        .unwrap();
    check
        .run(&solver, [Goal::unify(&x[0], 1), Goal::unify(&x[0], 2)])
        .unwrap();
    assert_eq!(solver.store().to_string(), "");
}

chr! {
    program Racy;
    constraint set(key: char, value: u8), noise(n: u8), deal, card(n: u8), draw, hand(n: u8);
    constraint claim(x: Term, who: char), prize, winner(who: char);
    constraint ring(size: u8), link(a: Term, b: Term), near(a: u8, b: u8), guard(x: Term);

    overwrite @ set(k, _) / set(k, _) <=> true;
    deal      @ deal <=> card(1), card(2), draw;
    draw      @ draw, card(n) <=> hand(n);
    win       @ claim(x, who), prize <=> x.is_ground() | winner(who);
    mirror    @ near(a, b) ==> near(b, a);
    unbound   @ guard(x) <=> if x.is_var() { fail };

    // Either two rings of three or one of six. Every link has the same surroundings in both.
    rings @ ring(n), ring(_) <=> fresh a, fresh b, fresh c, fresh d, fresh e, fresh f,
        link(a, b), link(b, c), link(d, e), link(e, f),
        if n == 3 { link(c, a), link(f, d) } else { link(c, d), link(f, a) };
}

fn counterexample(
    solver: &Solver<Racy>,
    goals: impl IntoIterator<Item = Goal<Racy>>,
) -> Counterexample {
    match OrderCheck::new().runs(20).run(solver, goals) {
        Err(OrderError::Differs(found)) => *found,
        other => panic!("{other:?}"),
    }
}

#[test]
fn goals_are_shrunk_to_those_whose_order_matters() {
    let sets = [('a', 1), ('b', 2), ('c', 3), ('b', 4)].map(|(key, value)| Racy::set(key, value));
    let found = counterexample(&Solver::new(), (0..20).map(Racy::noise).chain(sets));
    assert_eq!(found.rules(), [Some("overwrite"); 2]);
    assert_snapshot!(found, @r"
    the result depends on the order of goals

    as given: set('b', 2), set('b', 4)
      parts at overwrite @ set('b', 2) / set('b', 4)
      ends with
        set('b', 2)

    varied: set('b', 4), set('b', 2)
      parts at overwrite @ set('b', 4) / set('b', 2)
      ends with
        set('b', 4)
    ");
}

#[test]
fn partners_are_varied_inside_one_goal() {
    assert_snapshot!(counterexample(&Solver::new(), [Racy::deal()]), @r"
    the result depends on the order of partners

    as given: deal
      parts at draw @ draw, card(1)
      ends with
        card(2)
        hand(1)

    varied: deal
      parts at draw @ draw, card(2)
      ends with
        card(1)
        hand(2)
    ");
}

#[test]
fn wake_ups_are_varied() {
    let mut solver = Solver::new();
    let x = solver.fresh();
    let claims = [Racy::claim(&x, 'a'), Racy::claim(&x, 'b'), Racy::prize()];
    solver.tell(claims).unwrap();
    assert_snapshot!(counterexample(&solver, [Goal::unify(&x, 1)]), @r"
    the result depends on the order of wake-ups

    as given: _G0 = 1
      parts at win @ claim(1, 'a'), prize
      ends with
        claim(1, 'b')
        winner('a')
        _G0 = 1

    varied: _G0 = 1
      parts at win @ claim(1, 'b'), prize
      ends with
        claim(1, 'a')
        winner('b')
        _G0 = 1
    ");
}

#[test]
fn failure_differs_from_success() {
    let mut solver = Solver::new();
    let x = solver.fresh();
    let goals = [Goal::unify(&x, 1), Racy::guard(&x)];
    assert_snapshot!(counterexample(&solver, goals.clone()), @r"
    the result depends on the order of goals

    as given: _G0 = 1, guard(_G0)
      parts at unbound @ guard(1)
      ends with
        _G0 = 1

    varied: guard(_G0), _G0 = 1
      parts at unbound @ guard(_G0)
      ends with
        in rule `unbound`: the goal failed
    ");
    OrderCheck::new()
        .keep_goal_order()
        .run(&solver, goals)
        .unwrap();
}

#[test]
fn stores_that_differ_only_in_how_variables_are_shared_differ() {
    let found = counterexample(&Solver::new(), [3, 6].map(Racy::ring));
    assert!(found.goals().eq(["ring(3)", "ring(6)"]));
    OrderCheck::new()
        .run(&Solver::new(), [6; 4].map(Racy::ring))
        .unwrap();
}

chr! {
    program Queue;
    constraint job(name: char), serve, served(name: char);
    serve, #[oldest] job(name) <=> served(name);
}

#[test]
fn an_order_that_the_program_asks_for_is_kept() {
    let goals = [Queue::job('a'), Queue::job('b'), Queue::serve()];
    OrderCheck::new().run(&Solver::new(), goals).unwrap();
}

#[test]
fn a_run_that_gives_up_is_no_pass() {
    let check = OrderCheck::new().limits(Limits::new().steps(50));
    let error = check.run(&Solver::new(), [Racy::near(1, 2)]).unwrap_err();
    assert!(matches!(error, OrderError::GaveUp(error) if error.kind() == ErrorKind::StepLimit));
}

#[test]
fn a_state_has_an_order_check() {
    fluents! { at(x); }
    let (state, check) = (State::new(), OrderCheck::new().runs(10));
    let either = |state: &mut State| state.or_holds([at(1), at(2)]);
    let not_first = |state: &mut State| state.not_holds(at(1));
    let enter = |state: &mut State| state.update([at(1)], []);
    state
        .check_order(&check, &[("either", &either), ("not first", &not_first)])
        .unwrap();
    let error = state.check_order(
        &check,
        &[
            ("either", &either),
            ("not first", &not_first),
            ("enter", &enter),
        ],
    );
    assert!(
        matches!(error, Err(OrderError::Differs(found)) if found.goals().any(|goal| goal == "enter"))
    );
}
