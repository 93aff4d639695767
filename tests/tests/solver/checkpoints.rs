use std::panic::{AssertUnwindSafe, catch_unwind};

use chr_runtime::{ErrorKind, Goal, Solver, Term, chr, fd};

chr! {
    program Links;

    constraint link(from: Term, to: Term), seen(t: Term), cut(from: Term), explode(place: &str);

    refuse @ link(x, x) <=> fail;
    cut    @ cut(x), link(x, _) <=> true;
    see    @ link(_, y) ==> seen(y);

    #[allow(deprecated)]
    explode(place) <=> { assert_ne!(place, "guard"); true } |
        either { seen(0), { assert_ne!(place, "body") } } or { true },
        if not { seen(1), { assert_ne!(place, "not") } } { fail };
}

#[test]
fn a_failed_tell_undoes_removals_bindings_and_domains() {
    let mut solver = Solver::<Links>::new();
    let [x, y] = solver.fresh_array();
    solver
        .tell([Links::link(1, &x), fd!(x in 1..=9, y in 1..=9).into()])
        .unwrap();
    let before = solver.store_with_domains();
    let goals = [
        Links::cut(1),
        fd!(x > 4).into(),
        Goal::unify(&y, 2),
        Links::link(&y, 2),
    ];
    assert_eq!(solver.tell(goals).unwrap_err().rule(), Some("refuse"));
    assert_eq!(solver.store_with_domains(), before);
    assert_eq!(solver.domain(&y).unwrap().size(), Some(9));
}

#[test]
fn a_rollback_restores_indexes_and_history() {
    let mut solver = Solver::<Links>::new();
    let [x, y] = solver.fresh_array();
    solver.tell(Links::link(&x, &y)).unwrap();
    let checkpoint = solver.checkpoint();
    solver.tell([Goal::unify(&x, 1), Links::cut(1)]).unwrap();
    assert_eq!(solver.store().to_string(), "seen(_0)\n");
    solver.rollback(checkpoint).unwrap();

    // Waking the link must not fire `see` again, and it must be found under its new key alone.
    solver.tell([Goal::unify(&x, 2), Links::cut(1)]).unwrap();
    assert_eq!(
        solver.store().to_string(),
        "link(2, _0)\nseen(_0)\ncut(1)\n"
    );
    solver.tell(Links::cut(2)).unwrap();
    assert_eq!(solver.store().link().count(), 0);
}

#[test]
fn checkpoints_nest_and_a_dropped_one_keeps_the_changes() {
    let mut solver = Solver::<Links>::new();
    let [first, second, third, fourth] = [1, 2, 3, 4].map(|n| {
        let checkpoint = solver.checkpoint();
        solver.tell(Links::seen(n)).unwrap();
        checkpoint
    });
    drop(third);
    assert_eq!(solver.store().seen().count(), 4);
    solver.rollback(second).unwrap();
    assert_eq!(solver.store().to_string(), "seen(1)\n");

    for stale in [fourth, Solver::<Links>::new().checkpoint()] {
        assert_eq!(
            solver.rollback(stale).unwrap_err().kind(),
            ErrorKind::StaleCheckpoint
        );
    }
    assert_eq!(solver.store().to_string(), "seen(1)\n");
    solver.rollback(first).unwrap();
    assert_eq!(solver.store().to_string(), "");
}

#[test]
fn hypothetical_queries_leave_nothing_behind() {
    let mut solver = Solver::<Links>::new();
    let x = solver.fresh();
    solver.tell(Links::link(1, &x)).unwrap();
    assert_eq!(solver.admits(Goal::unify(&x, 1)), Ok(false));
    assert_eq!(solver.admits(Goal::unify(&x, 2)), Ok(true));
    let inside = solver.hypothetically(|solver| {
        solver.tell(Goal::unify(&x, 3)).unwrap();
        solver
            .hypothetically(|solver| solver.tell(Links::cut(1)))
            .unwrap();
        solver.store().to_string()
    });
    assert_eq!(inside, "link(1, 3)\nseen(3)\n");
    assert_eq!(solver.store().to_string(), "link(1, _0)\nseen(_0)\n");
}

#[test]
fn a_panic_in_user_code_rolls_back() {
    type Way = fn(&mut Solver<Links>, Goal<Links>);
    let ways: [Way; 4] = [
        |solver, goal| drop(solver.tell(goal)),
        |solver, goal| drop(solver.admits(goal)),
        |solver, goal| solver.solutions(goal, |_| ()).for_each(drop),
        |solver, goal| drop(solver.hypothetically(|solver| solver.tell([Links::seen(5), goal]))),
    ];
    for (way, place) in ways
        .into_iter()
        .flat_map(|way| ["guard", "body", "not"].map(|place| (way, place)))
    {
        let mut solver = Solver::<Links>::new();
        let x = solver.fresh();
        solver.tell(Links::link(1, &x)).unwrap();
        let goal = [Goal::unify(&x, 2), Links::cut(1), Links::explode(place)].into();
        assert!(catch_unwind(AssertUnwindSafe(|| way(&mut solver, goal))).is_err());
        assert_eq!(solver.store().to_string(), "link(1, _0)\nseen(_0)\n");
        solver
            .tell([Links::cut(1), Links::explode("nowhere")])
            .unwrap();
        assert_eq!(solver.store().to_string(), "seen(_0)\nseen(0)\n");
    }
}

/// Each checkpoint is kept beside a clone of the solver, and most are dropped out of order.
#[test]
fn dropping_one_checkpoint_leaves_the_others_exact() {
    let mut seed = 1_usize;
    let mut below = |bound: usize| {
        seed = seed * 75 % 65_537;
        seed % bound
    };
    for _ in 0..10 {
        let (mut solver, mut terms) = (Solver::<Links>::new(), vec![Term::from(1), Term::from(2)]);
        let (mut twin, mut saved) = (solver.clone(), Vec::new());
        let mut twins_terms = terms.clone();
        for _ in 0..120 {
            let (a, b) = (below(terms.len()), below(terms.len()));
            match below(12) {
                0..=2 => saved.push((solver.checkpoint(), twin.clone(), terms.len())),
                3 | 4 if saved.len() > 1 => drop(saved.remove(below(saved.len() - 1))),
                5 if !saved.is_empty() => {
                    let (checkpoint, earlier, count) =
                        saved.drain(below(saved.len())..).next().unwrap();
                    solver.rollback(checkpoint).unwrap();
                    twin = earlier;
                    terms.truncate(count);
                    twins_terms.truncate(count);
                }
                6 => {
                    terms.push(solver.fresh());
                    twins_terms.push(twin.fresh());
                }
                kind => {
                    let goal = |a: &Term, b: &Term| match kind {
                        7 => Goal::unify(a, b),
                        8 => Links::cut(a),
                        9 => fd!(a in 1..=4, a <= b).into(),
                        _ => Links::link(a, b),
                    };
                    let expected = twin.tell(goal(&twins_terms[a], &twins_terms[b]));
                    assert_eq!(solver.tell(goal(&terms[a], &terms[b])), expected);
                }
            }
            assert_eq!(solver.store_with_domains(), twin.store_with_domains());
        }
    }
}
