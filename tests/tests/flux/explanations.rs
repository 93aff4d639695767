//! Asking why a fluent is known.

use flux_rules::{Execute, Fluent, State};

use crate::agent::robot;
use crate::office::Action::{Go, Turn};
use crate::office::Percept::{Light, Nothing};
use crate::office::{at, init, occupied};
use crate::{Outcome, f, g};

fn traced() -> State {
    let mut state = State::new();
    state.start_trace();
    state
}

fn why(state: &State, fluent: Fluent) -> Outcome<String> {
    Ok(state.why(fluent)?.ok_or("it is not known")?.to_string())
}

#[test]
fn an_explanation_has_the_assertions_that_matter_and_no_others() -> Outcome {
    let mut state = traced();
    state.or_holds([f(1), f(2)])?;
    state.holds(g(1))?;
    state.not_holds(f(3))?;
    assert_eq!(state.why(f(1))?, None);
    state.annotate("a look at 2");
    state.not_holds(f(2))?;

    let explanation = state.why(f(1))?.ok_or("f(1) is known")?;
    assert!(explanation.holds());
    let notes: Vec<_> = explanation.premises().map(|p| p.note()).collect();
    assert_eq!(notes, [None, Some("a look at 2")]);
    assert!(explanation.derivation().rules().any(|rule| rule == "r14"));
    insta::assert_snapshot!(explanation);

    assert!(!state.why(f(2))?.ok_or("f(2) is known")?.holds());
    Ok(())
}

#[test]
fn an_agent_explains_by_its_actions_and_percepts() -> Outcome {
    let mut state = init()?;
    state.start_trace();
    let mut percepts = vec![Light(false), Light(true), Nothing, Nothing, Light(false)];
    percepts.extend([Nothing, Nothing, Nothing, Light(false)]);
    let mut robot = robot(state, &percepts);
    for action in [Go, Go, Turn, Turn, Go, Turn, Turn, Turn, Go] {
        robot.execute(action)?;
    }
    let state = robot.state();
    insta::assert_snapshot!(
        [occupied(1, 4), occupied(2, 3), at(2, 2)]
            .map(|fluent| why(state, fluent).unwrap())
            .join("\n")
    );
    Ok(())
}

#[test]
fn what_was_undone_explains_nothing() -> Outcome {
    let mut state = traced();
    state.or_holds([f(1), f(2), f(3)])?;
    state.hypothetically(|state| state.holds(f(1)))?;
    state.not_holds(f(2))?;
    state.not_holds(f(3))?;
    let explanation = state.why(f(1))?.ok_or("f(1) is known")?;
    assert_eq!(explanation.premises().count(), 3, "{explanation}");
    assert_eq!(why(&state, f(1))?, why(&state, f(1))?);
    Ok(())
}
