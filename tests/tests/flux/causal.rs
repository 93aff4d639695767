//! Ramifications.

use flux_rules::causal::CausalRules;
use flux_rules::exact::{Exact, ExactState, Proposition};
use flux_rules::{Any, Effects, Error, Fluent, State};

use crate::{Outcome, f, g, truth};

fn plus(fluent: Fluent) -> Effects {
    Effects::new().plus(fluent)
}

fn minus(fluent: Fluent) -> Effects {
    Effects::new().minus(fluent)
}

fn coupled() -> CausalRules {
    [(1, 2), (2, 1)]
        .into_iter()
        .fold(CausalRules::new(), |rules, (a, b)| {
            rules.when(f(a), plus(f(b))).when(!f(a), minus(f(b)))
        })
}

#[test]
fn an_effect_runs_from_the_switch_that_was_moved() -> Outcome {
    let mut state = State::new();
    state.not_holds_all(f(Any))?;
    state.ramify(plus(f(1)), &coupled())?;
    assert_eq!(state.instances(f(Any))?, [f(1), f(2)]);
    state.ramify(minus(f(2)), &coupled())?;
    assert!(state.instances(f(Any))?.is_empty() && state.knows_not(f(3))?);
    Ok(())
}

#[test]
fn a_cycle_that_does_not_settle_is_an_error_and_changes_nothing() -> Outcome {
    let buzzer = CausalRules::new()
        .when(f(1), minus(f(1)))
        .when(!f(1), plus(f(1)));
    let mut state = State::new();
    state.not_holds(f(1))?;
    let before = state.to_string();
    let error = state.ramify(plus(f(1)), &buzzer).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the causal rules have not settled after 66 rounds: f(1) may still change"
    );
    assert_eq!(state.to_string(), before);

    // One world in which it buzzes is enough.
    let outcome = State::<Exact>::default().ramify(plus(f(1)), &buzzer);
    assert!(matches!(outcome, Err(Error::Unsettled { .. })));
    Ok(())
}

#[test]
fn a_variable_that_was_undone_does_not_hide_a_cycle() {
    let buzzer =
        CausalRules::new()
            .when_if(f(1), g(1), minus(f(1)))
            .when_if(!f(1), g(1), plus(f(1)));
    let mut state = State::<Exact>::default();
    state.hypothetically(|state| state.variable(1..=2)).unwrap();
    state.not_holds(f(1)).unwrap();
    let outcome = state.ramify(plus(f(1)), &buzzer);
    assert!(matches!(outcome, Err(Error::Unsettled { .. })));
}

#[test]
fn the_kernel_forgets_only_what_a_rule_may_change() -> Outcome {
    let rules = coupled().when(g(1), plus(g(2)));
    let mut state = State::new();
    state.not_holds(f(2))?;
    state.not_holds(g(2))?;
    state.ramify(plus(f(1)), &rules)?;
    assert_eq!(
        (truth(&state, f(2))?, truth(&state, g(2))?),
        (None, Some(false))
    );
    Ok(())
}

#[test]
fn a_ring_of_doubtful_rules_is_no_error() -> Outcome {
    let ring = (0..200).fold(CausalRules::new(), |rules, n| {
        rules.when(f(n), plus(f((n + 1) % 200)))
    });
    let mut state = State::new();
    state.ramify(plus(g(0)), &ring.when(g(0), plus(f(0))))?;
    assert_eq!(
        (truth(&state, g(0))?, truth(&state, f(7))?),
        (Some(true), None)
    );

    // Whether `f(x)` is `f(1)` is beyond the counts.
    let mut state = State::<Exact>::default();
    let x = state.variable(1..=2)?;
    let rules = CausalRules::new()
        .when(f(1), plus(f(&x)))
        .when(f(&x), plus(f(1)));
    state.ramify(plus(g(0)), &rules.when(g(0), plus(f(1))).rounds(8))?;
    assert!(state.knows(g(0))?);
    Ok(())
}

#[test]
fn exact_learns_the_cause_from_an_indirect_effect_and_keeps_no_wires() -> Outcome {
    let rules = CausalRules::new()
        .when(f(1) & f(2), plus(g(1)))
        .when(g(1), plus(g(2)));
    let mut state = State::<Exact>::default();
    state.assert(!f(1) & !g(1) & !g(2))?;
    state.ramify(plus(f(1)), &rules)?;
    assert!(!state.to_string().contains("wire"), "{state}");
    assert_eq!(state.truth(f(2))?, None);
    state.holds(g(2))?;
    assert!(state.knows(f(2))?);
    Ok(())
}

#[test]
fn a_long_chain_and_a_deep_trigger_need_no_stack() -> Outcome {
    let deep = (0..5000).fold(Proposition::from(f(2000)), |p, _| !!p & f(0));
    let chain = (0..2000).fold(CausalRules::new(), |rules, n| {
        rules.when(f(n), plus(f(n + 1)))
    });
    let mut state = State::new();
    state.close()?;
    state.ramify(plus(f(0)), &chain.when(deep, plus(g(0))))?;
    assert!(state.knows(g(0))? && state.knows_not(g(1))?);
    Ok(())
}

#[test]
fn a_pattern_in_a_rule_is_an_error() {
    let rules = CausalRules::new().when(f(Any), plus(g(1)));
    let outcome = State::new().ramify(plus(f(1)), &rules);
    assert!(matches!(outcome, Err(Error::Pattern { .. })));
}
