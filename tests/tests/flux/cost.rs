//! Work and memory depend only on the knowledge that mentions the fluent in question.

use flux_rules::{Any, Domain, Effects, Error, State, fd};

use crate::office::Action::{Clean, Go, Turn};
use crate::office::{Action, Office, Percept, consistent};
use crate::{Outcome, f, g, open, w};

type Call = fn(&mut State) -> Result<(), Error>;

const CALLS: [(&str, Call); 21] = [
    ("knows, true", |s| s.knows(f(1)).map(drop)),
    ("knows, unknown", |s| s.knows(f(3)).map(drop)),
    ("knows_not, true", |s| s.knows_not(f(2)).map(drop)),
    ("knows_not, unknown", |s| s.knows_not(f(3)).map(drop)),
    ("knows_not, variable", |s| s.knows_not(g(1)).map(drop)),
    ("knows_or", |s| s.knows_or([f(3), f(4)]).map(drop)),
    ("knows_some", |s| s.knows_some(w(1, Any)).map(drop)),
    ("knows_val", |s| {
        s.knows_val::<i64, 1>(|y| w(1, y)).map(drop)
    }),
    ("find", |s| s.find(g).map(drop)),
    ("instances", |s| s.instances(w(1, Any)).map(drop)),
    ("knows_that", |s| {
        let [x] = s.find(g)?.expect("g is listed");
        s.knows_that(fd!(x < 3)).map(drop)
    }),
    ("holds", |s| s.holds(f(3))),
    ("holds_only", |s| s.holds_only(w(2, 1), w(2, Any))),
    ("not_holds", |s| s.not_holds(f(3))),
    ("not_holds_all", |s| s.not_holds_all(w(2, Any))),
    ("or_holds", |s| s.or_holds([f(2), f(5), g(1)])),
    ("update, known", |s| s.update([f(2)], [f(1)])),
    ("update, unknown", |s| s.update([f(3)], [f(5)])),
    ("update, variable", |s| s.update([], [g(1)])),
    ("update_if", |s| {
        s.update_if(f(3), Effects::new().minus(f(1)), Effects::new().plus(f(2)))
    }),
    ("cancel", |s| s.cancel(w(1, Any))),
];

/// A state that also knows `unrelated` facts of every kind, under the same names.
fn state_with(unrelated: i64) -> Result<State, Error> {
    let mut state = State::new();
    state.holds(f(1))?;
    state.not_holds(f(2))?;
    state.or_holds([f(3), f(4)])?;
    state.holds(w(1, 1))?;
    let x = state.variable(1..=3)?;
    state.holds_only(g(x), g(Any))?;
    for n in (1..=unrelated).map(|n| 100 * n) {
        state.holds(f(n))?;
        state.not_holds(f(n + 1))?;
        state.or_holds([f(n + 2), w(n, 1)])?;
        state.not_holds_all(w(n + 1, Any))?;
        let y = state.variable(1..=3)?;
        state.holds(w(n + 2, y))?;
        state.holds(open(n))?;
    }
    Ok(state)
}

#[test]
fn unrelated_knowledge_fires_no_rule() -> Outcome {
    let states = [Box::new(state_with(0)?), Box::new(state_with(200)?)];
    for (name, call) in CALLS {
        let [few, many] = states.clone().map(|mut state| {
            state.start_trace();
            call(&mut state).unwrap();
            state.stop_trace().firing_counts()
        });
        assert!(!few.is_empty(), "{name} fires no rule");
        assert_eq!(few, many, "{name}");
    }
    Ok(())
}

#[test]
fn a_long_observation_is_gone_through_once() -> Outcome {
    const CELLS: i64 = 60;
    let mut state = State::new();
    let x = state.variable(21..=CELLS)?;
    state.holds_only(f(&x), f(Any))?;
    (1..=CELLS - 2).try_for_each(|cell| state.not_holds(g(cell)))?;

    state.start_trace();
    state.observe((1..=CELLS - 10).map(f), true)?;
    state.observe((1..=CELLS).map(g), true)?;
    let counts = state.stop_trace().firing_counts();
    // Each of these firings would start afresh on the whole list.
    let is_restart = |(rule, _): &(&str, usize)| ["r13", "r14", "r15"].contains(rule);
    assert!(!counts.iter().any(is_restart), "{counts:?}");
    assert!(counts.iter().all(|(_, count)| *count <= 100), "{counts:?}");

    assert!(state.knows_that(fd!(x <= 50))? && !state.knows_that(fd!(x < 50))?);
    assert!(state.knows_or([g(59), g(60)])? && !state.knows(g(59))? && !state.knows(g(60))?);
    Ok(())
}

#[test]
fn long_disjunctions_that_say_nothing_new_are_dropped() -> Outcome {
    let mut state = State::new();
    state.or_holds((1..=30).chain(1..=30).map(f))?;
    state.or_holds((1..=40).rev().map(f))?;
    state.or_holds((2..=40).map(f))?;
    let printed = state.to_string();
    let count = |text| printed.matches(text).count();
    assert_eq!(
        [count("or_holds"), count("f(1)"), count("f(40)")],
        [2, 1, 1]
    );
    Ok(())
}

/// The lines of the printed state and the firings, for each lap round a square of four cells.
fn patrol(mut state: State, laps: usize) -> Outcome<Vec<(usize, usize)>> {
    let percept = |action| match action {
        Action::Go => Percept::Light(false),
        _ => Percept::Nothing,
    };
    let lap = |_| {
        state.start_trace();
        for action in [Go, Clean, Turn].repeat(4) {
            Office.state_update(&mut state, &action)?;
            Office.sense(&mut state, &action, &percept(action))?;
        }
        let firings = state.stop_trace().firings().count();
        Ok((state.to_string().lines().count(), firings))
    };
    (0..laps).map(lap).collect()
}

#[test]
fn a_patrol_with_new_variables_at_each_step_keeps_its_size() -> Outcome {
    let mut state = State::new();
    consistent(&mut state, (3, 3), 1)?;
    let laps = patrol(state, 100)?;
    assert!(laps[2..].iter().all(|lap| *lap == laps[1]), "{laps:?}");
    Ok(())
}

#[test]
fn a_patrol_whose_variables_stay_unknown_keeps_a_bounded_size() -> Outcome {
    let mut state = State::new();
    let mut x = state.variable(1..=2)?;
    state.holds_only(f(&x), f(Any))?;
    for step in [2, -2].repeat(300) {
        // As in `execute`, nothing is told outside a transaction.
        x = state.transaction(|state| {
            let next = state.variable(1..=9)?;
            state.post(fd!(next == x + step))?;
            state.update([f(&next)], [f(&x)]).map(|()| next)
        })?;
        // Lost variables are reclaimed in batches, and each takes two lines until then.
        assert!(state.to_string().lines().count() < 100, "{state}");
    }
    assert!(state.knows_or([f(1), f(2)])? && !state.knows(f(1))?);
    Ok(())
}
