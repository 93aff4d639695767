//! Every error of a state: its cause, its text, and that nothing is lost.

use flux_rules::chr_runtime::ErrorKind;
use flux_rules::{Any, Effects, Error, Limits, State, fd, term};

use crate::{Outcome, f, g, open, w};

/// The error of `call` on a state that knows a little, which it must leave as it was.
fn refused<T>(call: impl FnOnce(&mut State) -> Result<T, Error>) -> Error {
    let mut state = State::new();
    state.holds(f(300)).unwrap();
    state.holds(open("hatch")).unwrap();
    state.not_holds_all(g(Any)).unwrap();
    let before = state.to_string();
    let error = call(&mut state).err().expect("the call is refused");
    assert_eq!(state.to_string(), before);
    state.set_limits(Limits::new());
    assert_eq!(state.knows(f(300)), Ok(true));
    error
}

#[test]
fn a_contradiction_names_the_assertion_and_the_rule() {
    let errors = [
        refused(|state| state.not_holds(f(300))),
        refused(|state| state.not_holds_all(f(Any))),
        refused(|state| state.holds(g(1))),
        refused(|state| state.holds_only(f(1), f(Any))),
        refused(|state| state.or_holds([g(1), g(2)])),
        refused(|state| state.or_holds([])),
        refused(|state| state.variable(1..1)),
        refused(|state| {
            let x = state.variable(1..=2)?;
            state.post(fd!(x > 2))
        }),
    ];
    for error in &errors {
        assert!(matches!(error, Error::Contradiction { .. }), "{error}");
    }
    insta::assert_snapshot!(errors.map(|error| error.to_string()).join("\n"));
}

#[test]
fn a_pattern_is_refused_where_one_fluent_is_needed() {
    let nothing = Effects::new;
    for error in [
        refused(|state| state.holds(f(Any))),
        refused(|state| state.holds_only(f(Any), f(Any))),
        refused(|state| state.not_holds(f(Any))),
        refused(|state| state.or_holds([f(1), f(Any)])),
        refused(|state| state.observe([f(1), f(Any)], false)),
        refused(|state| state.knows(f(Any))),
        refused(|state| state.knows_not(f(Any))),
        refused(|state| state.knows_or([f(Any)])),
        refused(|state| state.update([f(Any)], [f(300)])),
        refused(|state| state.update([f(1)], [f(Any)])),
        refused(|state| state.update_if(f(Any), nothing(), nothing())),
        refused(|state| state.update_if(f(1), nothing(), nothing().plus(f(Any)))),
    ] {
        assert!(matches!(error, Error::Pattern { .. }));
        assert_eq!(
            error.to_string(),
            "f(_) has a wildcard, but one particular fluent is needed here; `find` gives the \
             instance that holds, and `knows_some`, `not_holds_all` and `cancel` take patterns"
        );
    }
}

#[test]
fn a_nested_argument_is_refused() {
    for error in [
        refused(|state| state.holds(f(term!(g(1))))),
        refused(|state| state.cancel(f(g(1)))),
        refused(|state| state.instances(f(g(1)))),
    ] {
        assert!(matches!(error, Error::Argument { .. }));
        assert_eq!(
            error.to_string(),
            "an argument of f(g(1)) is not an integer, a symbol or a variable"
        );
    }
}

#[test]
fn a_question_must_use_what_it_asks_for() {
    let error = refused(|state| state.find(|_| w(1, Any)));
    assert!(matches!(error, Error::Question { .. }));
    assert_eq!(
        error.to_string(),
        "the question w(1,_) does not use every parameter that it asks for"
    );
    let half = refused(|state| state.find(|x, _| w(x, 1)));
    assert!(
        half.to_string().starts_with("the question w(_,1) "),
        "{half}"
    );
    let nested = refused(|state| state.find(|x| w(x, g(1))));
    assert!(
        nested.to_string().starts_with("an argument of w(_,g(1)) "),
        "{nested}"
    );
}

#[test]
fn a_value_must_fit_its_type() {
    let error = refused(|state| state.knows_val::<u8, 1>(f));
    assert!(matches!(error, Error::Value { .. }));
    assert_eq!(error.to_string(), "the value 300 cannot be read as `u8`");
    let error = refused(|state| state.knows_val::<i64, 1>(open));
    assert_eq!(error.to_string(), "the value hatch cannot be read as `i64`");
}

#[test]
fn an_explanation_needs_a_trace() {
    assert_eq!(refused(|state| state.why(f(300))), Error::NotTracing);
}

fn solver_error(error: Error) -> ErrorKind {
    match error {
        Error::Solver(error) => error.kind(),
        other => panic!("the solver did not give up: {other}"),
    }
}

#[test]
fn a_limit_is_no_answer() {
    let limited = |state: &mut State| state.set_limits(Limits::new().steps(1));
    for error in [
        refused(|state| (limited(state), state.knows(f(1))).1),
        refused(|state| (limited(state), state.update([f(1)], [f(300)])).1),
    ] {
        assert_eq!(solver_error(error), ErrorKind::StepLimit);
    }
}

#[test]
fn a_variable_of_another_state_or_of_a_hypothesis_is_refused() -> Outcome {
    let x = State::new().variable(1..=2)?;
    for error in [
        refused(|state| state.holds(f(&x))),
        refused(|state| state.knows(f(&x))),
        refused(|state| state.knows_that(fd!(x == 1))),
        refused(|state| {
            let gone = state.hypothetically(|state| state.variable(1..=2))?;
            state.holds(f(gone))
        }),
    ] {
        assert_eq!(solver_error(error), ErrorKind::ForeignTerm);
    }
    Ok(())
}

#[test]
fn errors_can_cross_threads() {
    let error: Box<dyn std::error::Error + Send + Sync> = refused(|s| s.holds(g(1))).into();
    assert!(error.is::<Error>());
}
