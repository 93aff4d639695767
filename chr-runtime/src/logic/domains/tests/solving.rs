//! What propagation and search conclude.

use super::{all_within, labellings, live, shown, with_variables};
use crate::CancelToken;
use crate::fd::{Domain, Expr, Formula};
use crate::logic::{Fault, Logic};
use crate::term::Term;

/// The paper's `adjacent`, on a floor of 5 by 5.
pub(super) fn adjacent([x, y, d, x1, y1]: [&Term; 5]) -> Formula {
    let moves = [(1, 0, 1), (2, 1, 0), (3, 0, -1), (4, -1, 0)].map(|(direction, dx, dy)| {
        Formula::equal(d, direction) & Formula::equal(x1, x + dx) & Formula::equal(y1, y + dy)
    });
    all_within(&[x, y, x1, y1].map(Term::clone), 1..=5) & Formula::any(moves)
}

fn outcome(build: impl FnOnce(&Term, &Term) -> Formula) -> Result<Vec<String>, Fault> {
    let (mut logic, variables) = with_variables::<2>();
    logic.post(&build(&variables[0], &variables[1]))?;
    Ok(shown(&logic, &variables))
}

#[test]
fn different_variables_cannot_be_aliased() {
    let (mut logic, [x, y, z]) = with_variables();
    logic.post(&Formula::not_equal(&x, &y)).unwrap();
    logic.post(&Formula::equal(&y, &z)).unwrap();
    assert!(logic.identical(&y, &z));
    assert_eq!(logic.domain_of(&x), None);
    assert_eq!(logic.unify(&x, &z), Err(Fault::Fail));
}

#[test]
fn compound_terms_differ_structurally() {
    let (mut logic, variables) = with_variables::<3>();
    let [x, y, z] = &variables;
    logic
        .post(&Formula::not_equal(z, Term::compound("f", [1, 2])))
        .unwrap();
    logic.unify(z, &Term::compound("f", [x, y])).unwrap();
    assert_eq!(shown(&logic, &variables), ["_0 != 1 || _1 != 2"]);
    logic.unify(x, &1.into()).unwrap();
    assert_eq!(shown(&logic, &variables), ["_1 != 2"]);
}

#[test]
fn an_offset_carries_holes_over() {
    let lines = outcome(|x, y| {
        Formula::within(x, [1, 3, 7]) & Formula::equal(y, x + 1) & Formula::not_equal(y, 4)
    });
    assert_eq!(
        lines.unwrap(),
        ["_0 in {1, 7}", "_1 in {2, 8}", "_1 == _0 + 1"]
    );
}

#[test]
fn open_constraints_read_as_mathematics() {
    let last = |build: fn(&Term, &Term) -> Formula| outcome(build).unwrap().pop().unwrap();
    assert_eq!(last(|x, y| Formula::greater(x, y)), "_1 < _0");
    assert_eq!(last(|x, y| Formula::at_least(x + y, 3)), "_0 + _1 >= 3");
    assert_eq!(
        last(|x, y| Formula::at_most(4 * x, 2 * y - 5)),
        "2 * _0 <= _1 - 3"
    );
    assert_eq!(
        last(|x, y| Formula::not_equal(x * (y + 1), 6)),
        "_0 * (_1 + 1) != 6"
    );
    assert_eq!(last(|x, _| Formula::equal(x * x, 49)), "_0 * _0 == 49");
    assert_eq!(
        last(|x, _| Formula::not_equal(x, 1) & Formula::not_equal(x, "a")),
        "_0 not in {1, a}"
    );
}

#[test]
fn a_disjunction_keeps_the_union_of_its_branches_and_posts_the_last() {
    let (mut logic, [d, x, y]) = with_variables();
    logic
        .post(&adjacent([&1.into(), &1.into(), &d, &x, &y]))
        .unwrap();
    assert_eq!(
        [&d, &x, &y].map(|term| logic.domain_of(term)),
        [(); 3].map(|()| Some(Domain::from(1..=2)))
    );
    logic.post(&Formula::not_equal(&y, 2)).unwrap();
    assert_eq!(
        [&d, &x, &y].map(|term| logic.walk(term).as_int()),
        [Some(2), Some(2), Some(1)]
    );
    assert!(live(&logic).is_empty());
}

#[test]
fn search_concludes_what_propagation_cannot() {
    let (mut logic, variables) = with_variables::<3>();
    let [x, y, z] = &variables;
    let apart = Formula::not_equal(x, y) & Formula::not_equal(y, z) & Formula::not_equal(x, z);
    logic
        .post(&(all_within(&variables[..2], 1..=2) & Formula::within(z, 1..=3) & apart))
        .unwrap();
    assert_eq!(logic.domain_of(z), Some((1..=3).into()));
    assert_eq!(logic.is_entailed(&Formula::equal(z, 3)), Ok(true));
    logic.post(&Formula::at_least(x, 1).searched()).unwrap();
    assert_eq!(*logic.walk(z), 3);
}

#[test]
fn queries_reason_without_finite_domains() {
    let (mut logic, [x, y, z, one, other]) = with_variables();
    logic
        .post(&(Formula::less(&x, &y) & Formula::less(&y, &z)))
        .unwrap();
    assert_eq!(logic.is_entailed(&Formula::less(&x + 1, &z)), Ok(true));
    assert_eq!(logic.is_entailed(&Formula::less(&x + 2, &z)), Ok(false));
    logic
        .post(&(Formula::equal(&one, &other) | Formula::equal(&one, &x)))
        .unwrap();
    assert_eq!(
        logic.is_possible(&Formula::all_different([&one, &other, &x])),
        Ok(false)
    );
}

#[test]
fn search_gives_up_soundly_on_a_hard_problem() {
    let (mut logic, pigeons) = with_variables::<14>();
    let pairs = (0..14).flat_map(|a| (0..a).map(move |b| (a, b)));
    let apart = Formula::all(pairs.map(|(a, b)| Formula::not_equal(&pigeons[a], &pigeons[b])));
    logic.post(&all_within(&pigeons, 1..=13)).unwrap();
    assert_eq!(logic.is_possible(&apart), Ok(true));
    assert_eq!(
        logic.post(&Formula::all_different(&pigeons)),
        Err(Fault::Fail)
    );
}

#[test]
fn eight_queens_have_92_solutions() {
    let (mut logic, queens) = with_variables::<8>();
    logic
        .post(&(all_within(&queens, 1..=8) & Formula::all_different(&queens)))
        .unwrap();
    for (a, b) in (0..8).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let (p, q) = (&queens[a], &queens[b]);
        logic
            .post(&(Formula::not_equal(p + a, q + b) & Formula::not_equal(p - a, q - b)))
            .unwrap();
    }
    assert_eq!(labellings(&mut logic, &queens).len(), 92);
}

#[test]
fn send_more_money_has_one_solution() {
    let (mut logic, digits) = with_variables::<8>();
    let digit = |letter| &digits["sendmory".find(letter).unwrap()];
    let number = |word: &str| {
        word.chars()
            .fold(Expr::from(0), |number, letter| number * 10 + digit(letter))
    };
    let puzzle = all_within(&digits, 0..=9)
        & Formula::all_different(&digits)
        & Formula::greater(digit('m'), 0)
        & Formula::equal(number("send") + number("more"), number("money"));
    logic.post(&puzzle).unwrap();
    assert_eq!(
        labellings(&mut logic, &digits),
        [[9, 5, 6, 7, 1, 0, 8, 2].map(Term::from)]
    );
}

#[test]
fn leaving_i64_is_an_overflow_and_not_a_failure() {
    let cases: [fn(&Term, &Term) -> Formula; 7] = [
        |x, _| Formula::equal(x, Expr::from(i64::MAX) + 1),
        |x, _| Formula::less(x, -Expr::from(i64::MIN)),
        |x, _| Formula::equal(x, u64::MAX),
        |x, _| Formula::greater(x, i64::MAX),
        |x, y| Formula::equal(y, x - 1) & Formula::equal(x, i64::MIN),
        |x, y| Formula::equal(y, x * x) & Formula::at_least(x, 1_i64 << 32),
        |x, y| Formula::equal(y, x * x * x) & Formula::equal(x, i64::MAX),
    ];
    for build in cases {
        assert_eq!(outcome(build), Err(Fault::Overflow));
    }
}

#[test]
fn bounds_near_the_ends_of_i64_are_exact() {
    let top =
        |x: &Term, y: &Term| Formula::within(x, i64::MAX - 1..=i64::MAX) & Formula::equal(y, x + 1);
    assert_eq!(outcome(top).unwrap()[1], "_1 in 9223372036854775807..");
    assert_eq!(
        outcome(|x, y| top(x, y) & Formula::at_most(y, i64::MAX)),
        Ok(vec![])
    );
    assert_eq!(
        outcome(|x, _| Formula::within(x, ..=i64::MAX) & Formula::greater(x, i64::MAX)),
        Err(Fault::Fail)
    );
}

#[test]
fn cycles_on_huge_domains_fail() {
    for domain in [
        Domain::from(..),
        Domain::from(0..),
        Domain::from(..=0),
        Domain::from(i64::MIN..=i64::MAX),
    ] {
        let within = |x: &Term, y: &Term| all_within(&[x.clone(), y.clone()], &domain);
        assert_eq!(
            outcome(|x, y| within(x, y) & Formula::less(x, y) & Formula::less(y, x)),
            Err(Fault::Fail)
        );
        assert_eq!(
            outcome(|x, y| within(x, y) & Formula::equal(x, y + 1) & Formula::equal(y, x + 1)),
            Err(Fault::Fail)
        );
    }
}

#[test]
fn a_cycle_that_cannot_be_seen_diverges_or_is_cancelled() {
    let (mut logic, [x, y]) = with_variables();
    let cycle = Formula::at_least(&x, 0)
        & Formula::less(&x, &y)
        & (Formula::less(&y, &x) | Formula::less(&y + 1, &x));
    assert_eq!(
        logic.hypothetically(|logic| logic.post(&cycle)),
        Err(Fault::Diverged)
    );
    let token = CancelToken::default();
    token.cancel();
    logic.interrupt = crate::limits::Interrupt::new(&crate::Limits::new().cancel_on(&token));
    assert_eq!(
        logic.is_possible(&cycle),
        Err(Fault::Interrupted(crate::limits::Interrupted::Cancelled))
    );
    assert_eq!(
        logic.post(&cycle),
        Err(Fault::Interrupted(crate::limits::Interrupted::Cancelled))
    );
    assert!(logic.domains.queue.is_empty());
}

#[test]
fn a_large_sum_follows_bindings_and_aliases() {
    let (mut logic, bits) = with_variables::<100>();
    logic
        .post(&(all_within(&bits, 0..=1) & Formula::equal(Expr::sum(&bits), 2)))
        .unwrap();
    for bit in &bits[..30] {
        logic.unify(bit, &0.into()).unwrap();
    }
    logic.unify(&bits[40], &bits[41]).unwrap();
    logic.unify(&bits[99], &1.into()).unwrap();
    assert_eq!(*logic.walk(&bits[40]), 0);
    assert_eq!(labellings(&mut logic, &bits).len(), 67);
}

#[test]
fn a_few_solutions_support_every_value_of_a_long_sum() {
    let (mut logic, bits) = with_variables::<128>();
    let half = all_within(&bits, 0..=1) & Formula::equal(Expr::sum(&bits), 64);
    logic.post(&half).unwrap();
    let work = |logic: &mut Logic, ask: &dyn Fn(&mut Logic)| {
        let before = logic.domains.work;
        logic.hypothetically(ask);
        logic.domains.work - before
    };
    let one = Formula::equal(&bits[0], 1);
    let solution = work(&mut logic, &|logic| {
        assert_eq!(logic.is_possible(&one), Ok(true));
    });
    let all_values = work(&mut logic, &|logic| {
        logic.post(&one.clone().searched()).unwrap();
    });
    assert!(all_values < 8 * solution, "{all_values} against {solution}");
}

#[test]
fn labelling_makes_no_new_propagators() {
    let (mut logic, cells) = with_variables::<9>();
    let sum = Formula::equal(Expr::sum(&cells), -9);
    logic
        .post(&(all_within(&cells, -5..=3) & Formula::all_different(&cells) & sum))
        .unwrap();
    for (cell, value) in cells.iter().zip(-5..0) {
        logic.unify(cell, &value.into()).unwrap();
    }
    assert_eq!(logic.domains.entries.len(), 2);
    assert_eq!(labellings(&mut logic, &cells).len(), 24);
}

#[test]
fn a_variable_of_another_solver_is_refused() {
    let (_other, [foreign]) = with_variables();
    let nested = Term::compound("f", [&foreign]);
    assert_eq!(
        outcome(|x, _| Formula::less(x, &foreign)),
        Err(Fault::ForeignTerm)
    );
    assert_eq!(
        outcome(|x, _| Formula::not_equal(x, &nested)),
        Err(Fault::ForeignTerm)
    );
}
