//! A solver that gives talks their slots, and all that a `Solver` offers around it.

use chr_runtime::fd::Domain;
use chr_runtime::{
    CancelToken, Checkpoint, ErrorKind, Goal, Limits, Solutions, Solver, Term, chr, fd, term,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wish {
    Early,
    Apart(&'static str),
}

chr! {
    /// Talks in one room.
    pub program Timetable;

    /// A talk and its slot.
    constraint talk(title: String, slot: Term);
    constraint wish(title: String, wish: Wish), plan(slots: i64);

    early @ talk(t, s) / wish(t, Wish::Early) <=> s <= 2;
    apart @ talk(t, s), talk(u, r) / wish(t, Wish::Apart(other)) <=> u == other | s + 1 < r || r + 1 < s;
    /// There is only one room.
    clash @ talk(_, s), talk(_, r) ==> s != r;
    place @ plan(n), talk(_, s) ==> choose k in 1..=n, s = k;
}

fn talk(title: &str, slot: impl Into<Term>) -> Goal<Timetable> {
    Timetable::talk(title.to_owned(), slot)
}

fn conference() -> (Solver<Timetable>, [Term; 3]) {
    let mut solver = Solver::<Timetable>::new();
    let [a, b, c] = solver.fresh_array();
    let talks = vec![talk("rules", &a), talk("agents", &b), talk("lunch", &c)];
    let wishes = [Wish::Early, Wish::Apart("agents")]
        .into_iter()
        .map(|wish| Timetable::wish("rules".to_owned(), wish));
    let goal = Goal::<Timetable>::from(talks).and(wishes.collect::<Goal<Timetable>>());
    solver.tell(goal).unwrap();
    (solver, [a, b, c])
}

#[test]
fn the_store_prints_and_reads_back() {
    let (mut solver, [_, _, lunch]) = conference();
    solver.tell(Timetable::plan(3)).unwrap();
    insta::assert_snapshot!(solver.store(), @r#"
    talk("agents", 3)
    talk("lunch", 2)
    talk("rules", 1)
    plan(3)
    "#);
    let mut talks: Vec<(String, Term)> = solver.store().talk().collect();
    talks.sort();
    assert_eq!(talks[0], ("agents".to_owned(), Term::from(3)));
    assert_eq!(solver.store().plan().collect::<Vec<i64>>(), [3]);
    assert_eq!(solver.resolve(&lunch), 2);
    assert!(!Solver::<Timetable>::plan().is_empty());
}

#[test]
fn a_search_finds_every_solution_and_leaves_no_mark() {
    let (mut solver, [a, b, c]) = conference();
    let (before, slots) = (solver.store_with_domains(), term!([a, b, c]));
    let found: Solutions<'_, Timetable, _> =
        solver.solutions(Timetable::plan(4), |s| s.resolve(&slots).to_string());
    let mut found = found.collect::<Result<Vec<_>, _>>().unwrap();
    found.sort();
    assert_eq!(
        found.join(" "),
        "[1,3,2] [1,3,4] [1,4,2] [1,4,3] [2,4,1] [2,4,3]"
    );
    assert_eq!(solver.store_with_domains(), before);
}

#[test]
fn a_failure_names_its_rule_and_changes_nothing() {
    let mut solver = Solver::<Timetable>::default();
    solver.tell(talk("rules", 1)).unwrap();
    let error = solver.tell(talk("agents", 1)).unwrap_err();
    assert!(error.is_failure());
    assert_eq!(error.kind(), ErrorKind::Failed);
    assert_eq!(error.rule(), Some("clash"));
    assert_eq!(solver.admits(talk("agents", 1)), Ok(false));
    assert_eq!(solver.admits(talk("agents", 2)), Ok(true));
    assert_eq!(solver.store().to_string(), "talk(\"rules\", 1)\n");
}

#[test]
fn there_are_three_ways_back() {
    let mut solver = Solver::<Timetable>::new();
    let slot = solver.fresh();
    solver
        .tell(talk("rules", &slot).and(fd!(slot in 1..=3)))
        .unwrap();
    let copy = solver.clone();

    let left = solver.hypothetically(|solver| {
        solver.tell(talk("agents", 2)).unwrap();
        solver.domain(&slot)
    });
    assert_eq!(left, Some(Domain::from([1, 3])));

    let first: Checkpoint = solver.checkpoint();
    solver.tell(Goal::unify(&slot, 3)).unwrap();
    let second = solver.checkpoint();
    assert_eq!(copy.domain(&slot), Some(Domain::from(1..=3)));
    solver.rollback(first).unwrap();
    assert_eq!(
        solver.store_with_domains(),
        "talk(\"rules\", _0)\n_0 in 1..=3\n"
    );
    let stale = solver.rollback(second).unwrap_err();
    assert_eq!(stale.kind(), ErrorKind::StaleCheckpoint);
}

#[test]
fn limits_end_a_derivation() {
    let (mut solver, _) = conference();
    let token = CancelToken::new();
    let remote = token.clone();
    std::thread::spawn(move || remote.cancel()).join().unwrap();
    assert!(token.is_cancelled());
    for (limits, kind) in [
        (Limits::new().steps(1), ErrorKind::StepLimit),
        (Limits::new().store_size(3), ErrorKind::StoreLimit),
        (Limits::default().cancel_on(&token), ErrorKind::Cancelled),
    ] {
        solver.set_limits(limits);
        let error = solver.tell(Timetable::plan(3)).unwrap_err();
        assert_eq!((error.kind(), error.is_failure()), (kind, false));
        assert_eq!(solver.store().plan().count(), 0);
    }
    token.reset();
    assert_eq!(solver.tell(Timetable::plan(3)), Ok(()));
}

#[test]
fn a_variable_belongs_to_its_solver() {
    let (_, [slot, ..]) = conference();
    let error = Solver::<Timetable>::new().tell(talk("rules", slot));
    assert_eq!(error.unwrap_err().kind(), ErrorKind::ForeignTerm);
}
