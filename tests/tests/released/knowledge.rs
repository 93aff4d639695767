//! Telling a state, asking it and updating it.

use flux_rules::chr_runtime::ErrorKind;
use flux_rules::{
    Any, Effects, Error, Explanation, Fluent, Limits, Premise, Question, State, Term, fd, fluents,
    term,
};

fluents! { at(x, y); on(lamp); alarm(); }

fn place(state: &State, question: impl Question<2>) -> Result<Option<[u8; 2]>, Error> {
    state.knows_val(question)
}

#[test]
fn a_fluent_is_a_term() {
    let fluent: Fluent = at(1, "hall");
    assert_eq!((fluent.name(), fluent.args().len()), ("at", 2));
    assert_eq!(fluent.to_string(), "at(1,hall)");
    assert_eq!(Term::from(&fluent), term!(at(1, "hall")));
    assert_eq!(Term::from(at(Any, 2)), term!(at(*, 2)));
}

#[test]
fn a_position_is_narrowed_moved_and_sensed() -> Result<(), Error> {
    let mut state = State::new();
    let x = state.variable(1..=3)?;
    state.holds_only(at(&x, 7), at(Any, Any))?;
    state.post(fd!(x != 2))?;
    assert_eq!(state.domain(&x), Some(fd::Domain::from([1, 3])));
    assert!(state.knows_or([at(1, 7), at(3, 7)])? && state.knows_some(at(Any, 7))?);
    assert!(state.knows_not(at(2, 7))? && state.knows_that(fd!(x < 4))?);
    assert_eq!(state.knows_val(|y| at(Any, y))?, Some([7]));
    assert_eq!(place(&state, at)?, None);

    let [from, y] = state.find(at)?.unwrap();
    let to = state.variable(..)?;
    state.post(fd!(to == from + 1))?;
    state.update([at(to, &y)], [at(from, &y)])?;
    state.holds(at(4, 7))?;
    assert_eq!(state.resolve(&x), 3);
    assert_eq!(place(&state, at)?, Some([4, 7]));
    Ok(())
}

#[test]
fn effects_may_be_conditional_or_unknown() -> Result<(), Error> {
    let mut state = State::new();
    state.holds(on(1))?;
    state.close()?;
    assert!(state.knows_not(alarm())?);
    state.update_if(
        on(1),
        Effects::new().plus(on(3)).plus(on(2)).minus(on(1)),
        Effects::default(),
    )?;
    assert_eq!(state.instances(on(Any))?, [on(2), on(3)]);
    state.cancel(on(Any))?;
    assert!(!state.knows(on(2))? && !state.knows_not(on(2))?);
    Ok(())
}

#[test]
fn a_state_can_go_back() -> Result<(), Error> {
    let mut state = State::new();
    state.or_holds([on(1), on(2)])?;
    assert!(state.hypothetically(|state| {
        state.not_holds(on(1))?;
        state.knows(on(2))
    })?);
    let outcome = state.transaction(|state| {
        state.holds(alarm())?;
        state.not_holds_all(on(Any))
    });
    assert!(matches!(outcome,
        Err(Error::Contradiction { assertion, rule: Some(_), .. }) if assertion.contains("on(_)")));
    insta::assert_snapshot!(state, @"
    duplicate_free(_0)
    or_holds([on(1),on(2)], _0)
    ");
    Ok(())
}

#[test]
fn knowledge_has_an_explanation() -> Result<(), Error> {
    let mut state = State::new();
    assert_eq!(state.why(on(2)), Err(Error::NotTracing));
    state.start_trace();
    state.annotate("a glow");
    state.observe([on(1), on(2)], true)?;
    state.annotate("a dark room");
    state.observe([on(1)], false)?;

    let why: Explanation = state.why(on(2))?.unwrap();
    assert!(why.holds() && why.derivation().rules().next().is_some());
    let notes: Vec<_> = why.premises().filter_map(Premise::note).collect();
    assert_eq!(notes, ["a glow", "a dark room"]);
    assert_eq!(state.why(alarm())?, None);
    let last: Premise = why.premises().last().unwrap().clone();
    assert!(last.statement().contains("on(1)") && why.to_string().contains(&last.to_string()));

    let so_far = state.trace().firings().count();
    state.holds(alarm())?;
    assert!(0 < so_far && so_far < state.stop_trace().firings().count());
    Ok(())
}

#[test]
fn a_mistake_has_its_own_error() -> Result<(), Error> {
    let mut state = State::new();
    state.holds(at(300, 1))?;
    assert!(
        matches!(state.holds(on(Any)), Err(Error::Pattern { fluent, .. }) if fluent == on(Any))
    );
    assert!(
        matches!(state.holds(on([1])), Err(Error::Argument { fluent, .. }) if fluent == on([1]))
    );
    assert!(
        matches!(place(&state, |x, _| on(x)), Err(Error::Question { fluent, .. }) if fluent.name() == "on")
    );
    assert!(
        matches!(place(&state, at), Err(Error::Value { value, wanted: "u8", .. }) if value == 300)
    );
    state.set_limits(Limits::new().steps(0));
    assert!(
        matches!(state.holds(alarm()), Err(Error::Solver(error)) if error.kind() == ErrorKind::StepLimit)
    );
    Ok(())
}
