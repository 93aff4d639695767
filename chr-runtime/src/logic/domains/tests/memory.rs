//! A steady problem takes steady memory.

use super::solving::adjacent;
use super::{all_within, commit, live, shown, with_variables};
use crate::fd::Formula;
use crate::logic::Logic;
use crate::term::Term;

/// Takes many steps, each a transaction that replaces the current variables. Checks that neither
/// propagators nor variables pile up.
fn walk<const N: usize>(
    logic: &mut Logic,
    mut current: [Term; N],
    steps: usize,
    mut step: impl FnMut(&mut Logic, &[Term; N], &[Term; N]) -> Formula,
) -> [Term; N] {
    for _ in 0..steps {
        let mark = logic.mark();
        let next: [Term; N] = std::array::from_fn(|_| logic.fresh());
        let formula = step(logic, &current, &next);
        logic.post(&formula).unwrap();
        commit(logic, mark);
        drop(formula);
        logic.vars.bound.clear();
        assert!(
            next.iter()
                .all(|term| logic.vars.id(term).unwrap().unwrap().index() < 1200)
        );
        current = next;
        logic.sweep_all_if_due();
        assert!(logic.domains.entries.len() < 2400);
    }
    current
}

#[test]
fn repeats_are_stored_once_and_entailed_propagators_dropped() {
    let (mut logic, [x, y]) = with_variables();
    for _ in 0..3 {
        logic
            .post(&(Formula::not_equal(&x, 1) | Formula::not_equal(&y, 2)))
            .unwrap();
        logic
            .post(&(Formula::not_equal(2, &y) | Formula::not_equal(1, &x)))
            .unwrap();
        logic
            .post(&(Formula::less(&x, &y) & Formula::at_least(2 * &y, 2 * &x + 2)))
            .unwrap();
    }
    assert_eq!(live(&logic).len(), 2);
    logic
        .post(&(Formula::at_most(&x, 3) & Formula::at_least(&y, 4)))
        .unwrap();
    assert!(live(&logic).is_empty());
}

#[test]
fn removed_propagators_are_reclaimed_unless_a_rollback_needs_them() {
    let (mut logic, [x, y, z]) = with_variables();
    let settle = |logic: &mut Logic, n: i64| {
        let mark = logic.mark();
        logic.post(&Formula::less(&x + n, &y)).unwrap();
        logic.post(&Formula::greater(&y, n + 1)).unwrap();
        commit(logic, mark);
    };
    logic.post(&Formula::within(&x, 0..=1)).unwrap();
    settle(&mut logic, 0);
    logic.post(&Formula::less(&z, &y)).unwrap();
    let before = shown(&logic, std::slice::from_ref(&z));

    let checkpoint = logic.mark();
    logic.post(&Formula::less(&z, 0)).unwrap();
    (1..5000).for_each(|n| settle(&mut logic, n));
    assert!(live(&logic).is_empty() && logic.domains.entries.len() < 200);
    super::roll_back(&mut logic, checkpoint);
    assert_eq!(shown(&logic, &[z]), before);
}

#[test]
fn a_propagator_that_a_later_transaction_removes_is_reclaimed() {
    let (mut logic, [x, y]) = with_variables();
    logic.post(&Formula::within(&x, 0..=1)).unwrap();
    for n in 0..1000 {
        for formula in [
            Formula::less(&x + 3 * n, &y),
            Formula::greater(&y, 3 * n + 1),
        ] {
            let mark = logic.mark();
            logic.post(&formula).unwrap();
            commit(&mut logic, mark);
        }
    }
    assert!(live(&logic).is_empty() && logic.domains.entries.len() < 200);
}

#[test]
fn a_counter_keeps_its_distance_from_its_start() {
    let (mut logic, [start]) = with_variables();
    logic.post(&Formula::within(&start, [0, 5])).unwrap();
    let [end] = walk(&mut logic, [start.clone()], 5000, |_, [old], [new]| {
        Formula::equal(new, old + 1)
    });
    logic.unify(&start, &5.into()).unwrap();
    assert_eq!(*logic.walk(&end), 5005);
}

#[test]
fn steps_of_unknown_length_add_up() {
    let (mut logic, [start]) = with_variables();
    let [end] = walk(&mut logic, [start.clone()], 3000, |logic, [old], [new]| {
        let length = logic.fresh();
        Formula::within(&length, 1..=2) & Formula::equal(new, old + &length)
    });
    logic.unify(&start, &0.into()).unwrap();
    assert_eq!(logic.domain_of(&end), Some((3000..=6000).into()));
}

#[test]
fn a_switch_that_flips_keeps_its_parity() {
    let (mut logic, [start]) = with_variables();
    logic.post(&Formula::within(&start, ["on", "off"])).unwrap();
    let [end] = walk(&mut logic, [start.clone()], 3001, |_, [old], [new]| {
        Formula::within(new, ["on", "off"]) & Formula::not_equal(new, old)
    });
    logic.unify(&start, &"on".into()).unwrap();
    assert_eq!(*logic.walk(&end), "off");
}

#[test]
fn chains_of_every_simple_kind_are_forgotten() {
    let steps: [fn(&Term, &Term) -> Formula; 6] = [
        |old, new| Formula::not_equal(new, old),
        |old, new| Formula::equal(new, old),
        |old, new| Formula::less(old, new),
        |old, new| Formula::equal(new, 1 - old),
        |old, new| Formula::not_equal(old, 1) | Formula::not_equal(new, 2),
        |old, new| {
            Formula::equal(new, old + 1) | Formula::equal(new, old - 1) | Formula::equal(new, old)
        },
    ];
    for (at, step) in steps.into_iter().enumerate() {
        let (mut logic, start) = with_variables();
        walk(&mut logic, start, 2500, |_, [old], new| {
            step(old, &new[0]) & (all_within(new, 1..=4) | (at < 5))
        });
    }
}

#[test]
fn a_robot_of_unknown_heading_keeps_what_it_knows_of_its_place() {
    let mut logic = Logic::default();
    let [mut x, mut y] = [1, 1].map(Term::from);
    let mut ids = Vec::new();
    for _ in 0..20 {
        let [d, x1, y1] = std::array::from_fn(|_| logic.fresh());
        ids.extend([&d, &x1, &y1].map(|term| logic.vars.id(term).unwrap().unwrap()));
        logic.post(&adjacent([&x, &y, &d, &x1, &y1])).unwrap();
        (x, y) = (x1, y1);
    }
    logic.drop_unreachable_propagators(&ids);
    assert_eq!(live(&logic).len(), 1);
    // After an even number of steps it is on the colour of the chessboard that it started on.
    let mut may_be_at = |a, b| logic.is_possible(&(Formula::equal(&x, a) & Formula::equal(&y, b)));
    assert_eq!([may_be_at(3, 3), may_be_at(3, 2)], [Ok(true), Ok(false)]);
}

#[test]
fn variables_that_no_term_mentions_can_still_be_aliased() {
    let (mut logic, [switch, seen, a, b]) = with_variables();
    logic
        .post(&(Formula::equal(&switch, "off") | Formula::equal(&a, &b)))
        .unwrap();
    logic
        .post(&(Formula::equal(&seen, &a + 1) & Formula::within(&b, 1..=2)))
        .unwrap();
    drop((a, b));
    logic.unify(&switch, &"on".into()).unwrap();
    assert_eq!(
        shown(&logic, &[seen]),
        ["_0 in 2..=3", "_1 in 1..=2", "_1 == _0 - 1"]
    );
}
