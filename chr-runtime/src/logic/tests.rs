//! Large terms: that what is remembered of them is right, and that it saves the work.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Fault, Logic};
use crate::{Goal, Solver, Term, chr, term};

thread_local! {
    /// How many terms have been walked. Every reading of a term walks each part that it looks at.
    pub(super) static WALKS: Cell<usize> = const { Cell::new(0) };
}

chr! {
    program Large;

    constraint sleep(x: Term, whole: Term), peek(x: Term, whole: Term), grow(n: usize, so_far: Term);

    sleep(x, _) <=> !is_var(x) | true;
    peek(x, whole) <=> is_last(&x, &whole) | true;
    grow(n, so_far) <=> n > 0 | fresh (more, item), more = [item | so_far], grow(n - 1, more);
}

fn is_last(x: &Term, whole: &Term) -> bool {
    x.is_nil() && !whole.is_nil()
}

#[track_caller]
fn assert_linear(work: impl Fn(&mut Solver<Large>, &[Term])) {
    let [small, large] = [500, 2000].map(|size| {
        let mut solver = Solver::new();
        let variables: Vec<_> = (0..size).map(|_| solver.fresh()).collect();
        WALKS.set(0);
        work(&mut solver, &variables);
        WALKS.get()
    });
    assert!(
        small >= 500 && large < 5 * small,
        "{small} steps grew to {large}"
    );
}

#[test]
fn a_binding_does_not_watch_the_rest_of_a_constraint_again() {
    assert_linear(|solver, variables| {
        let x = solver.fresh();
        solver.tell(Large::sleep(x, Term::list(variables))).unwrap();
        for variable in variables {
            solver.tell(Goal::unify(variable, 1)).unwrap();
        }
    });
}

#[test]
fn a_guard_does_not_rebuild_a_term_that_has_not_changed() {
    assert_linear(|solver, variables| {
        let [mut end, rest] = solver.fresh_array();
        solver
            .tell(Large::peek(&end, Term::list_with_tail(variables, rest)))
            .unwrap();
        solver
            .tell(Goal::unify(Term::list(variables), vec![1; variables.len()]))
            .unwrap();
        for _ in 0..40 {
            let (next, before) = (solver.fresh(), WALKS.get());
            solver.tell(Goal::unify(&end, term!(f(next)))).unwrap();
            assert!(WALKS.get() - before < 400);
            end = next;
        }
    });
}

#[test]
fn the_occurs_check_does_not_walk_a_growing_term_again() {
    assert_linear(|solver, variables| {
        solver
            .tell(Large::grow(variables.len(), Term::nil()))
            .unwrap();
    });
    assert_linear(|solver, variables| {
        let _all_are_inside_a_term = Term::list(variables);
        for pair in variables.windows(2) {
            solver
                .tell(Goal::unify(&pair[1], term!(s({ &pair[0] }))))
                .unwrap();
        }
        let cycle = Goal::unify(&variables[0], [variables.last().unwrap()]);
        assert!(!solver.admits(cycle).unwrap());
    });
}

#[test]
fn a_list_that_is_bound_item_by_item_is_tested_from_where_it_was_open() {
    assert_linear(|_, sized| {
        let mut logic = Logic::default();
        let variables: Vec<_> = sized.iter().map(|_| logic.fresh()).collect();
        let list = Term::list(&variables);
        for variable in &variables {
            assert!(!logic.is_ground(&list));
            logic.unify(variable, &term!(1)).unwrap();
        }
        assert!(logic.is_ground(&list));
    });
}

fn plainly_resolved(logic: &Logic, term: &Term) -> Term {
    let term = logic.walk(term);
    let args = term.args().iter().map(|arg| plainly_resolved(logic, arg));
    term.with_args(args.collect::<Vec<_>>())
        .unwrap_or_else(|| term.clone())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(200) })]

    #[test]
    fn readings_agree_with_a_plain_walk(steps in prop::collection::vec((0..10, 0..9_usize, 0..12_usize), 0..30)) {
        let mut logic = Logic::default();
        let mut terms: Vec<_> = (0..8).map(|_| logic.fresh()).collect();
        let long = |item: &Term, tail: &Term| Term::list_with_tail((0..60).map(Term::from).chain([item.clone()]), tail);
        let first = long(&terms[0], &terms[1]);
        terms.extend([long(&terms[2], &terms[3]), long(&first, &terms[4]), first, term!(1)]);
        let mut marks = vec![logic.mark()];
        for (kind, a, b) in steps {
            let (a, b) = (&terms[a], &terms[b]);
            match kind {
                0 => marks.push(logic.mark()),
                1 | 2 => logic.undo(*marks.last().unwrap()),
                3 if marks.len() > 1 => logic.commit(&marks.pop().unwrap()),
                _ => {
                    let can_agree = plainly_resolved(&logic, a).unifiable(&plainly_resolved(&logic, b));
                    let mark = logic.mark();
                    prop_assert_eq!(logic.unify(a, b), if can_agree { Ok(()) } else { Err(Fault::Fail) });
                    prop_assert_eq!(logic.identical(a, b), can_agree);
                    if !can_agree {
                        logic.undo(mark);
                    }
                    logic.commit(&mark);
                }
            }
            for (at, term) in (kind..).zip(&terms[6..]) {
                let expected = plainly_resolved(&logic, term);
                prop_assert_eq!(logic.is_ground(term), expected.is_ground());
                if at % 3 == 0 {
                    prop_assert_eq!(&*logic.resolve(term), &expected);
                    prop_assert_eq!(logic.digest(term), expected.digest());
                }
            }
        }
    }
}
