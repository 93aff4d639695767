//! `all_holds` and `all_not_holds`.

use flux_rules::universal::{Universal, UniversalState};
use flux_rules::{Any, Error, State, Term, fd};

use crate::{Outcome, f, g, w};

fn state() -> State<Universal> {
    State::default()
}

fn is_refused(outcome: &Result<(), Error>) -> bool {
    matches!(outcome, Err(Error::Contradiction { .. }))
}

#[test]
fn an_update_or_a_cancel_takes_out_just_its_fluents() -> Outcome {
    let mut state = state();
    state.all_holds(w(Any, Any))?;
    state.all_not_holds(f, |[x]| x.greater(5))?;
    state.update([f(6)], [w(1, 1)])?;
    state.cancel(f(7))?;
    state.cancel(w(2, Any))?;
    assert!(state.knows(f(6))? && state.knows_not(w(1, 1))?);
    assert!(state.knows_not(f(8))? && state.knows(w(1, "a"))?);
    for unknown in [f(5), f(7), f("a"), w(2, 9)] {
        assert!(!state.knows(unknown.clone())? && !state.knows_not(unknown)?);
    }
    state.cancel(w(Any, Any))?;
    assert!(!state.knows_some(w(Any, Any))?);
    Ok(())
}

#[test]
fn they_narrow_variables_and_disjunctions() -> Outcome {
    let mut state = state();
    let (x, y) = (state.variable(1..=6)?, state.variable(0..=9)?);
    state.holds(f(&x))?;
    state.or_holds([f(3), f(4), g(0)])?;
    state.not_holds(g(&y))?;
    state.all_not_holds(f, |[x]| x.at_least(2))?;
    state.all_holds_where(g, |[y]| y.less(9))?;
    assert_eq!(state.instances(f(Any))?, [f(1)]);
    assert_eq!(state.instances(g(Any))?, [g(0)]);
    assert_eq!(state.resolve(&y), 9);
    Ok(())
}

#[test]
fn a_variable_in_a_condition_is_one_value() -> Outcome {
    let mut state = state();
    let limit = state.variable(3..=5)?;
    state.all_not_holds(f, |[x]| x.less(&limit))?;
    assert!(state.knows_not(f(2))? && !state.knows_not(f(3))?);
    state.holds(f(4))?;
    assert!(state.knows_that(fd!(limit <= 4))?);
    Ok(())
}

#[test]
fn overlapping_claims_are_refused_and_others_are_not() -> Outcome {
    let mut state = state();
    state.all_holds_where(w, |[x, y]| (x + y).greater(100))?;
    assert!(state.knows_some(w(7, Any))? && !state.knows_some(w("a", Any))?);
    assert!(is_refused(&state.not_holds(w(100, 1))));
    assert!(is_refused(&state.all_not_holds(w, |[x, y]| x.equal(y))));
    assert!(is_refused(&state.close()));
    state.all_not_holds(w, |[x, y]| x.less(50) & y.less(52))?;
    Ok(())
}

#[test]
fn a_small_scope_is_listed() -> Outcome {
    let mut state = state();
    let n = Term::numbered_wildcard(0);
    state.all_holds_where(|x| w(&x, &x), |[x]| x.within(1..=3) & !x.equal(2))?;
    state.all_holds_where(f, |[x]| x.equal("a") | x.equal("b"))?;
    state.all_holds_where(g, |[x]| x.less(0) & x.greater(0))?;
    state.close()?;
    assert_eq!(state.instances(w(&n, &n))?, [w(1, 1), w(3, 3)]);
    assert_eq!(state.instances(f(Any))?, [f("a"), f("b")]);
    assert!(state.knows_not(w(2, 2))?);
    Ok(())
}

#[test]
fn the_same_changes_and_claims_do_not_grow_the_store() -> Outcome {
    let mut state = state();
    let mut sizes = Vec::new();
    for _ in 0..3 {
        state.all_holds(f(Any))?;
        state.all_not_holds(g, |[x]| x.greater(0))?;
        state.update([g(1)], [f(1)])?;
        state.cancel(f(1))?;
        state.cancel(g(1))?;
        sizes.push(state.to_string().len());
    }
    assert_eq!(sizes[0], sizes[2]);
    Ok(())
}

#[test]
fn they_print_explain_and_save() -> Outcome {
    let mut state = state();
    state.start_trace();
    state.all_not_holds(|x| w(x, 1), |[x]| x.greater(5))?;
    state.cancel(w(7, 1))?;
    assert_eq!(
        state.to_string(),
        "duplicate_free(_0)\nall_not_holds(w(_W0,1), less(5,_W0), [w(7,1)], _0)\n"
    );
    let why = state.why(w(6, 1))?.unwrap().to_string();
    assert!(
        why.contains("all_not_holds(w(_W0,1), less(5,_W0))"),
        "{why}"
    );
    let loaded: State<Universal> = serde_json::from_str(&serde_json::to_string(&state)?)?;
    assert!(loaded.knows_not(w(6, 1))? && !loaded.knows_not(w(7, 1))?);
    Ok(())
}

#[test]
fn a_long_condition_needs_no_stack() -> Outcome {
    let mut state = state();
    state.all_not_holds(f, |[x]| {
        (1..20_000).fold(x.equal(0), |c, n| c | x.equal(2 * n))
    })?;
    assert!(state.knows_not(f(10))? && !state.knows_not(f(11))?);
    Ok(())
}
