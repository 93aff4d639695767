//! Aggregates, partner order, derived constraints, retraction and the limits on memory and time.

use std::time::Duration;

use chr_runtime::{Derived, ErrorKind, Limits, Solver, chr};

chr! {
    #[newest]
    program Depot;

    constraint parcel(weight: u32), ban(weight: u32), report, lightest, heaviest, first, last;
    constraint took(weight: u32), summary(text: String);
    #[derived]
    constraint allowed(weight: u32);

    parcel(w) ==> absent ban(most) if most <= w | allowed(w);
    report <=>
        let n = count of parcel(_), let total = sum w of parcel(w) if w > 1,
        let least = min w of parcel(w), let most = max w of parcel(w), let all = collect w of parcel(w)
        | summary(format!("{n} {total} {least:?} {most:?} {all:?}"));
    lightest, #[min(w)] parcel(w) <=> took(w);
    heaviest, #[max(w)] parcel(w) <=> took(w);
    first, #[oldest] parcel(w) <=> took(w);
    last, parcel(w) <=> took(w);
}

fn depot() -> Solver<Depot> {
    let mut solver = Solver::traced();
    let limits = Limits::new().memory(1 << 30);
    solver.set_limits(limits.time(Duration::from_secs(3600)));
    solver.tell([4, 1, 9, 5, 6].map(Depot::parcel)).unwrap();
    solver
}

#[test]
fn aggregates_and_orders() {
    let mut solver = depot();
    let goals = [
        Depot::report(),
        Depot::lightest(),
        Depot::heaviest(),
        Depot::first(),
        Depot::last(),
    ];
    solver.tell(goals).unwrap();
    let store = solver.store();
    assert_eq!(
        store.summary().next().unwrap(),
        "5 24 Some(1) Some(9) [4, 1, 9, 5, 6]"
    );
    assert_eq!(store.took().collect::<Vec<_>>(), [1, 9, 4, 6]);
}

#[test]
fn derived_constraints() {
    let mut solver = depot();
    solver.tell(Depot::ban(5)).unwrap();
    assert_eq!(solver.store().allowed().count(), 2);
    assert_eq!(solver.retract(Depot::ban(5)), Ok(true));
    let nine: Derived<Depot> = Depot::allowed(9);
    assert!(solver.why(nine).is_some());

    solver.set_limits(Limits::new().memory(1));
    assert_eq!(
        solver.tell(Depot::parcel(2)).unwrap_err().kind(),
        ErrorKind::MemoryLimit
    );
}
