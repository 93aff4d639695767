//! A steady store means steady memory: ten times the work must not raise the peak.

use chr_runtime::{Goal, Solver, Term, chr, fd, term};

chr! {
    program Steady;

    constraint count(n: u32), clock(n: u32, name: String), tick, watch(x: Term), pulse(x: Term), echo;
    constraint churn(n: u32), narrow(n: u32), guarded(n: u32), search(n: u32), refuse;

    count(n) <=> if n > 0 { count(n - 1) };
    tick, clock(n, _) <=> clock(n + 1, n.to_string());
    clock(n, _) / clock(n, _) <=> true;

    watch(x), pulse(f(x, _)) ==> echo;
    pulse(f(_, y)) <=> !is_var(y) | true;
    echo <=> true;
    churn(n), watch(x) <=> n > 0 | watch(x), fresh y, pulse(f(x, y)), y = g(n), churn(n - 1);
    churn(0) <=> true;

    narrow(n) <=> if n > 0 { fresh (x, y), x in 1..=3, y == x + 1, y < 3, narrow(n - 1) };
    guarded(n) <=> if n > 0, not { tick, fail } { guarded(n - 1) };
    search(n) <=> choose k in 0.., tick, if k < n { fail };
    refuse <=> tick, fail;
}

fn peak_bytes(rounds: u32, work: impl Fn(&mut Solver<Steady>, &Term, u32)) -> u64 {
    let measured = allocation_counter::measure(|| {
        let mut solver = Solver::new();
        let x = solver.fresh();
        solver
            .tell([Steady::clock(0, String::new()), Steady::watch(&x)])
            .unwrap();
        work(&mut solver, &x, rounds);
    });
    assert_eq!(
        measured.bytes_current, 0,
        "a dropped solver leaves memory behind"
    );
    measured.bytes_max
}

#[track_caller]
fn assert_steady(work: impl Fn(&mut Solver<Steady>, &Term, u32)) {
    let [short, long] = [1_000, 10_000].map(|rounds| peak_bytes(rounds, &work));
    assert!(
        long <= short + short / 2,
        "the peak grew from {short} to {long} bytes"
    );
}

#[track_caller]
fn assert_steady_over_tells(round: impl Fn(&mut Solver<Steady>, &Term)) {
    assert_steady(|solver, x, rounds| (0..rounds).for_each(|_| round(solver, x)));
}

#[test]
fn the_measure_sees_a_store_that_grows() {
    let grow = |solver: &mut Solver<Steady>, _: &Term, rounds| {
        (0..rounds).for_each(|n| solver.tell(Steady::watch(n)).unwrap());
    };
    assert!(peak_bytes(10_000, grow) > 5 * peak_bytes(1_000, grow));
}

#[test]
fn one_long_derivation() {
    assert_steady(|solver, _, n| solver.tell(Steady::count(n)).unwrap());
    assert_steady(|solver, _, n| solver.tell(Steady::guarded(n)).unwrap());
    assert_steady(|solver, _, n| solver.tell(Steady::search(n)).unwrap());
}

#[test]
fn one_long_derivation_that_makes_variables() {
    assert_steady(|solver, _, n| solver.tell(Steady::churn(n)).unwrap());
    assert_steady(|solver, _, n| solver.tell(Steady::narrow(n)).unwrap());
}

#[test]
fn many_tells() {
    assert_steady_over_tells(|solver, _| solver.tell(Steady::tick()).unwrap());
    assert_steady_over_tells(|solver, _| assert!(solver.tell(Steady::refuse()).is_err()));
}

#[test]
fn history_and_watchers_of_a_constraint_that_stays() {
    assert_steady_over_tells(|solver, x| {
        let y = solver.fresh();
        solver
            .tell([Steady::pulse(term!(f(x, y))), Goal::unify(y, 1)])
            .unwrap();
    });
}

#[test]
fn variables_that_are_let_go_unbound() {
    assert_steady_over_tells(|solver, _| {
        let [a, b] = solver.fresh_array();
        solver.tell(fd!(a in 1..=9, b in 1..=9, a < b)).unwrap();
    });
}

#[test]
fn checkpoints_that_are_used_or_dropped() {
    assert_steady_over_tells(|solver, _| {
        solver.hypothetically(|s| s.tell(Steady::tick())).unwrap();
    });
    assert_steady_over_tells(|solver, _| {
        let _dropped = solver.checkpoint();
        solver.tell(Steady::tick()).unwrap();
    });
}

#[test]
fn a_checkpoint_that_is_always_renewed() {
    assert_steady(|solver, _, rounds| {
        let mut latest = solver.checkpoint();
        for _ in 0..rounds {
            solver.tell(Steady::tick()).unwrap();
            latest = solver.checkpoint();
        }
        solver.rollback(latest).unwrap();
    });
}

#[test]
fn a_long_derivation_under_a_checkpoint() {
    assert_steady(|solver, _, n| solver.hypothetically(|s| s.tell(Steady::churn(n))).unwrap());
}

#[test]
fn a_clone_that_extends_an_inherited_list_while_its_original_rests() {
    assert_steady(|original, _, rounds| {
        let mut tail = original.fresh();
        let mut clone = original.clone();
        for _ in 0..rounds {
            let next = clone.fresh();
            clone.tell(Goal::unify(tail, term!([1 | next]))).unwrap();
            tail = next;
        }
    });
}

#[test]
fn each_clone_of_a_clone_is_as_small_as_the_last() {
    let per_generation = |generations: u32| {
        let peak = peak_bytes(generations, |first, _, generations| {
            let mut kept = vec![first.clone()];
            for _ in 0..generations {
                let mut next = kept.last().unwrap().clone();
                next.tell(Steady::narrow(5)).unwrap();
                kept.push(next);
            }
        });
        peak / u64::from(generations)
    };
    let (few, many) = (per_generation(100), per_generation(400));
    assert!(many <= few + few / 2, "{few} bytes each grew to {many}");
}
