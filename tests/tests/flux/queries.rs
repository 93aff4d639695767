//! Each way to ask a state what it knows.

use flux_rules::{Any, State, Term, fd, fluents};

use crate::{Outcome, f, g, open, truth, w};

#[test]
fn a_fluent_is_true_false_or_unknown() -> Outcome {
    fluents! { hungry(); }
    let mut state = State::new();
    state.holds(f(1))?;
    state.holds(hungry())?;
    state.not_holds(f(2))?;
    state.not_holds_all(g(Any))?;
    assert_eq!(truth(&state, f(1))?, Some(true));
    assert_eq!(truth(&state, hungry())?, Some(true));
    assert_eq!(truth(&state, f(2))?, Some(false));
    assert_eq!(truth(&state, g("anything"))?, Some(false));
    assert_eq!(truth(&state, f(3))?, None);
    Ok(())
}

#[test]
fn a_disjunction_is_known_without_any_of_its_members() -> Outcome {
    let mut state = State::new();
    state.or_holds([f(1), f(2)])?;
    assert!(state.knows_or([f(2), f(1)])? && state.knows_or([f(1), g(1), f(2)])?);
    assert!(!state.knows_or([f(1), f(3)])? && !state.knows_or([])?);

    let x = state.variable(1..=2)?;
    state.holds(g(x))?;
    assert!(state.knows_or([g(1), g(2)])? && !state.knows(g(1))?);
    Ok(())
}

#[test]
fn some_instance_is_known_if_every_alternative_is_one() -> Outcome {
    let mut state = State::new();
    state.or_holds([w(1, 1), w(1, 2)])?;
    assert!(state.knows_some(w(1, Any))?);
    assert!(!state.knows_some(w(Any, 1))?);

    let same = Term::numbered_wildcard(0);
    assert!(!state.knows_some(w(&same, &same))?);
    state.not_holds(w(1, 2))?;
    assert!(state.knows_some(w(&same, &same))?);
    Ok(())
}

#[test]
fn a_formula_is_known_if_every_value_satisfies_it() -> Outcome {
    let mut state = State::new();
    let (x, y) = (state.variable(1..=3)?, state.variable(1..=3)?);
    state.post(fd!(x < y))?;
    assert!(state.knows_that(fd!(x + y <= 5))?);
    assert!(!state.knows_that(fd!(x + y <= 4))?);
    assert_eq!(state.domain(&y), Some((2..=3).into()));
    Ok(())
}

#[test]
fn values_come_back_in_the_type_and_order_asked_for() -> Outcome {
    let mut state = State::new();
    state.holds(w(3, 4))?;
    state.holds(open("hatch"))?;
    assert_eq!(state.knows_val(w)?, Some([3_u8, 4]));
    assert_eq!(state.knows_val(|y, x| w(x, y))?, Some([4_usize, 3]));
    assert_eq!(state.knows_val(|y| w(3, y))?, Some([4]));
    assert_eq!(state.knows_val(|y| w(2, y))?, None::<[i64; 1]>);
    assert_eq!(state.knows_val(open)?, Some(["hatch".to_owned()]));
    assert_eq!(state.knows_val(open)?, Some([Term::from("hatch")]));
    Ok(())
}

#[test]
fn find_gives_the_variable_of_an_unknown_argument() -> Outcome {
    let mut state = State::new();
    assert_eq!(state.find(w)?, None);
    let x = state.variable(1..=2)?;
    state.holds(w(&x, 7))?;
    assert_eq!(state.find(w)?, Some([x.clone(), 7.into()]));
    state.post(fd!(x > 1))?;
    assert_eq!(state.find(w)?, Some([2.into(), 7.into()]));
    assert_eq!(state.resolve(&x), 2);
    Ok(())
}

#[test]
fn instances_are_sorted_and_include_what_was_inferred() -> Outcome {
    let mut state = State::new();
    state.holds(w(2, 1))?;
    state.holds(w(1, 3))?;
    state.or_holds([w(1, 2), f(1)])?;
    assert_eq!(state.instances(w(Any, Any))?, [w(1, 3), w(2, 1)]);
    state.not_holds(f(1))?;
    assert_eq!(state.instances(w(1, Any))?, [w(1, 2), w(1, 3)]);
    assert_eq!(state.instances(f(Any))?, []);
    Ok(())
}

#[test]
fn nothing_else_holds_in_a_closed_state() -> Outcome {
    let mut state = State::new();
    state.holds(f(1))?;
    state.close()?;
    assert_eq!(truth(&state, f(1))?, Some(true));
    assert_eq!(truth(&state, g(1))?, Some(false));
    state.update([g(1)], [f(1)])?;
    assert_eq!(truth(&state, f(1))?, Some(false));
    assert_eq!(truth(&state, g(1))?, Some(true));
    Ok(())
}

#[test]
fn a_disjunction_on_a_closed_state_is_about_the_listed_fluents() -> Outcome {
    for close_first in [false, true] {
        let mut state = State::new();
        let x = state.variable(1..=5)?;
        state.holds(f(&x))?;
        if close_first {
            state.close()?;
        }
        state.or_holds([f(1), g(1), f(2)])?;
        state.close()?;
        assert_eq!(state.domain(&x), Some((1..=2).into()));
        assert!(state.or_holds([g(1), f(3)]).is_err());
    }
    Ok(())
}

#[test]
fn queries_leave_the_state_as_it_was() -> Outcome {
    let mut state = State::new();
    let x = state.variable(1..=3)?;
    state.holds(f(&x))?;
    state.or_holds([f(1), g(1)])?;
    let before = state.to_string();
    for value in 0..=3 {
        truth(&state, f(value))?;
        state.knows_or([f(value), g(value)])?;
        state.knows_that(fd!(x == value))?;
    }
    state.knows_some(f(Any))?;
    state.knows_val::<i64, 1>(f)?;
    state.find(f)?;
    state.instances(f(Any))?;
    assert_eq!(state.to_string(), before);
    Ok(())
}

#[test]
fn a_state_prints_its_constraints_fluents_and_domains() -> Outcome {
    let mut state = State::new();
    let x = state.variable(1..=3)?;
    state.holds_only(f(x), f(Any))?;
    state.not_holds(f(2))?;
    state.or_holds([g(1), g(2)])?;
    insta::assert_snapshot!(state);
    Ok(())
}

#[test]
fn a_clone_goes_its_own_way_on_another_thread() -> Outcome {
    let mut state = State::new();
    let x = state.variable(1..=2)?;
    state.holds(f(&x))?;
    let (mut clone, same_x) = (state.clone(), x.clone());
    let thread = std::thread::spawn(move || clone.post(fd!(same_x == 1)).map(|()| clone));
    state.post(fd!(x == 2))?;
    assert_eq!(thread.join().unwrap()?.knows_val(f)?, Some([1]));
    assert_eq!(state.knows_val(f)?, Some([2]));
    Ok(())
}
