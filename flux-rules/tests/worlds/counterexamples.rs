//! The smallest cases of faults that are easy to make in the kernel and in `Exact`.

use flux_rules::exact::{Change, Exact, ExactState};
use flux_rules::{Any, Effects, Error, State, Term, fd, fluents};

fluents! { f(x); g(x); w(x, y); }

#[test]
fn a_fluent_cancelled_in_a_closed_state_is_not_false() -> Result<(), Error> {
    let mut state = State::new();
    state.close()?;
    state.cancel(f(2))?;
    assert!(!state.knows_not(f(2))?);
    Ok(())
}

#[test]
fn an_uncertain_effect_in_a_closed_state_is_not_false() -> Result<(), Error> {
    let mut state = State::new();
    let x = state.variable(1..=2)?;
    state.holds(f(&x))?;
    state.close()?;
    state.update_if(f(1), Effects::new().plus(g(1)), Effects::new())?;
    assert!(!state.knows_not(g(1))?);
    Ok(())
}

#[test]
fn a_listed_fluent_that_may_have_been_removed_may_still_hold() -> Result<(), Error> {
    let mut state = State::new();
    let x = state.variable(1..=2)?;
    state.holds_only(f(&x), f(Any))?;
    state.update([], [f(1)])?;
    assert!(!state.knows_not(f(2))? && !state.knows(f(2))?);
    assert!(!state.knows_not(f(&x))?);
    Ok(())
}

#[test]
fn holds_only_denies_a_pattern_that_does_not_cover_its_fluent() -> Result<(), Error> {
    let mut state = State::new();
    let x = state.variable(1..=2)?;
    state.holds(f(&x))?;
    state.holds_only(f(1), g(Any))?;
    assert!(state.knows_not(g(1))?);
    Ok(())
}

#[test]
fn adding_a_fluent_leaves_true_what_may_be_that_fluent() -> Result<(), Error> {
    let mut state = State::new();
    let x = state.variable(1..=2)?;
    state.holds(f(&x))?;
    state.update([f(2)], [])?;
    assert!(state.knows(f(&x))?);
    assert_eq!(state.knows_val(f)?, Some([2]));
    Ok(())
}

#[test]
fn a_fluent_that_may_be_a_listed_one_still_meets_the_negations() -> Result<(), Error> {
    let mut state = State::new();
    let x = state.variable(1..=3)?;
    state.not_holds(f(1))?;
    state.holds(f(2))?;
    state.holds(f(&x))?;
    assert_eq!(state.domain(&x), Some((2..=3).into()));
    state.not_holds(f(3))?;
    assert_eq!(state.resolve(&x), 2);
    Ok(())
}

#[test]
fn a_pattern_cannot_cover_a_whole_disjunction() -> Result<(), Error> {
    let mut state = State::new();
    let y = state.variable(1..=3)?;
    state.or_holds([w(1, &y), w(2, &y)])?;
    state.not_holds_all(w(Any, 3))?;
    assert!(state.knows_that(fd!(y != 3))?);
    Ok(())
}

#[test]
fn cancelling_the_diagonal_spares_what_cannot_be_on_it() -> Result<(), Error> {
    let mut state = State::new();
    let y = state.variable([1, 3])?;
    state.not_holds(w(2, &y))?;
    state.cancel(w(Term::numbered_wildcard(0), Term::numbered_wildcard(0)))?;
    assert!(state.knows_not(w(2, &y))?);
    Ok(())
}

#[test]
fn unlisting_a_fluent_spares_the_disjunctions_that_passed_it() -> Result<(), Error> {
    let mut state = State::new();
    let x = state.variable(1..=4)?;
    state.holds(f(&x))?;
    state.holds(f(4))?;
    state.update([f(1)], [])?;
    assert!(state.knows(f(4))?);
    Ok(())
}

#[test]
fn an_unlisted_fluent_holds_unless_it_is_the_cancelled_one() -> Result<(), Error> {
    let mut state = State::new();
    let x = state.variable(1..=2)?;
    state.holds(w(&x, 2))?;
    state.holds(w(2, &x))?;
    state.cancel(w(1, Any))?;
    assert!(state.knows(w(2, &x))? && !state.knows(w(&x, 2))?);
    state.not_holds(w(2, 1))?;
    assert!(state.knows(w(2, 2))?);
    Ok(())
}

#[test]
fn a_pattern_with_a_variable_denies_only_one_of_its_instances() -> Result<(), Error> {
    let mut state = State::<Exact>::default();
    let x = state.variable(1..=2)?;
    state.holds_only(f(&x), f(&x))?;
    state.apply(&Change::new().when(g(1), Effects::new().plus(g(2))))?;
    state.holds(f(2))?;
    assert!(!state.knows_not(f(1))?);
    Ok(())
}

#[test]
fn a_world_has_a_disjunction_that_an_effect_with_variables_spared() -> Result<(), Error> {
    let mut state = State::<Exact>::default();
    let x = state.variable(3..=4)?;
    state.or_holds([f(1), f(2)])?;
    state.apply(&Change::new().when(g(1), Effects::new().plus(f(&x))))?;
    assert!(state.world(0)?.satisfies(&(f(1) | f(2))));
    Ok(())
}

#[test]
fn a_negation_under_a_cancelled_pattern_still_meets_a_new_fluent() -> Result<(), Error> {
    let mut state = State::<Exact>::default();
    let (x, same) = (state.variable(1..=2)?, Term::numbered_wildcard(0));
    state.not_holds_all(w(&same, &same))?;
    let (then, otherwise) = (Effects::new().minus(w(2, 2)), Effects::new().plus(w(2, &x)));
    state.update_if(g(1), then, otherwise.minus(g(1)))?;
    state.or_holds([w(1, 2), w(&x, &x)])?;
    state.not_holds(w(2, 2))?;
    state.not_holds(w(1, 1))?;
    assert!(state.knows(w(1, 2))?);
    Ok(())
}
