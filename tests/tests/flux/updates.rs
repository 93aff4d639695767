//! Effects, conditional effects, and taking changes back.

use std::panic::{AssertUnwindSafe, catch_unwind};

use flux_rules::{Any, Effects, State};

use crate::{Outcome, f, g, open, truth, w};

const TRUTHS: [Option<bool>; 3] = [Some(true), Some(false), None];

fn assume(state: &mut State, fluent: flux_rules::Fluent, truth: Option<bool>) -> Outcome {
    match truth {
        Some(true) => state.holds(fluent)?,
        Some(false) => state.not_holds(fluent)?,
        None => {}
    }
    Ok(())
}

#[test]
fn an_effect_is_known_whatever_was_known_before() -> Outcome {
    for before in TRUTHS {
        let mut state = State::new();
        for value in 1..=4 {
            assume(&mut state, f(value), before)?;
        }
        state.update([f(1), f(3)], [f(2), f(3)])?;
        assert_eq!(truth(&state, f(1))?, Some(true));
        assert_eq!(truth(&state, f(2))?, Some(false));
        assert_eq!(truth(&state, f(3))?, Some(true), "negative effects first");
        assert_eq!(truth(&state, f(4))?, before, "no effect");
    }
    Ok(())
}

#[test]
fn a_unique_fluent_stays_unique_as_it_moves() -> Outcome {
    let mut state = State::new();
    state.holds_only(f(1), f(Any))?;
    state.update([f(2)], [f(1)])?;
    assert_eq!(state.knows_val(f)?, Some([2]));
    assert!(state.knows_not(f(1))? && state.knows_not(f(3))?);
    Ok(())
}

#[test]
fn cancelling_a_pattern_forgets_just_its_instances() -> Outcome {
    let mut state = State::new();
    state.holds(w(1, 1))?;
    state.not_holds(w(1, 2))?;
    state.holds(w(2, 1))?;
    state.or_holds([w(1, 3), g(1)])?;
    state.cancel(w(1, Any))?;
    assert_eq!(truth(&state, w(1, 1))?, None);
    assert_eq!(truth(&state, w(1, 2))?, None);
    assert_eq!(truth(&state, w(2, 1))?, Some(true));
    assert!(!state.knows_or([w(1, 3), g(1)])?);
    Ok(())
}

/// A branch, as whether it removes and whether it adds `f(1)`.
fn effects((minus, plus): (bool, bool)) -> Effects {
    let effects = Effects::new();
    let effects = if minus { effects.minus(f(1)) } else { effects };
    if plus { effects.plus(f(1)) } else { effects }
}

#[test]
fn a_conditional_effect_is_known_just_if_all_possible_cases_agree() -> Outcome {
    let branches = [(false, false), (false, true), (true, false), (true, true)];
    let cases = |truth: Option<bool>| truth.map_or(vec![true, false], |value| vec![value]);
    for (condition, before) in TRUTHS.into_iter().flat_map(|c| TRUTHS.map(|b| (c, b))) {
        for (then, otherwise) in branches.into_iter().flat_map(|t| branches.map(|o| (t, o))) {
            let mut state = State::new();
            assume(&mut state, open(1), condition)?;
            assume(&mut state, f(1), before)?;
            state.update_if(open(1), effects(then), effects(otherwise))?;

            let mut results = Vec::new();
            for is_open in cases(condition) {
                let (minus, plus) = if is_open { then } else { otherwise };
                results.extend(cases(before).iter().map(|held| plus || *held && !minus));
            }
            results.dedup();
            assert_eq!(
                truth(&state, f(1))?,
                (results.len() == 1).then_some(results[0]),
                "condition {condition:?}, before {before:?}, {then:?} else {otherwise:?}"
            );
            assert_eq!(truth(&state, open(1))?, condition);
        }
    }
    Ok(())
}

#[test]
fn a_transaction_is_kept_or_undone_as_a_whole() -> Outcome {
    let mut state = State::new();
    state.transaction(|state| state.holds(f(1)))?;
    let refused = state.transaction(|state| {
        state.update([g(1)], [])?;
        state.not_holds(f(1))
    });
    assert!(refused.is_err());
    let panicked = catch_unwind(AssertUnwindSafe(|| {
        state.transaction(|state| -> Outcome {
            state.holds(g(1))?;
            panic!("in the user's code")
        })
    }));
    assert!(panicked.is_err());
    assert_eq!(truth(&state, f(1))?, Some(true));
    assert_eq!(truth(&state, g(1))?, None);
    Ok(())
}

#[test]
fn a_hypothesis_is_undone() -> Outcome {
    let mut state = State::new();
    state.or_holds([f(1), f(2)])?;
    let follows = state.hypothetically(|state| {
        state.not_holds(f(1))?;
        state.knows(f(2))
    })?;
    assert!(follows);
    assert_eq!(truth(&state, f(2))?, None);
    Ok(())
}
