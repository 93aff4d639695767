//! What the optional rule sets conclude. The random sequences show that they conclude no more.

use flux_rules::exclusive::{Exclusive, ExclusiveState};
use flux_rules::implication::{Implication, ImplicationState};
use flux_rules::{Any, Error, Solver, State, Term, fd, fluents, term};
use insta::assert_snapshot;

use crate::sequences::Both;

fluents! { f(x); g(x); }

#[test]
fn the_last_candidate_holds() -> Result<(), Error> {
    let mut state = State::<Exclusive>::default();
    state.exactly_one([f(1), f(2), g(1), g(2)])?;
    state.not_holds_all(g(Any))?;
    assert_snapshot!(state, @"
    not_holds_all(g(_), _0)
    duplicate_free(_0)
    or_holds([f(1),f(2)], _0)
    at_most_one([f(1),f(2)], _0)
    ");
    state.not_holds(f(1))?;
    assert_eq!(state.instances(f(Any))?, [f(2)]);
    Ok(())
}

#[test]
fn a_second_candidate_is_a_contradiction() -> Result<(), Error> {
    let mut state = State::<Exclusive>::default();
    state.at_most_one([f(1), f(2), f(3)])?;
    state.holds(f(1))?;
    assert!(matches!(
        state.holds(f(3)),
        Err(Error::Contradiction { .. })
    ));
    assert!(state.exactly_one([]).is_err());
    assert!(state.exactly_one([g(1), g(1)]).is_err());
    Ok(())
}

#[test]
fn an_equation_carries_the_undecided_case() -> Result<(), Error> {
    let mut state = State::<Exclusive>::default();
    let x = state.variable(1..=3)?;
    state.holds(f(&x))?;
    state.at_most_one([f(1), g(1)])?;
    assert_snapshot!(state, @"
    not_holds(f(_0), _1)
    duplicate_free(_1)
    listed(f(_0))
    at_most_one(['='([1],[_0]),f(1),g(1)], _1)
    _0 in 1..=3
    ");
    state.hypothetically(|state| {
        state.post(fd!(x == 1))?;
        state.knows_not(g(1)).map(|is_known| assert!(is_known))
    })?;
    state.holds(g(1))?;
    assert_eq!(state.domain(&x), Some((2..=3).into()));
    Ok(())
}

#[test]
fn exclusion_in_a_closed_state_is_about_the_variables() -> Result<(), Error> {
    let mut state = State::<Exclusive>::default();
    let (x, y) = (state.variable(1..=3)?, state.variable(1..=3)?);
    state.holds(f(&x))?;
    state.holds(g(&y))?;
    state.exactly_one([f(1), g(1)])?;
    state.close()?;
    assert!(state.knows_that(fd!(x != y, x == 1 || y == 1))?);
    Ok(())
}

#[test]
fn an_update_ends_an_exclusion() -> Result<(), Error> {
    let mut state = State::<Exclusive>::default();
    state.exactly_one([f(1), f(2)])?;
    state.update([f(1)], [])?;
    assert!(!state.knows_not(f(2))?);
    state.holds(f(2))
}

#[test]
fn implications_chain_both_ways() -> Result<(), Error> {
    let mut state = State::<Implication>::default();
    (1..5).try_for_each(|x| state.implies(f(x), f(x + 1)))?;
    state.holds(f(4))?;
    state.not_holds(f(2))?;
    assert_snapshot!(state, @"
    not_holds(f(1), _0)
    not_holds(f(2), _0)
    not_holds(f(4), _0)
    not_holds(f(5), _0)
    duplicate_free(_0)
    listed(f(4))
    listed(f(5))
    ");
    Ok(())
}

#[test]
fn an_implication_shortens_a_disjunction() -> Result<(), Error> {
    let mut state = State::<Implication>::default();
    state.or_holds([f(1), g(1)])?;
    state.implies(f(1), g(1))?;
    assert_eq!(state.instances(g(Any))?, [g(1)]);
    Ok(())
}

#[test]
fn a_false_conclusion_narrows_a_variable() -> Result<(), Error> {
    let mut state = State::<Implication>::default();
    let x = state.variable(1..=3)?;
    state.holds(f(&x))?;
    state.implies(f(1), g(1))?;
    state.not_holds(g(1))?;
    assert_eq!(state.domain(&x), Some((2..=3).into()));
    Ok(())
}

#[test]
fn an_update_does_not_obey_an_implication() -> Result<(), Error> {
    let mut state = State::<Implication>::default();
    state.implies(f(1), g(1))?;
    state.implies(f(2), g(2))?;
    state.update([f(1)], [g(2)])?;
    assert!(!state.knows(g(1))? && !state.knows_not(f(2))?);
    Ok(())
}

#[test]
fn the_two_sets_feed_each_other() -> Result<(), Error> {
    let mut state = State::<Both>::default();
    state.exactly_one([f(1), f(2), f(3)])?;
    state.implies(f(1), f(2))?;
    assert!(state.knows_not(f(1))?);
    state.implies(g(1), f(3))?;
    state.holds(g(1))?;
    assert!(state.knows_not(f(2))?);
    Ok(())
}

#[test]
fn both_work_on_the_closed_lists_of_the_paper() -> Result<(), Error> {
    let mut solver = Solver::<Both>::new();
    let (one, both) = (term!([f(1)]), term!([f(1), f(2)]));
    assert!(solver.admits(Both::exactly_one(&both, &one))?);
    assert!(!solver.admits(Both::exactly_one(&both, &both))?);
    assert!(!solver.admits(Both::implies(f(1), term!([f(2)]), &one))?);
    solver.tell([
        Both::implies(f(2), term!([f(1)]), &both),
        Both::implies(f(2), term!([f(1)]), Term::nil()),
        Both::at_most_one(&both, Term::nil()),
    ])?;
    assert_eq!(solver.store().to_string(), "");
    Ok(())
}
