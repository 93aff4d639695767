//! The cases in which the paper's listing guesses, fails, or knows too little.

use flux_rules::{Any, Error, Kernel, Solver, State, fd, fluents, term};

use crate::{Outcome, f, g, truth, w};

#[test]
fn a_unit_disjunction_guesses_no_argument() -> Outcome {
    let mut state = State::new();
    let x = state.variable(1..=3)?;
    state.holds(f(&x))?;
    state.or_holds([f(1)])?;
    assert!(state.knows(f(1))?);
    assert_eq!(state.domain(&x), Some((1..=3).into()));
    state.post(fd!(x == 2))?;
    assert_eq!(state.instances(f(Any))?, [f(1), f(2)]);
    Ok(())
}

#[test]
fn removing_a_fluent_that_is_one_of_two_listed_cancels_both() -> Outcome {
    let mut state = State::new();
    let (x, y) = (state.variable(1..=3)?, state.variable(1..=3)?);
    state.post(fd!(x != y, x == 1 || y == 1))?;
    state.holds(f(&x))?;
    state.holds(f(&y))?;
    assert!(state.knows(f(1))?);

    state.update([], [f(1)])?;
    assert!(state.knows_not(f(1))?);
    assert_eq!(state.instances(f(Any))?, []);
    for (one, other) in [(&x, &y), (&y, &x)] {
        // Either may have been the one, and then the other still holds.
        let mut world = state.clone();
        world.post(fd!(one == 1))?;
        world.holds(f(other))?;
    }
    Ok(())
}

#[test]
fn an_update_tells_an_earlier_state_nothing() -> Outcome {
    let mut state = State::new();
    let earlier = state.clone();
    state.update([f(1)], [])?;
    assert_eq!(truth(&state, f(1))?, Some(true));
    assert_eq!(truth(&earlier, f(1))?, None);

    state.hypothetically(|state| state.update([f(2)], []))?;
    assert_eq!(truth(&state, f(2))?, None);
    Ok(())
}

#[test]
fn fluents_of_one_name_differ_by_arity() -> Outcome {
    mod binary {
        flux_rules::fluents! { pub f(x, y); }
    }
    let mut solver = Solver::<Kernel>::new();
    solver.tell(Kernel::not_holds(term!(f(1)), term!([f(1, 2)])))?;
    assert!(!solver.admits(Kernel::not_holds(term!(f(1, 2)), term!([f(1, 2)])))?);

    let mut state = State::new();
    state.holds(binary::f(1, 2))?;
    state.not_holds(f(1))?;
    state.not_holds_all(f(Any))?;
    assert!(state.knows(binary::f(1, 2))?);
    Ok(())
}

#[test]
fn cancel_works_on_a_closed_state() -> Outcome {
    let mut state = State::new();
    state.holds(f(1))?;
    state.holds(g(1))?;
    state.close()?;
    state.cancel(f(1))?;
    assert_eq!(truth(&state, f(1))?, None);
    assert_eq!(truth(&state, g(1))?, Some(true));
    Ok(())
}

#[test]
fn a_variable_in_a_pattern_is_one_unknown_value() -> Outcome {
    let mut state = State::new();
    state.holds(w(1, 1))?;
    let x = state.variable(1..=2)?;
    state.not_holds_all(w(&x, Any))?;
    assert!(state.knows_that(fd!(x == 2))?);
    assert!(state.knows_not(w(2, 7))?);
    Ok(())
}

#[test]
fn only_wildcards_subsume() -> Outcome {
    let mut state = State::new();
    let x = state.variable(1..=2)?;
    state.not_holds(w(1, 1))?;
    state.or_holds([w(1, 2), g(1)])?;
    state.not_holds_all(w(&x, Any))?;
    state.post(fd!(x == 2))?;
    assert!(state.knows_not(w(1, 1))?, "rule 5");
    assert_eq!(truth(&state, g(1))?, None, "rule 15");

    let y = state.variable(3..=4)?;
    state.not_holds_all(w(3, Any))?;
    state.not_holds_all(w(&y, Any))?;
    state.post(fd!(y == 4))?;
    assert!(state.knows_not(w(3, 9))?, "rule 6");
    Ok(())
}

#[test]
fn knowing_some_instance_is_a_query_of_its_own() -> Outcome {
    let mut state = State::new();
    assert!(!state.knows_some(f(Any))?);
    state.holds(f(1))?;
    assert!(state.knows_some(f(Any))?);
    assert!(matches!(state.knows(f(Any)), Err(Error::Pattern { .. })));
    Ok(())
}

#[test]
fn a_fluent_named_eq_is_no_equation() -> Outcome {
    fluents! { eq(a, b); }
    let mut state = State::new();
    state.or_holds([eq("a", "b"), f(1)])?;
    state.or_holds([eq("a", "a"), f(2)])?;
    assert_eq!(truth(&state, f(1))?, None);
    state.not_holds(f(1))?;
    state.not_holds(eq("a", "a"))?;
    assert!(state.knows(eq("a", "b"))? && state.knows(f(2))?);
    Ok(())
}

#[test]
fn the_same_percept_twice_is_stored_once() -> Outcome {
    let mut state = State::new();
    let x = state.variable(1..=9)?;
    let sense = |state: &mut State| {
        state.holds(g(&x))?;
        state.holds(f(1))?;
        state.not_holds(f(2))?;
        state.not_holds(g(1))?;
        state.not_holds_all(w(1, Any))?;
        state.or_holds([f(3), f(4)])
    };
    sense(&mut state)?;
    let once = state.to_string();
    sense(&mut state)?;
    assert_eq!(state.to_string(), once);

    state.not_holds(w(1, 5))?;
    state.or_holds([f(4), f(5), f(3)])?;
    assert_eq!(state.to_string(), once, "weaker knowledge adds nothing");
    Ok(())
}

#[test]
fn a_small_finite_domain_remainder_is_settled() -> Outcome {
    let mut state = State::new();
    let (x, y) = (state.variable(1..=4)?, state.variable(1..=4)?);
    state.holds_only(w(x, y), w(Any, Any))?;
    state.or_holds([w(1, 2), w(2, 1)])?;
    state.not_holds(w(1, 2))?;
    assert!(state.knows(w(2, 1))?);
    assert_eq!(state.knows_val(w)?, Some([2, 1]));
    Ok(())
}
