//! Terms that share their parts are exponentially large as trees. No report may be.

use chr_runtime::{Goal, Solver, Term, chr, fd, term};
use flux_rules::{State, fluents};
use insta::assert_snapshot;

const DEPTH: u32 = 200;

chr! {
    program Shared;
    constraint fib(n: u32, sum: Term), up(n: u32, x: Term), down(n: u32, x: Term);
    constraint keep(x: Term), nested(xs: Vec<Term>), done;

    next @ fib(a, x), fib(b, y) ==> b == a + 1, b < DEPTH | fib(b + 1, plus(x, y));
    last @ fib(n, _) ==> n == DEPTH | done;

    up(0, x) <=> keep(x), done;
    up(n, x) <=> fresh y, y = f(x, x), up(n - 1, y);

    down(0, x) <=> x = 0, done;
    down(n, x) <=> fresh y, x = f(y, y), down(n - 1, y);
}

fn doubled(depth: u32) -> Term {
    (0..depth).fold(term!(0), |half, _| term!(f(half, half)))
}

#[track_caller]
fn assert_smaller(text: &str, bytes: usize) {
    assert!(text.len() < bytes, "{} bytes", text.len());
}

#[test]
fn traces_and_derivations_grow_with_the_firings() {
    let goals: [fn(Term) -> Goal<Shared>; 3] = [
        |_| [Shared::fib(0, 0), Shared::fib(1, 1)].into(),
        |x| Shared::up(DEPTH, x),
        |x| [Shared::keep(&x), Shared::down(DEPTH, x)].into(),
    ];
    for goal in goals {
        let mut solver = Solver::traced();
        let x = solver.fresh();
        solver.tell(goal(x)).unwrap();
        let why = solver.why(Shared::done()).unwrap();
        assert_smaller(&why.to_string(), 150_000);
        assert_smaller(&why.to_dot(), 150_000);
        assert_smaller(&solver.trace().to_string(), 150_000);
        assert_smaller(&format!("{:?}", solver.trace()), 500_000);
    }
}

#[test]
fn a_chain_of_bindings_is_explained_once() {
    let mut solver = Solver::<Shared>::traced();
    let chain: Vec<_> = (0..=DEPTH).map(|_| solver.fresh()).collect();
    for pair in chain.windows(2) {
        let (inner, outer) = (&pair[0], &pair[1]);
        solver
            .tell(Goal::unify(outer, term!(f(inner, inner))))
            .unwrap();
    }
    solver
        .tell(Goal::unify(&chain[DEPTH as usize], 0))
        .unwrap_err();
    let why = solver.trace().why_failed().unwrap();
    // Each link, the last goal, and its failure.
    assert_eq!(why.premises().count(), DEPTH as usize + 2);
    assert_smaller(&why.to_string(), 100_000);
}

#[test]
fn debug_and_errors_show_an_outline() {
    fluents! { at(x); }
    let huge = doubled(DEPTH);
    assert_snapshot!(format!("{huge:?}"), @"f(f(f(f(..),f(..)),f(f(..),f(..))),f(f(f(..),f(..)),f(f(..),f(..))))");
    let rows = Term::list(vec![Term::list(0..100); 100]);
    assert_snapshot!(rows.brief(), @"[[0,..],[0,..],[0,..],[0,..],[0,..],[0,..],[0,..],[0,..],..]");

    let error = State::new().holds(at(&huge)).unwrap_err();
    let mut solver = Solver::new();
    solver.tell(Shared::keep(&huge)).unwrap();
    for text in [
        format!("{solver:?} {:?}", solver.store()),
        format!("{:?}", Shared::keep(&huge)),
        format!("{:?}", Shared::nested(vec![huge.clone()])),
        format!("{0} {0:?}", fd!(huge == 1)),
        format!("{error} {error:?}"),
    ] {
        assert_smaller(&text, 500);
    }
}

#[test]
fn terms_that_are_small_or_merely_long_print_in_full() {
    let cell = term!(at(1, 1));
    for term in [
        doubled(8),
        Term::list(0..5000),
        Term::list(vec![cell; 5000]),
        (0..5000).fold(term!(0), |n, _| term!(s(n))),
    ] {
        let mut solver = Solver::traced();
        solver.tell(Shared::keep(&term)).unwrap();
        assert_eq!(solver.trace().to_string(), format!("tell keep({term})\n"));
        assert_eq!(format!("{term:?}"), term.to_string());
    }
}
