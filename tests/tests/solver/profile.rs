//! Counting the work of each rule.

use chr_runtime::{Goal, Limits, Solver, chr};
use flux_rules::{State, fluents};
use insta::assert_snapshot;

chr! {
    program Joins;
    constraint n(value: u32), next(value: u32), square(value: u32), probe(value: u32), idle;

    indexed @ n(a), n(b) ==> b == a + 1 | next(a);
    scanned @ n(a), n(b) ==> a.pow(2).abs_diff(b) == 0 | square(b);
    tried   @ probe(a) <=> not { if a > 0 { fail } } | true;
    unused  @ idle <=> true;
}

#[test]
fn a_scan_stands_out() {
    let mut solver = Solver::<Joins>::new();
    solver.start_profile();
    solver.set_limits(Limits::new().steps(1000));
    solver
        .tell((1..=200).map(Joins::n).collect::<Goal<_>>())
        .unwrap();
    solver.tell([0, 1, 2].map(Joins::probe)).unwrap();
    assert_snapshot!(solver.profile(), @r"
    rule     candidates      guards     firings
    scanned       39800       39800          13  <- 3061 candidates per firing
    indexed         199         199         199
    tried             0           3           2
    ");
    assert_eq!(solver.profile().coverage().unfired(), ["unused"]);
}

#[test]
fn it_counts_from_its_start_to_its_stop_with_a_trace_or_without() {
    let profiles = [Solver::<Joins>::new(), Solver::traced()].map(|mut solver| {
        solver.tell([1, 2].map(Joins::n)).unwrap();
        solver.start_profile();
        assert_eq!(solver.admits(Joins::n(3)), Ok(true));
        let profile = solver.stop_profile();
        solver.tell(Joins::n(3)).unwrap();
        assert!(solver.profile().rules().all(|work| work.candidates() == 0));
        profile
    });
    assert_eq!(profiles[0], profiles[1]);
    assert_eq!(profiles[0].rule("indexed").unwrap().firings(), 1);
}

#[test]
fn a_state_has_a_profile() {
    fluents! { at(x); }
    let mut state = State::new();
    state.start_trace();
    state.start_profile();
    state.or_holds([at(1), at(2)]).unwrap();
    state.not_holds(at(1)).unwrap();
    assert_eq!(state.profile().coverage(), state.trace().coverage());
}
