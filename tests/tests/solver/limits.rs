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

chr! {
    program Hungry;

    constraint text(s: String), rows(v: Vec<Vec<u64>>), many(n: u64), term(t: Term), choices, number(n: u64), search;

    text(s) <=> text(s.repeat(2));
    rows(v) <=> { v.push(vec![0; 1000]) }, rows(v);
    many(n) ==> many(n + 1);
    term(t) <=> term(f(t, _));
    choices <=> either { true } or { fail }, choices;
    search, number(a), number(b), number(c), number(d) ==> (a ^ b ^ c ^ d) > 1 << 20 | true;
}

#[test]
fn every_kind_of_growth_meets_the_limit_on_memory() {
    for goal in [
        Hungry::text("x".to_owned()),
        Hungry::rows(Vec::new()),
        Hungry::many(0),
        Hungry::term(0),
        Hungry::choices(),
    ] {
        let mut solver = Solver::<Hungry>::new();
        solver.set_limits(Limits::new().memory(16 << 20));
        assert_eq!(
            solver.tell(goal).unwrap_err().kind(),
            ErrorKind::MemoryLimit
        );
        assert_eq!(solver.store().to_string(), "");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_limit_on_memory_acts_before_the_systems() {
    let test = "limits::every_kind_of_growth_meets_the_limit_on_memory";
    let output = std::process::Command::new("sh")
        .args(["-c", r#"ulimit -d 100000 && exec "$0" --exact "$1""#])
        .arg(std::env::current_exe().unwrap())
        .arg(test)
        .output()
        .unwrap();
    assert!(
        String::from_utf8_lossy(&output.stdout).contains("ok. 1 passed"),
        "{output:?}"
    );
}

#[test]
fn a_search_that_fires_no_rule_is_stopped() {
    let token = CancelToken::new();
    let moment = std::time::Duration::from_millis(20);
    for (limits, kind) in [
        (Limits::new().time(moment), ErrorKind::TimeLimit),
        (Limits::new().cancel_on(&token), ErrorKind::Cancelled),
    ] {
        let mut solver = Solver::<Hungry>::new();
        solver
            .tell((0..2000).map(Hungry::number).collect::<Goal<_>>())
            .unwrap();
        solver.set_limits(limits);
        std::thread::scope(|scope| {
            if kind == ErrorKind::Cancelled {
                scope.spawn(|| {
                    std::thread::sleep(moment);
                    token.cancel();
                });
            }
            assert_eq!(solver.tell(Hungry::search()).unwrap_err().kind(), kind);
        });
    }
}
