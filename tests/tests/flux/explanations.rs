//! Asking why a fluent is known.

use flux_rules::exclusive::{Exclusive, ExclusiveState};
use flux_rules::{Any, Effects, Execute, Fluent, Premise, Rules, State, fd};

use crate::agent::robot;
use crate::office::Action::{Go, Turn};
use crate::office::Percept::{Light, Nothing};
use crate::office::{at, init, occupied};
use crate::{Outcome, f, g, open, w};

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
    let notes: Vec<_> = explanation.premises().map(Premise::note).collect();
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

fn statements<R: Rules>(state: &State<R>, fluent: Fluent) -> Outcome<Vec<String>> {
    let explanation = state.why(fluent)?.ok_or("it is not known")?;
    Ok(explanation
        .premises()
        .map(|premise| premise.statement().to_owned())
        .collect())
}

#[test]
fn premises_read_as_the_calls_that_told_them() -> Outcome {
    let mut state = traced();
    state.holds(open("it's (a, b"))?;
    assert_eq!(
        statements(&state, open("it's (a, b"))?,
        [r"holds(open('it\'s (a, b'))"]
    );
    state.or_holds([open("("), w(1, 1)])?;
    state.not_holds_all(w(1, Any))?;
    assert_eq!(
        statements(&state, open("("))?,
        ["or_holds([open('('),w(1,1)])", "not_holds_all(w(1,_))"]
    );
    state.holds_only(f(1), f(Any))?;
    assert_eq!(statements(&state, f(2))?, ["holds_only(f(1), f(_))"]);
    state.update_if(f(1), Effects::new().plus(g(1)), Effects::new())?;
    assert_eq!(
        statements(&state, g(1))?,
        ["update_if(f(1), effects([g(1)],[]), effects([],[]))"]
    );
    state.close()?;
    assert_eq!(statements(&state, g(2))?, ["close()"]);
    Ok(())
}

#[test]
fn an_added_constraint_is_a_premise_without_its_list() -> Outcome {
    let mut state = State::<Exclusive>::default();
    state.start_trace();
    state.holds(f(1))?;
    state.at_most_one([f(1), f(2)])?;
    assert_eq!(
        statements(&state, f(2))?,
        ["holds(f(1))", "at_most_one([f(1),f(2)])"]
    );
    Ok(())
}

#[test]
fn a_formula_is_a_premise_if_it_bears_on_a_fluent_and_a_query_never_is() -> Outcome {
    let mut state = traced();
    let (x, y) = (state.variable(1..=3)?, state.variable(1..=3)?);
    state.holds(f(&x))?;
    state.find(f)?;
    state.instances(f(Any))?;
    state.post(fd!(x == y + 2))?;
    let told = statements(&state, f(3))?;
    assert_eq!(told.len(), 4, "{told:?}");
    assert!(
        told[2].starts_with("holds(f(_") && told[3].contains("=="),
        "{told:?}"
    );

    let known = state.variable(1..=9)?;
    state.post(fd!(known == 5))?;
    state.not_holds(g(known))?;
    assert_eq!(statements(&state, g(5))?, ["not_holds(g(5))"]);
    Ok(())
}
