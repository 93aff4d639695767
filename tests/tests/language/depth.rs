use chr_runtime::{ErrorKind, Goal, Solver, Term, chr};

const DEEP: u32 = 1_000_000;

chr! {
    program Deep;

    constraint down(n: u32), up(n: u32), total(n: u64), nested(n: u32);
    constraint relay(from: Term, to: Term);

    down(n) <=> if n > 0 { down(n - 1), up(n) };
    up(n), total(sum) <=> total(sum + u64::from(n));
    relay(from, to) <=> !is_var(from) | to = from, up(1);
    nested(n) <=> n > 0, not { nested(n - 1), fail } | true;
}

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(test)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn calls_that_are_not_tail_calls() {
    on_a_small_stack(|| {
        let mut solver = Solver::<Deep>::new();
        solver.tell([Deep::total(0), Deep::down(DEEP)]).unwrap();
        assert_eq!(solver.store().to_string(), "total(500000500000)\n");
    });
}

#[test]
fn chains_of_wake_ups() {
    on_a_small_stack(|| {
        let mut solver = Solver::<Deep>::new();
        let variables: Vec<_> = (0..=DEEP / 20).map(|_| solver.fresh()).collect();
        solver
            .tell(
                variables
                    .windows(2)
                    .map(|pair| Deep::relay(&pair[0], &pair[1]))
                    .collect::<Goal<_>>(),
            )
            .unwrap();
        solver
            .tell([Deep::total(0), Goal::unify(&variables[0], 7)])
            .unwrap();
        assert_eq!(solver.store().to_string(), "total(50000)\n");
    });
}

#[test]
fn terms() {
    on_a_small_stack(|| {
        let mut solver = Solver::<Deep>::new();
        let x = solver.fresh();
        let nest = |core: Term| (0..DEEP / 10).fold(core, |inner, _| Term::compound("s", [inner]));
        let (open, closed) = (nest(x.clone()), nest(0.into()));
        assert!(open.unifiable(&closed) && closed.instance_of(&open) && open < closed);
        assert!(
            solver
                .tell(Goal::unify(&x, &open))
                .unwrap_err()
                .is_failure()
        );
        solver.tell(Goal::unify(&open, &closed)).unwrap();
        assert_eq!(solver.resolve(&open), closed);
        assert_eq!(closed.to_string().len(), 300_001);
    });
}

#[test]
fn shared_subterms_are_visited_once() {
    let mut solver = Solver::<Deep>::new();
    let x = solver.fresh();
    let double = |core: Term| (0..200).fold(core, |half, _| Term::compound("f", [&half, &half]));
    let (open, closed) = (double(x.clone()), double(1.into()));
    assert!(
        solver
            .tell(Goal::unify(&x, &open))
            .unwrap_err()
            .is_failure()
    );
    solver.tell(Goal::unify(&open, &closed)).unwrap();
    assert!(solver.resolve(&open).eq(&closed));
}

#[test]
fn nested_guards_end_in_an_error() {
    on_a_small_stack(|| {
        let mut solver = Solver::<Deep>::new();
        solver.tell(Deep::nested(50)).unwrap();
        assert_eq!(
            solver.tell(Deep::nested(DEEP)).unwrap_err().kind(),
            ErrorKind::NestingLimit
        );
    });
}
