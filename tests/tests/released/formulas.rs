//! Finite domains from Rust.

use chr_runtime::fd::{Domain, Expr, Formula, Values};
use chr_runtime::{ErrorKind, Goal, Solver, Term, fd};

use crate::timetable::Timetable;

/// The values in `0..=5` that satisfy the formula.
fn values(formula: impl FnOnce(&Term) -> Formula) -> Vec<i64> {
    let mut solver = Solver::<Timetable>::new();
    let x = solver.fresh();
    let goal = Goal::<Timetable>::from(Formula::within(&x, 0..=5) & formula(&x));
    solver
        .solutions(goal.and(Goal::label([&x])), |s| s.resolve(&x))
        .map(|value| value.unwrap().as_int().unwrap())
        .collect()
}

fn error_of(goal: impl FnOnce(&Term) -> Goal<Timetable>) -> ErrorKind {
    let mut solver = Solver::<Timetable>::new();
    let x = solver.fresh();
    solver.tell(goal(&x)).unwrap_err().kind()
}

#[test]
fn comparisons_and_connectives() {
    assert_eq!(
        values(|x| Formula::less(x, 1) | Formula::greater(x, 4)),
        [0, 5]
    );
    assert_eq!(
        values(|x| Formula::at_least(x, 2) & Formula::at_most(x, 3)),
        [2, 3]
    );
    assert_eq!(values(|x| !Formula::not_equal(x, 2) | false), [2]);
    assert_eq!(
        values(|x| Formula::any([1, 4].map(|n| Formula::equal(x, n)))),
        [1, 4]
    );
    assert_eq!(
        values(|x| Formula::all((1..5).map(|n| Formula::not_equal(x, n)))),
        [0, 5]
    );
    assert_eq!(
        values(|x| Formula::all_different([x.clone(), 0.into(), 1.into()])),
        [2, 3, 4, 5]
    );
    assert_eq!(values(|x| fd!(x > 1, x != 3 && !(x == 4 || x == 5))), [2]);
    assert_eq!(Formula::from(true).to_string(), "true");
}

#[test]
fn arithmetic() {
    assert_eq!(values(|x| Formula::equal(x * x + 6, 5 * x)), [2, 3]);
    assert_eq!(values(|x| Formula::equal(-x, x - 4)), [2]);
    assert_eq!(
        values(|x| Formula::equal(Expr::sum([x, x, x]), 9_usize)),
        [3]
    );
    assert_eq!(
        values(|x| Formula::equal((1..=2).map(|n| x * n).sum::<Expr>(), 12)),
        [4]
    );
    let seven: Expr = 2 * Term::from(3) + 1;
    assert_eq!((&seven - -&seven).to_string(), "14");
}

#[test]
fn a_search_settles_what_propagation_may_not() {
    let mut solver = Solver::<Timetable>::new();
    let [x, y, z] = solver.fresh_array();
    let crowded = fd!(x in 1..=2, y in 1..=2, z in 1..=3, x != y, y != z, x != z);
    solver.tell(crowded.searched()).unwrap();
    assert_eq!(solver.resolve(&z), 3);
}

#[test]
fn domains_are_sets() {
    let holes = Domain::from(vec![5, 1, 2, 3]);
    assert_eq!(holes.to_string(), "{1..=3, 5}");
    assert_eq!(
        (holes.min(), holes.max(), holes.size()),
        (Some(1), Some(5), Some(4))
    );
    let members: Values = holes.values().unwrap();
    assert_eq!(members.collect::<Domain>(), Domain::from(&holes));

    assert_eq!(Domain::from(1_u8..3), Domain::from(1_usize..=2));
    assert_eq!(Domain::from(..3), Domain::from(..=2_u64));
    assert_eq!(Domain::from(0..).size(), None);
    assert!(Domain::from(..).values().is_none());
    assert!(Domain::from(["north"]).contains(&"north".into()));
    assert!(Domain::default().is_empty() && !holes.is_empty());
}

#[test]
fn the_solver_says_why_it_gave_up() {
    assert_eq!(error_of(|x| Goal::label([x])), ErrorKind::Unbounded);
    assert_eq!(
        error_of(|x| Formula::equal(x, u64::MAX).into()),
        ErrorKind::Overflow
    );
    let nested = |x: &Term| {
        (0..300).fold(Formula::less(x, 0), |inner, n| {
            (inner | Formula::equal(x, n)) & Formula::not_equal(x, -n)
        })
    };
    assert_eq!(error_of(|x| nested(x).into()), ErrorKind::Diverged);
}
