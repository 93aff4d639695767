//! The optional rule sets keep the kernel's flat cost.

use flux_rules::exclusive::ExclusiveState;
use flux_rules::implication::ImplicationState;
use flux_rules::{Any, Error, Solver, State, fluents};

use crate::sequences::Both;

fluents! { f(x, y); g(x); }

/// The constraints whose number grows with what the agent knows.
const KNOWLEDGE: [&str; 6] = [
    "listed",
    "not_holds",
    "not_holds_all",
    "or_holds",
    "at_most_one",
    "implies",
];

#[test]
fn no_rule_finds_knowledge_by_scan_or_by_the_tail_alone() {
    for constraint in KNOWLEDGE {
        let start = format!("find {constraint}(");
        let lines = Solver::<Both>::plan().lines().map(str::trim);
        let lookups: Vec<_> = lines.filter(|line| line.starts_with(&start)).collect();
        assert!(
            !lookups.is_empty(),
            "the plan has no look-up of {constraint}"
        );
        for lookup in lookups {
            assert!(
                lookup.contains(" by index (") && !lookup.ends_with(" by index (z)"),
                "{lookup}"
            );
        }
    }
}

/// Leaves a constraint of every kind about row `y`.
fn learn(state: &mut State<Both>, y: i64) -> Result<(), Error> {
    let x = state.variable(1..=3)?;
    state.holds(f(&x, y))?;
    state.exactly_one([f(1, y), f(4, y), f(5, y)])?;
    state.at_most_one([f(5, y), f(6, y), f(7, y)])?;
    state.implies(f(2, y), f(6, y))?;
    state.implies_or(f(7, y), [f(8, y), g(y)])?;
    state.not_holds(f(9, y))?;
    state.not_holds_all(f(Any, -y))
}

fn firings_beside(unrelated_rows: i64) -> Result<Vec<(&'static str, usize)>, Error> {
    let mut state = State::<Both>::default();
    (2..2 + unrelated_rows).try_for_each(|y| learn(&mut state, y))?;

    state.start_trace();
    learn(&mut state, 1)?;
    state.not_holds(f(8, 1))?;
    assert!(!state.knows_not(f(7, 1))?);
    state.holds(f(7, 1))?;
    assert!(state.knows(g(1))? && state.knows_not(f(2, 1))?);
    state.update([f(4, 1)], [f(7, 1)])?;
    state.cancel(f(Any, 1))?;
    Ok(state.stop_trace().firing_counts())
}

#[test]
fn firings_do_not_grow_with_unrelated_knowledge() -> Result<(), Error> {
    assert_eq!(firings_beside(0)?, firings_beside(100)?);
    Ok(())
}

#[test]
fn a_repeated_percept_does_not_grow_the_store() -> Result<(), Error> {
    let mut state = State::<Both>::default();
    let x = state.variable(1..=3)?;
    state.holds(g(&x))?;
    let mut lines = Vec::new();
    for turn in 0..3 {
        let mut fluents = [g(1), g(4), g(5)];
        fluents.rotate_left(turn);
        state.exactly_one(fluents.clone())?;
        state.implies_or(g(2), fluents.map(|fluent| f(&fluent.args()[0], 0)))?;
        lines.push(state.to_string().lines().count());
    }
    assert_eq!(lines, [lines[0]; 3]);
    Ok(())
}
