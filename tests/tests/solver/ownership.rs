use chr_runtime::{ErrorKind, Goal, Solver, Term, chr, fd, term};

chr! {
    program Holder;

    constraint hold(t: Term), ignore(t: Term), boxed(terms: Vec<Term>);

    ignore(_) <=> true;
    boxed(terms) <=> for t in terms { t = 1 };
}

/// `stranger` is refused wherever it is told, and is not taken for `own`.
fn assert_refused(solver: &mut Solver<Holder>, stranger: &Term, own: &Term) {
    assert_ne!(stranger, own);
    for goal in [
        Holder::hold(term!(f([stranger]))),
        Holder::ignore(stranger),
        Holder::boxed(vec![stranger.clone()]),
        Goal::unify(stranger, 1),
        Goal::label([stranger]),
        fd!(stranger < 3).into(),
    ] {
        let result = solver.tell(goal.clone()).map_err(|error| error.kind());
        assert_eq!(result, Err(ErrorKind::ForeignTerm), "{goal:?}");
    }
    solver.tell(Goal::unify(own, 7)).unwrap();
    assert_eq!(solver.resolve(stranger), *stranger);
}

#[test]
fn a_variable_of_another_solver_is_refused() {
    let mut solver = Solver::new();
    let (stranger, own) = (Solver::<Holder>::new().fresh(), solver.fresh());
    assert_refused(&mut solver, &stranger, &own);
}

#[test]
fn a_variable_from_before_a_rollback_is_refused() {
    let mut solver = Solver::new();
    let stale = solver.hypothetically(Solver::fresh);
    let own = solver.fresh();
    assert_refused(&mut solver, &stale, &own);
}

#[test]
fn a_clone_shares_the_past_but_not_the_future() {
    let mut solver = Solver::<Holder>::new();
    let x = solver.fresh();
    solver.tell(Holder::hold(&x)).unwrap();
    let mut clone = solver.clone();
    solver.tell(Goal::unify(&x, 1)).unwrap();
    clone.tell(Goal::unify(&x, 2)).unwrap();
    assert_eq!(
        format!("{}{}", solver.store(), clone.store()),
        "hold(1)\nhold(2)\n"
    );

    let (own, stranger) = (solver.fresh(), clone.fresh());
    assert_refused(&mut solver, &stranger, &own);
}

#[test]
fn solvers_goals_and_terms_cross_threads() {
    let mut solver = Solver::<Holder>::new();
    let x = solver.fresh();
    solver.tell(Holder::hold(term!(f(x)))).unwrap();
    let workers = [1, 2].map(|n| {
        let (mut solver, goal) = (solver.clone(), Goal::unify(&x, n));
        std::thread::spawn(move || solver.tell(goal).map(|()| solver))
    });
    let stores = workers.map(|worker| worker.join().unwrap().unwrap().store().to_string());
    assert_eq!(stores, ["hold(f(1))\n", "hold(f(2))\n"]);
    assert_eq!(solver.store().to_string(), "hold(f(_0))\n");
}

#[test]
fn arguments_need_not_be_send() {
    chr! {
        program Shared;
        constraint name(text: std::rc::Rc<str>);
        name(a) / name(a) <=> true;
    }

    let mut solver = Solver::<Shared>::new();
    let text = std::rc::Rc::<str>::from("a");
    solver
        .tell([text.clone(), text.clone()].map(Shared::name))
        .unwrap();
    assert_eq!(solver.store().to_string(), "name(\"a\")\n");
    drop(solver);
    assert_eq!(std::rc::Rc::strong_count(&text), 1);
}

#[test]
fn a_clone_keeps_a_variable_that_its_original_has_given_up() {
    let mut original = Solver::<Holder>::new();
    let kept = original.fresh();
    let (undone, clone) = original.hypothetically(|solver| (solver.fresh(), solver.clone()));
    let survives = |variable: &Term| {
        let mut clone = clone.clone();
        // Enough to make the solver look for dead variables.
        for _ in 0..2_000 {
            let other = clone.fresh();
            clone.tell(Holder::ignore(other)).unwrap();
        }
        clone.tell(Goal::unify(variable, 1)).is_ok()
    };
    assert!(survives(&kept) && survives(&undone));
    drop(original);
    assert!(survives(&kept) && survives(&undone));
}
