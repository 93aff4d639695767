use chr_runtime::{Goal, Solver, Term, chr, term};

chr! {
    program Notes;

    constraint note(n: u32), echo(n: u32), fact(t: Term), weight(w: f64), needed(n: u32);
    #[derived]
    constraint lacking(n: u32);

    note(n) ==> echo(n);
    needed(n) ==> absent note(n) | lacking(n);
    lacking(_) ==> fail;
}

#[test]
fn one_copy_goes_and_what_rules_did_stays() {
    let mut solver = Solver::<Notes>::new();
    solver.tell([Notes::note(1), Notes::note(1)]).unwrap();
    assert_eq!(solver.retract(Notes::note(2)), Ok(false));
    assert_eq!(solver.retract(Notes::note(1)), Ok(true));
    assert_eq!(solver.store().to_string(), "note(1)\necho(1)\necho(1)\n");
    assert_eq!(
        solver.retract([Notes::note(1), Notes::note(1), Notes::echo(1)]),
        Ok(false)
    );
    assert_eq!(solver.store().to_string(), "echo(1)\n");
}

#[test]
fn terms_are_compared_as_they_are_now_and_nothing_is_bound() {
    let mut solver = Solver::<Notes>::new();
    let (x, y) = (solver.fresh(), solver.fresh());
    solver
        .tell([Notes::fact(term!(f(x))), Notes::fact(&y)])
        .unwrap();
    assert_eq!(solver.retract(Notes::fact(term!(f(1)))), Ok(false));
    solver.tell(Goal::unify(&x, 1)).unwrap();
    assert_eq!(solver.retract(Notes::fact(term!(f(1)))), Ok(true));
    assert_eq!(solver.retract(Notes::fact(&y)), Ok(true));
    assert!(solver.store().to_string().is_empty());
}

#[test]
fn a_value_without_a_hash_can_be_retracted() {
    let mut solver = Solver::<Notes>::new();
    solver
        .tell([Notes::weight(1.5), Notes::weight(2.5)])
        .unwrap();
    assert_eq!(solver.retract(Notes::weight(1.5)), Ok(true));
    assert_eq!(solver.store().to_string(), "weight(2.5)\n");
}

#[test]
fn a_retraction_that_a_rule_refuses_changes_nothing() {
    let mut solver = Solver::<Notes>::new();
    solver.tell([Notes::note(1), Notes::needed(1)]).unwrap();
    let before = solver.store().to_string();
    assert!(solver.retract(Notes::note(1)).unwrap_err().is_failure());
    assert_eq!(solver.store().to_string(), before);
}

#[test]
fn what_a_rollback_brings_back_can_be_retracted_again() {
    let mut solver = Solver::<Notes>::new();
    solver.tell(Notes::note(1)).unwrap();
    let checkpoint = solver.checkpoint();
    assert_eq!(solver.retract(Notes::note(1)), Ok(true));
    assert_eq!(solver.retract(Notes::note(1)), Ok(false));
    solver.rollback(checkpoint).unwrap();
    assert_eq!(solver.retract(Notes::note(1)), Ok(true));
}
