use std::sync::mpsc::{Sender, channel};

use chr_runtime::{CancelToken, ErrorKind, Goal, Limits, Solver, Term, chr, fd};

chr! {
    program Runaway;

    constraint kept(n: u32), down(n: u32), grow(n: u64), spin, guess, probe, idle, search(x: Term);

    down  @ down(n) <=> if n > 0 { down(n - 1) };
    grow  @ grow(n) ==> grow(n + 1);
    spin  @ spin <=> spin;
    guess @ guess <=> choose _ in 0_u64.., fail;
    #[allow(deprecated)]
    probe @ probe <=> not { spin } | true;
    idle  @ idle <=> for _ in 0_u64.. { true };
    never @ search(x) <=> !is_var(x) | fail;
}

fn limited(limits: Limits) -> Solver<Runaway> {
    let mut solver = Solver::new();
    solver.tell(Runaway::kept(1)).unwrap();
    solver.set_limits(limits);
    solver
}

#[test]
fn the_limit_on_steps_is_exact_and_for_each_tell() {
    let mut solver = limited(Limits::new().steps(10));
    solver.tell(Runaway::down(9)).unwrap();
    solver.tell(Runaway::down(9)).unwrap();
    let error = solver
        .tell([Runaway::kept(2), Runaway::down(10)])
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "in rule `down`: the limit on steps was reached"
    );
    assert!(!error.is_failure());
    assert_eq!(solver.store().to_string(), "kept(1)\n");

    solver.set_limits(Limits::new());
    solver.tell(Runaway::down(1000)).unwrap();
}

#[test]
fn every_kind_of_endless_goal_is_stopped() {
    let mut solver = limited(Limits::new().steps(1000));
    let x = solver.fresh();
    let labelling = Runaway::search(&x)
        .and(fd!(x in 0..=1_000_000_000))
        .and(Goal::label([&x]));
    for goal in [
        Runaway::spin(),
        Runaway::grow(0),
        Runaway::guess(),
        Runaway::probe(),
        Runaway::idle(),
        labelling,
    ] {
        assert_eq!(
            solver.admits(goal.clone()).unwrap_err().kind(),
            ErrorKind::StepLimit,
            "{goal:?}"
        );
        assert_eq!(solver.tell(goal).unwrap_err().kind(), ErrorKind::StepLimit);
        assert_eq!(solver.store().to_string(), "kept(1)\n");
    }
}

#[test]
fn the_limit_on_the_store_counts_what_is_there_already() {
    let mut solver = limited(Limits::new().store_size(3).steps(1000));
    assert_eq!(
        solver.tell(Runaway::grow(0)).unwrap_err().kind(),
        ErrorKind::StoreLimit
    );
    solver
        .tell([Runaway::kept(2), Runaway::kept(3), Runaway::down(100)])
        .unwrap();
    assert_eq!(
        solver.tell(Runaway::kept(4)).unwrap_err().kind(),
        ErrorKind::StoreLimit
    );
    assert_eq!(solver.store().to_string(), "kept(1)\nkept(2)\nkept(3)\n");
}

#[test]
fn another_thread_cancels_a_running_derivation() {
    chr! {
        program Announced;
        context started: Sender<()>;
        include Runaway;
        constraint start;
        start <=> kept(1), { started.send(()).unwrap() }, spin;
    }

    let (token, (started, has_started)) = (CancelToken::new(), channel());
    let mut solver = Solver::<Announced>::with_context(started);
    solver.set_limits(Limits::new().cancel_on(&token));
    let worker = std::thread::spawn(move || (solver.tell(Announced::start()), solver));
    has_started.recv().unwrap();
    token.cancel();
    let (result, mut solver) = worker.join().unwrap();
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(solver.store().to_string(), "");

    assert_eq!(
        solver.tell(Announced::kept(2)).unwrap_err().kind(),
        ErrorKind::Cancelled
    );
    token.reset();
    solver.tell(Announced::kept(2)).unwrap();
}

#[test]
fn finite_domains_give_up_with_a_reason() {
    let mut solver = limited(Limits::new());
    let (x, most) = (solver.fresh(), i64::MAX);
    assert_eq!(
        solver.tell(fd!(x == most + 1)).unwrap_err().kind(),
        ErrorKind::Overflow
    );
    solver.tell(fd!(x > 0)).unwrap();
    assert_eq!(
        solver.tell(Goal::label([x])).unwrap_err().kind(),
        ErrorKind::Unbounded
    );
}
