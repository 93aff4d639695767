//! How work grows with the input, in counts of clones, candidates and guards.

use std::cell::Cell;

use chr_runtime::{Goal, Program, Solver, Term, chr};

thread_local!(static CLONES: Cell<usize> = const { Cell::new(0) });

#[derive(Debug, PartialEq)]
struct Counted;

impl Clone for Counted {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Self
    }
}

#[test]
fn a_value_is_moved_out_of_a_removed_head() {
    chr! {
        program Piles;
        constraint run(n: u32), put, pile(items: Vec<Counted>), carry(n: u32, items: Vec<Counted>);
        run(n) <=> pile(Vec::new()), for _ in 0..n { put }, carry(n, Vec::new());
        put, pile(items) <=> { items.push(Counted) }, pile(items);
        carry(n, items) <=> n > 0, items.len() < 9999 | { items.push(Counted) }, carry(n - 1, items);
    }
    let mut solver = Solver::<Piles>::new();
    solver.tell(Piles::run(500)).unwrap();
    assert_eq!(CLONES.get(), 0);
    assert_eq!(solver.store().pile().next().unwrap().len(), 500);
}

/// How many times as many candidates are tried for four times the input.
fn growth<P: Program<Context = ()>>(goal: impl Fn(i64) -> Vec<Goal<P>>) -> u64 {
    let candidates = |n| {
        let mut solver = Solver::<P>::new();
        solver.start_profile();
        solver.tell(goal(n)).unwrap();
        solver
            .profile()
            .rules()
            .map(chr_runtime::trace::Work::candidates)
            .sum::<u64>()
    };
    candidates(2000) / candidates(500)
}

chr! {
    program Joins;
    constraint span(from: i64, to: i64), point(at: i64), bid(price: i64), offer(price: i64), edge(a: i64, b: i64), hit;

    span(a, b), span(c, d) ==> a < c, c < b, a < d | hit;
    span(a, b), point(x) ==> a <= x, x < b | hit;
    bid(b), offer(o) ==> b >= o | hit;
    edge(a, b), edge(b, c), edge(c, a) ==> hit;
}

#[test]
fn inequalities_narrow_a_search() {
    let spans = |n| (0..n).map(move |i| Joins::span(i * 7 % n * 10, i * 7 % n * 10 + 15));
    let points = |n| (0..n).map(|i| Joins::point(i * 10));
    assert!(growth(|n| spans(n).chain(points(n)).collect()) <= 5);
    assert!(growth(|n| points(n).chain(spans(n)).collect()) <= 5);
    assert!(
        growth(|n| (0..n)
            .flat_map(|i| [Joins::bid(-i), Joins::offer(i + 1), Joins::point(0)])
            .chain([Joins::bid(n)])
            .collect())
            <= 5
    );
}

#[test]
fn a_cyclic_join_takes_the_shorter_side() {
    let hub = |i| [Joins::edge(0, i), Joins::edge(i, 0), Joins::edge(i, i + 1)];
    assert!(growth(|n| (1..n).flat_map(hub).collect()) <= 5);
}

#[test]
fn the_least_partner_is_found_without_a_scan() {
    chr! {
        program Heap;
        constraint item(n: i64), pop;
        pop, #[min(n)] item(n) <=> let _ = n | true;
    }
    assert!(
        growth(|n| (0..n)
            .map(|i| Heap::item(i * 7 % n))
            .chain((0..n).map(|_| Heap::pop()))
            .collect())
            <= 5
    );
}

/// The candidates that all rules try for `goal`.
fn candidates<P: Program<Context = ()>>(goal: impl Fn(Term) -> Goal<P>) -> u64 {
    let mut solver = Solver::<P>::new();
    let result = solver.fresh();
    solver.start_profile();
    solver.tell(goal(result)).unwrap();
    solver.profile().rule("tabled").unwrap().candidates()
}

/// A function by cases, whose results are tabled. If the cases did not exclude each other, each
/// result would wake its call, which would look at the table again.
macro_rules! tabled {
    ($name:ident, $($cases:tt)*) => {
        chr! {
            program $name;
            constraint f(m: i64, n: i64, result: Term);
            tabled @ f(m, n, a) / f(m, n, b) <=> a = b;
            $($cases)*
        }
    };
}

#[test]
fn the_result_of_a_function_by_cases_does_not_wake_its_call() {
    tabled!(Fibonacci,
        f(_, n, r) ==> n < 2 | r = { n };
        f(m, n, r) ==> n >= 2 | fresh (a, b), f(m, n - 1, a), f(m, n - 2, b), r = a + b;
    );
    tabled!(Binomial,
        f(_, 0, r) ==> r = 1;
        f(m, n, r) ==> n > 0, m == n | r = 1;
        f(m, n, r) ==> n > 0, m > n | fresh (a, b), f(m - 1, n - 1, a), f(m - 1, n, b), r = a + b;
    );
    // These are the calls that repeat an earlier one.
    assert_eq!(candidates(|r| Fibonacci::f(0, 30, r)), 28);
    assert_eq!(candidates(|r| Binomial::f(12, 6, r)), 25);
}
